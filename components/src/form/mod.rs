//! Forms and inputs.
//!
//! `formwork_core::form` holds the data and the rules. `editor` joins them to the store, `field`
//! is what all inputs share, and the other files are components over those two.

mod action;
mod action_button;
mod calendar;
mod deliver;
pub(crate) mod editor;
mod enter;
mod field;
mod input;
mod root;
mod rows;
mod send;
mod status;
mod stores;
mod submission;
mod submit;
mod summary;

pub use action::FormAction;
pub(crate) use action::{message_of, server_error};
pub use action_button::*;
pub(crate) use calendar::Calendar;
pub(crate) use deliver::STEP;
pub(crate) use editor::{Editor, Part, Place, Viewer};
pub use field::{Bind, Edits, Input, InputField, ModelField, SharedProps, TextEntry};
pub use input::*;
pub use root::*;
pub use rows::{FormRows, RowError, use_rows};
pub use status::*;
pub(crate) use submission::{BeforeSending, Held, Submission};
pub use submit::*;
pub(crate) use summary::default_summary;
pub use summary::*;
pub(crate) use {enter::enter_in_input, submit::is_first_click};
