mod clipboard;
mod commands;
mod driver;
mod keys;
mod layout;
mod model;
