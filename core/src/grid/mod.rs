//! A grid's decisions: its columns' layout, its selection, the clipboard, and sorting and filtering.

pub mod clipboard;
mod collation;
mod filter;
mod layout;
mod range;
mod sort;

pub use collation::{Collation, Compare, Strength};
pub use filter::Filter;
pub use layout::{Arranged, GridLayout, Placed};
pub use range::Cells;
pub use sort::{Pace, SortKey, sorted};
