//! Tables that users share. This is where the grid and sync meet, so that neither imports the other.

mod import;
mod shared;

pub use import::*;
pub use shared::{ColumnRules, SharedTable, TableRow};
