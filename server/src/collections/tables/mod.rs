//! The collections that have columns: their files, their cells by title, and their snapshots.

mod cell;
mod csv;
mod fold;
mod folder;
mod name;
mod rows;
mod snapshot;
mod whole;

pub(crate) use cell::{CellChange, RowChoice};
pub(crate) use folder::Folder;
