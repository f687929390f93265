//! A form's data, the schema that checks it, and the input that lies over it.
//!
//! The data is JSON, addressed by paths. A row in a list is addressed by its key, as a control is.

mod attachment;
mod check;
mod condition;
mod document;
mod edits;
mod fuel;
mod left_out;
mod lens;
mod problem;
mod read;
mod reply;
mod rows;
pub mod rule;
mod schema;
mod shape;
pub mod value;

pub use attachment::{Attachment, FILE_MARK, QUEUED_URL, written_size};
pub(crate) use attachment::{is_attachment, is_same_file};
pub use condition::Condition;
pub use document::{Document, Values, row_keys};
pub use edits::Edits;
pub use lens::Lens;
pub use problem::Problem;
pub use reply::Reply;
pub use rows::{ROWS, RowEdit, arrange};
pub use schema::{Schema, SchemaError};
pub use shape::Shape;
