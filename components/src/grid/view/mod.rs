//! Paints what the state says.

pub mod editor;
pub mod figures;
pub mod filter;
pub mod find;
pub mod fling;
pub mod group_label;
pub mod header;
pub mod in_row;
pub mod look;
pub mod menu;
pub mod popups;
pub mod record;
pub mod row;
pub mod slot;
pub mod strips;
pub mod totals;
