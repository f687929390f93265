//! Turns the browser's events into commands. Nothing here decides what a command does.

pub mod clipboard;
pub mod composition;
pub mod drag;
pub mod focus_events;
pub mod keyboard;
pub mod listen;
pub mod pointer;
pub mod touch;
