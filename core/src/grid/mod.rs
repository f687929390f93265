//! A grid's decisions, as plain data with verbs.
//!
//! ```text
//! key, pointer, clipboard, menu  →  Command  →  GridState::run  →  Outcome  →  painter, store, focus
//! ```
//!
//! [`GridState`] holds the cursor, the range, the open edit and the undo history. All else it reads
//! from a [`Scene`], and changes only by giving an [`Outcome`] for its driver to carry out.
//!
//! | To see | Read |
//! |---|---|
//! | What a user can do, and by which key | `command`, `keys` |
//! | How a command is carried out | `state`, and from there `movement`, `range_edits`, `checkboxes` and `column_changes` |
//! | Why an edit reaches only the record that was shown | `cursor` |
//! | How unsaved changes are stored | `draft` |
//! | Which rows a grouped grid shows | `grouped` |

mod arranged;
mod checkboxes;
pub mod clipboard;
mod column;
mod column_changes;
mod command;
mod cursor;
mod draft;
mod editing;
mod grouped;
pub mod keys;
mod layout;
mod movement;
mod outcome;
mod range;
mod range_edits;
mod replace;
mod scene;
pub mod seek;
mod state;
mod undo;

pub use arranged::{Arranged, Placed};
pub use column::{CHECKBOXES, ColumnInfo, Holds};
pub use command::{ColumnChange, Command, EditMode, Move};
pub use cursor::Place;
pub use draft::{CellEdit, Changes, Draft, Entries, RowEdits};
pub use editing::Editor;
pub use grouped::{GroupedRows, Header, Line, OpenGroups, Records, group_at};
pub use layout::GridLayout;
pub use outcome::{Notice, Outcome, Request};
pub use range::{Cell, Cells, Direction};
pub use replace::Wanted;
pub use scene::{MOST_CELLS, Rows, Scene};
pub use state::GridState;
