//! Containers for a form's inputs, and for any other content.

mod dialog;
mod fold;
mod panel;
mod section;
mod tabs;
mod wizard;

pub use {dialog::*, panel::*, section::*, tabs::*, wizard::*};
