//! All that a command reads but does not own.

use super::{
    arranged::Arranged,
    column::{ColumnInfo, Holds},
    draft::Draft,
    layout::GridLayout,
    outcome::Notice,
    range::{Cell, Cells},
};
use crate::{list::Selection, path::Id, state::Write};

/// The most cells or rows that one command takes. Each is a value in the draft, and then an edit for a server.
pub const MOST_CELLS: usize = 100_000;

/// The rows in view: the source's, sorted and filtered, with any groups' headers, and then the added ones.
pub trait Rows {
    /// Their number, with those that are not loaded.
    fn count(&self) -> usize;

    /// A row's key, if it is loaded.
    fn key(&self, row: usize) -> Option<Id>;

    /// Where the row with a key is. It may miss one that is far from `near`.
    fn find(&self, key: &Id, near: usize) -> Option<usize>;

    /// A loaded row's saved text, in a column by its place among the declared ones.
    fn saved(&self, row: usize, column: usize) -> Option<String>;

    /// Whether the source answers queries itself, so that only some rows are ever loaded.
    fn is_remote(&self) -> bool;

    /// Whether a row is a group's header, which has a key and no texts.
    fn is_header(&self, _row: usize) -> bool {
        false
    }

    /// The [path](crate::query::GroupTree::path) of the group whose header a row is.
    fn group(&self, _row: usize) -> Option<Vec<String>> {
        None
    }

    /// The key for a new row straight above a record, if the source keeps rows so. `unsaved` has the added rows' keys.
    fn key_above(&self, _below: &Id, _unsaved: &[Id]) -> Option<Id> {
        None
    }

    /// All records with no headers, those of closed groups too, if there are groups.
    fn ungrouped(&self) -> Option<Box<dyn Rows>> {
        None
    }
}

/// The grid as it stands now.
pub struct Scene<'a> {
    /// The rows in view.
    pub rows: &'a dyn Rows,
    /// The columns, as they were declared.
    pub columns: &'a [ColumnInfo],
    /// The layout.
    pub layout: &'a GridLayout,
    /// The columns in view.
    pub arranged: &'a Arranged,
    /// The unsaved changes.
    pub draft: Draft<'a>,
    /// Gives the rows whose checkboxes are ticked, if there are checkboxes.
    pub checked: &'a dyn Fn() -> Option<Selection>,
    /// Gives the key for an added row.
    pub new_key: &'a dyn Fn() -> Id,
    /// The number of rows that Page Down moves by.
    pub page: usize,
    /// Whether all edits are refused.
    pub is_read_only: bool,
    /// Whether rows can be added and deleted, unless it is read-only.
    pub add_and_delete: bool,
}

/// A loaded row, as a command has found it.
pub(super) struct Record {
    pub row: usize,
    pub key: Id,
}

impl Scene<'_> {
    /// Every cell. An empty grid has one, for the cursor to wait on.
    pub(super) fn bounds(&self) -> Cells {
        let last_row = self.rows.count().saturating_sub(1);
        let last_column = self.arranged.columns.len().saturating_sub(1);
        Cells { anchor: Cell::default(), corner: Cell::new(last_row, last_column) }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.count() == 0 || self.arranged.columns.is_empty()
    }

    pub(super) fn may_add_and_delete(&self) -> bool {
        self.add_and_delete && !self.is_read_only
    }

    /// The place among the declared columns of one in view.
    pub(super) fn declared(&self, place: usize) -> Option<usize> {
        Some(self.arranged.columns.get(place)?.column)
    }

    pub(super) fn column_at(&self, place: usize) -> Option<&ColumnInfo> {
        self.columns.get(self.declared(place)?)
    }

    pub(super) fn place_of(&self, column: &Id) -> Option<usize> {
        self.arranged.columns.iter().position(|placed| self.columns[placed.column].id == *column)
    }

    /// Those of some places in view whose columns have text.
    pub(super) fn with_text(&self, places: impl Iterator<Item = usize>) -> Vec<usize> {
        let has_text = |column: &ColumnInfo| matches!(column.holds, Holds::Text(_));
        places.filter(|place| self.column_at(*place).is_some_and(has_text)).collect()
    }

    pub(super) fn record(&self, row: usize) -> Option<Record> {
        if row >= self.rows.count() {
            return None;
        }
        Some(Record { row, key: self.rows.key(row)? })
    }

    pub(super) fn is_header(&self, row: usize) -> bool {
        row < self.rows.count() && self.rows.is_header(row)
    }

    /// The record with a key, which was last seen at a row.
    pub(super) fn find(&self, key: &Id, near: usize) -> Option<Record> {
        let in_place = self.record(near).filter(|record| record.key == *key);
        in_place.or_else(|| self.record(self.rows.find(key, near)?))
    }

    /// The records of some rows, for a command on `width` cells of each. It takes all of them or none, and passes over headers.
    pub(super) fn records(&self, cells: Cells, width: usize) -> Result<Vec<Record>, Notice> {
        if self.is_empty() {
            return Ok(Vec::new());
        }
        if cells.height().saturating_mul(width.max(1)) > MOST_CELLS {
            return Err(Notice::TooMany);
        }
        let rows: Vec<usize> = cells.rows().filter(|row| !self.is_header(*row)).collect();
        if rows.is_empty() {
            return Err(Notice::OnHeader);
        }
        rows.into_iter().map(|row| self.record(row).ok_or(Notice::NotLoaded(cells))).collect()
    }

    /// A cell's text as it shows. `column` is a place among the declared ones, as in what follows.
    pub(super) fn text(&self, record: &Record, column: usize) -> String {
        let unsaved = self.draft.text(&record.key, &self.columns[column].id);
        unsaved.or_else(|| self.rows.saved(record.row, column)).unwrap_or_default()
    }

    pub(super) fn is_editable(&self, key: &Id, column: usize) -> bool {
        !self.is_read_only && self.columns[column].is_editable && !self.draft.is_deleted(key)
    }

    /// The write that gives a cell a text, if it takes edits.
    pub(super) fn write(&self, record: &Record, column: usize, text: &str) -> Option<Write> {
        if !self.is_editable(&record.key, column) {
            return None;
        }
        let saved = self.rows.saved(record.row, column)?;
        Some(self.draft.set(&record.key, &self.columns[column].id, text, &saved, &saved))
    }
}
