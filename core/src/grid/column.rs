//! What the grid's decisions need to know of a column.

use crate::{path::Id, query::Aggregate, table::Kind};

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
    /// Whether it and the source allow groups and totals.
    pub is_summarizable: bool,
    /// Its total, until the user chooses.
    pub total: Option<Aggregate>,
}

impl ColumnInfo {
    /// Whether rows can be grouped by it.
    pub fn is_groupable(&self) -> bool {
        self.is_summarizable && self.is_sortable
    }

    /// The totals that it can have.
    pub fn aggregates(&self) -> &'static [Aggregate] {
        // A server may know nothing of a column that it cannot sort by, unless the app has given that a total.
        let is_known = self.is_sortable || self.total.is_some();
        self.kind().filter(|_| self.is_summarizable && is_known).map_or(&[], Aggregate::all_for)
    }

    /// The kind of its text, if it has text.
    pub fn kind(&self) -> Option<&Kind> {
        match &self.holds {
            Holds::Text(kind) => Some(kind),
            Holds::Template | Holds::Checkboxes => None,
        }
    }
}
