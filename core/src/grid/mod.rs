//! A grid's decisions: its columns' layout, its selection, the clipboard, and sorting and filtering.

pub mod clipboard;
mod filter;
mod layout;
mod range;

pub use crate::query::{SortKey, Strength, sorted};
pub use filter::Filter;
pub use layout::{Arranged, GridLayout, Placed};
pub use range::Cells;
