//! What all cells of a row go by, during one paint.

use super::look::{Look, RowLook, TextLook};
use crate::grid::{
    column::Spec,
    state::{
        controller::Grid,
        duplicates::Duplicates,
        signals::read,
        snapshot::{RowOrigin, Snapshot},
    },
};
use formwork_core::{
    grid::{Cell, ColumnInfo, Editor, Place, RowEdits},
    path::Id,
};
use std::sync::Arc;

pub struct Record<'a> {
    grid: Grid,
    row: usize,
    key: &'a Id,
    pub edits: RowEdits,
    pub look: RowLook,
    has_conflicts: bool,
    /// They are there if this row is one of them.
    duplicates: Option<Arc<Duplicates>>,
    place: Place,
    /// The place in view of the cursor's column, if the cursor is in this row.
    pub cursor: Option<usize>,
}

impl<'a> Record<'a> {
    /// Tracked, as are all that follow.
    pub fn new(grid: Grid, row: usize, key: &'a Id, rows: &Snapshot) -> Self {
        let place = grid.place();
        // An editor stays open by its row's key while that moves.
        let has_cursor = place.key.as_ref().map_or(place.cursor.row == row, |own| own == key);
        let edits = grid.drafts.read(|draft| draft.row(key));
        let is_header = rows.origin(row) == RowOrigin::Header;
        let duplicates = read(grid.shown.duplicates, Clone::clone);
        let duplicates =
            duplicates.filter(|all| !is_header && all.has(rows, row, &edits, grid.layout.columns().len()));
        let look = RowLook {
            is_added: rows.is_added(row),
            is_deleted: edits.is_deleted,
            is_header,
            is_checked: grid.settings.checked.map(|checked| !is_header && checked.contains(key)),
        };
        Self {
            grid,
            row,
            key,
            edits,
            look,
            has_conflicts: read(grid.settings.conflicts, |all| !all.is_empty()),
            duplicates,
            cursor: if has_cursor { Some(place.cursor.column) } else { None },
            place,
        }
    }

    fn is_cursor(&self, place: usize) -> bool {
        self.cursor == Some(place) && !self.place.is_in_header
    }

    pub fn editor(&self, place: usize) -> Option<Editor> {
        if !self.is_cursor(place) || read(self.grid.focus.is_composing, |is_composing| *is_composing) {
            return None;
        }
        self.grid.editor()
    }

    fn has_handle(&self, place: usize) -> bool {
        let is_chosen = self.place.key.is_some() && !self.place.is_in_header;
        is_chosen
            && Cell::new(self.row, place) == self.place.cells.last()
            && read(self.grid.focus.is_by_touch, |is_by_touch| *is_by_touch)
    }

    fn has_conflict(&self, column: &Id) -> bool {
        self.has_conflicts
            && read(self.grid.settings.conflicts, |all| all.contains(&(self.key.clone(), column.clone())))
    }

    /// What the cursor and the range make of a cell.
    pub fn selection_look(&self, place: usize) -> Look {
        let cells = self.place.cells;
        Look {
            is_cursor: self.is_cursor(place),
            is_selected: !cells.is_single() && cells.contains(Cell::new(self.row, place)),
            is_corner: self.has_handle(place),
            ..Look::default()
        }
    }

    pub fn cell_look(&self, place: usize, column: &ColumnInfo, spec: &Spec, text: &str) -> Look {
        let checked_kind = column.kind().filter(|_| !self.edits.is_deleted);
        Look {
            is_unsaved: self.edits.cells.contains_key(&column.id),
            is_deleted: self.edits.is_deleted,
            has_conflict: self.has_conflict(&column.id),
            is_duplicate: self.duplicates.as_ref().is_some_and(|all| all.looks_at(&column.id)),
            problem: checked_kind.and_then(|kind| spec.problem(text, kind, self.grid.culture)),
            is_read_only: !column.is_editable,
            is_editing: self.editor(place).is_some(),
            text: column.kind().map(|kind| TextLook::of(text, kind)).unwrap_or_default(),
            ..self.selection_look(place)
        }
    }
}
