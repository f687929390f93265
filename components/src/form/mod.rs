//! Forms and inputs.
//!
//! `formwork_core::form` holds the data and the rules. `editor` joins them to the store, `field`
//! is what all inputs share, and the other files are components over those two.

mod action;
mod action_button;
mod calendar;
mod deliver;
pub(crate) mod editor;
mod field;
mod input;
mod root;
mod rows;
mod send;
mod status;
mod stores;
mod submit;
mod summary;

pub use action::FormAction;
pub(crate) use action::{BeforeSending, Held, Submission, message_of, server_error};
pub use action_button::*;
pub(crate) use calendar::Calendar;
pub(crate) use deliver::STEP;
pub(crate) use editor::{Editor, Part, Place, Viewer};
pub use field::{Bind, Edits, Input, InputField, ModelField, SharedProps, TextEntry};
pub use input::*;
pub use root::*;
pub use rows::{FormRows, RowError, use_rows};
pub use status::*;
pub use submit::*;
pub(crate) use submit::{enter_in_input, is_first_click};
pub(crate) use summary::default_summary;
pub use summary::*;
