//! Trees, on the list's engine.
//!
//! `formwork_core::list::Outline` turns a tree into rows. `nodes` fills one from a `source`, and keeps what is
//! open. `row` paints, `keys` listens, and the list's own cursor does the rest.

mod component;
mod handle;
mod keys;
mod nodes;
mod row;
mod source;
mod tree_box;

pub use component::*;
pub use handle::TreeView;
pub use source::TreeSource;
pub use tree_box::*;
