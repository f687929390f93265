//! The grid's current cell, which has the focus or the editor, and the range from it.

use super::{DataGrid, handle::read};
use crate::browser::{focus_in_place, focus_is_lost};
use formwork_core::{grid::Cells, path::Id};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// How an edit began.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Editing {
    /// With a letter, which replaces the text.
    Replacing,
    Amending,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Place {
    pub cells: Cells,
    /// The cursor's row's, once the person has been there. An editor stays open by it while its row moves.
    pub key: Option<Id>,
    pub editing: Option<Editing>,
    /// The focus is on the header of the cursor's column.
    pub is_in_header: bool,
}

impl DataGrid {
    pub(super) fn now(self) -> Place {
        self.place.try_get_untracked().unwrap_or_default()
    }

    pub(super) fn set_place(self, place: Place) {
        let row = place.cells.cursor.0;
        if self
            .place
            .try_maybe_update(|own| (*own != place, std::mem::replace(own, place).cells.cursor.0 != row))
            == Some(true)
        {
            // Its row stays built, so that the grid always has a cell for the Tab key to reach.
            self.list.act(move |engine| engine.pin(Some(row)));
        }
    }

    /// The selected cells, if there are any cells.
    pub(super) fn selected(self) -> Option<Cells> {
        Some(self.now().cells).filter(|_| untrack(|| self.len()) > 0)
    }

    /// The key of the row that has the cursor. Reactive.
    pub fn current_row(self) -> Option<Id> {
        let row = read(self.place, |place| place.cells.cursor.0);
        (row < self.len()).then(|| self.key_at(row))?
    }

    /// The id of the column that has the cursor. Reactive.
    pub fn current_column(self) -> Option<Id> {
        Some(self.specs()[self.column_at(read(self.place, |place| place.cells.cursor.1))?].id.clone())
    }

    pub(super) fn edit(self, editing: Option<Editing>) {
        self.stop_seeking();
        let place = self.now();
        self.set_place(Place { editing, key: self.key_at(place.cells.cursor.0), ..place });
    }

    fn inside(self, cells: Cells) -> Cells {
        untrack(|| cells.within(self.len(), read(self.arranged, |it| it.columns.len())))
    }

    /// Ends any edit, and moves the cursor or the range's corner, with no scrolling.
    pub(super) fn rest_on(self, cell: (usize, usize), extends: bool) -> Cells {
        self.stop_seeking();
        let cells =
            self.inside(if extends { Cells { corner: cell, ..self.now().cells } } else { Cells::at(cell) });
        self.set_place(Place { cells, key: self.key_at(cells.cursor.0), editing: None, is_in_header: false });
        cells
    }

    /// As [`rest_on`](Self::rest_on), and scrolls there.
    pub(super) fn show(self, cell: (usize, usize), extends: bool) {
        let (row, column) = self.rest_on(cell, extends).corner;
        self.scroll_to_column(column);
        self.list.act(move |engine| engine.scroll_to(row, Default::default()));
    }

    /// As [`show`](Self::show), and gives the cursor the focus.
    pub(super) fn go_to(self, cell: (usize, usize), extends: bool) {
        self.show(cell, extends);
        self.focus();
    }

    pub(super) fn go_to_header(self, column: usize) {
        let cells = self.inside(Cells::at((self.now().cells.cursor.0, column)));
        self.set_place(Place { cells, editing: None, is_in_header: true, ..self.now() });
        self.scroll_to_column(cells.cursor.1);
        self.focus();
    }

    /// Gives the focus to the current cell.
    pub fn focus(self) {
        let focus = move || {
            let Place { cells: Cells { cursor: (row, column), .. }, is_in_header, editing: None, .. } =
                self.now()
            else {
                return None;
            };
            let row = if is_in_header || untrack(|| self.len()) == 0 { 1 } else { row + 2 };
            let cell = self
                .root()?
                .query_selector(&format!(
                    "[aria-rowindex='{row}']:not([style*=none]) > [aria-colindex='{}']",
                    column + 1
                ))
                .ok()??;
            focus_in_place(cell.unchecked_ref());
            Some(())
        };
        // At once if the cell is there, since the editor that has the focus is about to go.
        focus();
        self.list.act_when_settled(move |_| _ = focus());
    }

    /// Keeps the cursor on its row when that moves a little, and in the grid when it goes.
    pub(super) fn follow_data(self) {
        Effect::new(move || {
            self.len();
            self.arranged.track();
            let had_focus =
                self.root().is_some_and(|root| root.contains(document().active_element().as_deref()));
            self.list.act_when_settled(move |_| {
                let place = self.now();
                let found = place.key.as_ref().and_then(|key| self.index_near(key));
                if place.editing.is_some() && found.is_none() {
                    // Else the next letter would begin an edit of another record.
                    let is_loading = place.cells.cursor.0 < untrack(|| self.len()) && self.key_at(place.cells.cursor.0).is_none();
                    if !is_loading {
                        self.set_place(Place { cells: self.inside(place.cells), ..Place::default() });
                        self.say(self.culture.text("The row that you were editing has gone. Your text is kept among the unsaved changes."));
                    }
                    return;
                }
                let moved = found
                    .filter(|row| *row != place.cells.cursor.0)
                    .map(|row| Cells::at((row, place.cells.cursor.1)));
                let cells = self.inside(moved.unwrap_or(place.cells));
                self.set_place(Place {
                    cells,
                    key: place.key.and(self.key_at(cells.cursor.0)),
                    ..place
                });
                (had_focus && focus_is_lost()).then(|| self.focus());
            });
        });
    }
}
