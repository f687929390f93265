//! What an app can ask of a grid, and tell it. Its verbs send the same commands as the keys.

use super::{
    state::{
        controller::{Grid, Manner},
        drafts::GridChanges,
        focus::Whereabouts,
        signals::read,
    },
    work::{
        export,
        seek::{self, CellMark, Sought, Start},
    },
};
use formwork_core::{
    grid::{Cell, Command, GridLayout},
    path::Id,
    query::{Figure, GroupTree, Operand, Query},
    state::Origin,
};
use leptos::prelude::*;
use std::panic::Location;
use web_sys::Blob;

/// A [`DataGrid`](fn@crate::DataGrid), as lookups find it.
#[derive(Clone, Copy)]
pub struct DataGrid {
    pub(super) grid: Grid,
}

impl DataGrid {
    /// The key of the row that has the cursor, unless that is a group's header. Reactive.
    pub fn current_row(self) -> Option<Id> {
        let row = self.grid.place().cursor.row;
        self.grid.rows.get()?.record_key(row)
    }

    /// The id of the column that has the cursor. Reactive.
    pub fn current_column(self) -> Option<Id> {
        self.grid.layout.at(self.grid.place().cursor.column).map(|column| column.id)
    }

    /// The number of rows that pass the filters, with the added ones, once that is known. Reactive.
    pub fn rows(self) -> Option<usize> {
        Some(self.grid.rows.counted()?.records())
    }

    /// A column's total over all rows that pass the filters, with the unsaved changes, if it has one that is known. Reactive.
    pub fn total(self, column: impl Into<Id>) -> Option<Operand> {
        let rows = self.grid.rows.get()?;
        match rows.summarized.summary()?.tally.read().figure(GroupTree::ALL, &column.into())? {
            (_, Figure::Value(value)) => Some(value),
            (_, Figure::Nothing | Figure::Unknown) => None,
        }
    }

    /// Gives the focus to the current cell.
    pub fn focus(self) {
        self.grid.take_focus();
    }

    /// Puts the cursor in a column of the current row, and scrolls there, unless that column is hidden.
    pub fn go_to_column(self, column: impl Into<Id>) {
        let grid = self.grid;
        let column = column.into();
        // A column that has just been declared is laid out by then, and a dialog has given back the focus.
        crate::browser::after_settling(move || {
            if let Some(place) = untrack(|| grid.layout.place_of(&column)) {
                grid.run(Command::GoTo(Cell::new(untrack(|| grid.place()).cursor.row, place)));
            }
        });
    }

    /// The layout, with the sort, the filters, the groups and the totals. Reactive.
    pub fn layout(self) -> GridLayout {
        self.grid.layout.get()
    }

    /// Changes the [`layout`](Self::layout).
    pub fn update_layout(self, change: impl FnOnce(&mut GridLayout)) {
        let mut layout = untrack(|| self.layout());
        change(&mut layout);
        self.grid.layout.set(layout);
    }

    /// What it asks of its source, with the query of any [view](crate::QuerySource::view) that is its source. Reactive.
    pub fn query(self) -> Query {
        read(self.grid.rows.query, Clone::clone)
    }

    /// Adds an empty row at the end, and goes to it.
    pub fn add_row(self) {
        self.grid.run(Command::AddRow);
    }

    /// Adds an empty row above the current one, and goes to it. Only the source of a `SharedTable` can keep a row so.
    pub fn insert_row(self) {
        self.grid.run(Command::InsertRow);
    }

    /// Marks the selected rows as deleted or, if all of them are, takes that back. An added row goes at once.
    pub fn delete_rows(self) {
        self.grid.run(Command::DeleteRows);
    }

    /// The number of unsaved cells and of added and deleted rows, which is quicker than [`changes`](Self::changes). Reactive.
    pub fn count_changes(self) -> usize {
        self.grid.drafts.read(|draft| draft.count())
    }

    /// All that is unsaved, in rows that are loaded or not. Reactive.
    pub fn changes(self) -> GridChanges {
        self.grid.drafts.changes()
    }

    /// Drops changes that the app has saved, even if the grid has gone meanwhile. What was typed in their cells since then stays unsaved.
    ///
    /// If the user came from the grid to press a button, and has done nothing since, the grid takes the focus back.
    #[track_caller]
    pub fn mark_saved(self, saved: &GridChanges) {
        let origin = Origin::Code(Location::caller());
        let Some((home, writes)) = untrack(|| saved.dropping()) else { return };
        self.grid.rows.note_saved(&saved.cells);
        self.grid.update_state(|state| state.saved(&writes));
        self.grid.unrecorded(|| home.write(writes, origin));
        self.return_from_toolbar();
    }

    /// Drops all that is unsaved. This can be undone.
    pub fn discard(self) {
        self.grid.run_in(Manner::Still, Command::Finish);
        self.grid.drafts.scope.reset();
        self.return_from_toolbar();
    }

    /// The button's click may still be on its way to the grid.
    fn return_from_toolbar(self) {
        let grid = self.grid;
        crate::browser::after_settling(move || {
            if grid.focus.is(Whereabouts::Toolbar) {
                grid.take_focus();
            }
        });
    }

    /// Takes back the last unsaved step, such as an edit or a whole paste, and goes to its cells.
    pub fn undo(self) {
        self.grid.run(Command::Undo);
    }

    /// Repeats the last step that was undone, and goes to its cells.
    pub fn redo(self) {
        self.grid.run(Command::Redo);
    }

    /// Whether there is a step to undo. Reactive.
    pub fn can_undo(self) -> bool {
        read(self.grid.shown.can_undo, |can_undo| *can_undo)
    }

    /// Whether there is a step to redo. Reactive.
    pub fn can_redo(self) -> bool {
        read(self.grid.shown.can_redo, |can_redo| *can_redo)
    }

    /// Opens the bar that finds text in all rows, which the browser's own find cannot see. For a [`QuerySource`](crate::QuerySource) it searches.
    pub fn open_find(self) {
        self.grid.run(Command::Find);
    }

    /// Opens that bar with what replaces text, unless the grid is read-only or has a [`QuerySource`](crate::QuerySource).
    pub fn open_replace(self) {
        self.grid.run(Command::Replace);
    }

    /// The number of rows that the prop `duplicates` marks, once that is known. Reactive.
    pub fn count_duplicates(self) -> Option<usize> {
        read(self.grid.shown.duplicates, |found| found.as_ref().map(|found| found.rows))
    }

    /// Goes to the next cell that holds a text, whatever the case and accents, in any loaded row that passes the filters.
    pub fn find(self, text: &str, backwards: bool) {
        let grid = self.grid;
        seek::find(grid, Sought::text(text), Start::beside(backwards), Manner::Focusing, move |has_found| {
            if !has_found {
                grid.say(grid.culture.text("No matches"));
            }
        });
    }

    /// Goes to the next cell with a mark, or with `None` to the next with any.
    pub fn go_to_mark(self, mark: Option<CellMark>, backwards: bool) {
        seek::go_to_mark(self.grid, mark, Start::beside(backwards));
        self.return_from_toolbar();
    }

    /// CSV that Excel opens correctly, with the unsaved changes. It is `None` while rows are still to come, or if they cannot be read.
    ///
    /// With `as_viewed` it has the rows and columns that show, in their order, and else all as they were declared.
    /// A [`QuerySource`](crate::QuerySource) is read a page at a time, until the future is dropped.
    pub async fn to_csv(self, as_viewed: bool) -> Option<Blob> {
        let (csv, _) = export::csv(self.grid, as_viewed, &|_| ()).await.ok()?;
        Some(csv)
    }

    /// Downloads what [`to_csv`](Self::to_csv) gives, once all rows have come. The grid shows the progress with a button to cancel, or why it failed.
    pub fn download_csv(self, file_name: impl Into<String>, as_viewed: bool) {
        export::download(self.grid, file_name.into(), as_viewed, None);
        self.return_from_toolbar();
    }

    #[cfg(feature = "tables")]
    pub(crate) fn download_converted(self, file_name: String, as_viewed: bool, convert: export::Convert) {
        export::download(self.grid, file_name, as_viewed, Some(convert));
        self.return_from_toolbar();
    }

    /// Prints the page, with the first 5,000 rows of the view in place of the grid.
    pub fn print(self) {
        self.grid.run(Command::Print);
    }
}
