//! Paints what the state says.

pub mod editor;
pub mod filter;
pub mod find;
pub mod header;
pub mod in_row;
pub mod look;
pub mod menu;
pub mod popups;
pub mod row;
pub mod slot;
