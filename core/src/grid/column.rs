//! What the grid's decisions need to know of a column.

use crate::{path::Id, table::Kind};

/// The id of the column of checkboxes that select rows. It is always the first.
pub const CHECKBOXES: &str = "fw:selected";

/// What a column's cells are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holds {
    /// Text of a kind.
    Text(Kind),
    /// Only a template, such as a button. Copy, paste and export pass over it.
    Template,
    /// The checkboxes that select rows.
    Checkboxes,
}

/// A column, as it was declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnInfo {
    /// Its id.
    pub id: Id,
    /// In px, until the user chooses.
    pub width: u32,
    /// What its cells are.
    pub holds: Holds,
    /// Whether it takes edits.
    pub is_editable: bool,
    /// Whether rows can be sorted by it.
    pub is_sortable: bool,
    /// Whether rows can be filtered by it.
    pub is_filterable: bool,
}

impl ColumnInfo {
    /// The kind of its text, if it has text.
    pub fn kind(&self) -> Option<&Kind> {
        match &self.holds {
            Holds::Text(kind) => Some(kind),
            Holds::Template | Holds::Checkboxes => None,
        }
    }
}
