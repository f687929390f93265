mod clipboard;
mod commands;
mod driver;
mod headers;
mod keys;
mod layout;
mod model;
