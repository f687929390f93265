//! The data grid: a spreadsheet's cells and keys on the list's engine.
//!
//! `formwork_core::grid` decides, and this folder connects it to a browser:
//!
//! ```text
//! input  →  Command  →  state::controller  →  signals  →  view
//!                              ↓
//!                            work
//! ```
//!
//! | Part | Job |
//! |---|---|
//! | `cell`, `column` | What an app declares |
//! | `state` | Gathers the rows, the layout and the draft into a scene, runs commands on it, and carries out what comes of them |
//! | `work` | What takes time: looking through all rows, adding up a range, export and print |
//! | `input` | Turns keys, the pointer and the clipboard into commands |
//! | `view` | Paints rows, headers, totals, the editor and popups |
//! | `handle`, `component`, `filter_bar`, `details`, `range_totals` | What an app uses |
//!
//! A file imports only from its own part and those above it in this table, and no two files import
//! each other. Only `column`, `state::data` and `component` know the rows' type, so the rest is compiled once.

mod cell;
mod column;
mod component;
mod details;
mod filter_bar;
mod handle;
mod input;
mod range_totals;
mod state;
mod view;
mod work;

pub use cell::GridCell;
pub use column::Column;
pub use component::*;
pub use details::*;
pub use filter_bar::*;
pub use formwork_core::grid::{CellEdit, GridLayout, OpenGroups};
pub use handle::DataGrid;
pub use range_totals::*;
pub use state::drafts::GridChanges;
pub use work::seek::CellMark;
