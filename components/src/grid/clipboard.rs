//! What works on a range: copy, cut, paste, clear and fill down. Each is one step to undo.

use super::{DataGrid, cursor::Place};
use formwork_core::grid::{Cells, clipboard};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer};

/// Each edited cell is a value in the draft, and then an edit for the server.
const MOST_CELLS: usize = 100_000;

impl DataGrid {
    /// With no text selected a browser may send these to the body, so they are heard there.
    pub(super) fn listen_to_clipboard(self) -> Vec<EventListener> {
        let on = |name, handle: fn(Self, &DataTransfer) -> Option<()>| {
            EventListener::new_with_options(
                &document(),
                name,
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let is_ours = |cell: &web_sys::Element| {
                        cell.matches("[role=gridcell]") == Ok(true)
                            && self.root().is_some_and(|root| root.contains(Some(cell)))
                    };
                    if let (Some(_), Some(data)) = (
                        document().active_element().filter(is_ours),
                        event.unchecked_ref::<ClipboardEvent>().clipboard_data(),
                    ) {
                        event.prevent_default();
                        untrack(|| handle(self, &data));
                    }
                },
            )
        };
        vec![
            on("copy", Self::copy),
            on("cut", |grid, data| grid.copy(data).map(|()| grid.clear())),
            on("paste", Self::paste),
        ]
    }

    /// Refuses too many cells, and says so.
    pub(super) fn allows(self, cells: usize) -> Option<()> {
        let limit = self.culture.number(MOST_CELLS as f64);
        (cells > MOST_CELLS).then(|| {
            self.say(
                self.culture.fill(
                    "Nothing was done: this works on at most {limit} cells at once.",
                    &[("limit", &limit)],
                ),
            )
        });
        (cells <= MOST_CELLS).then_some(())
    }

    /// Each cell of a range, as its row in view and its column, if there are not too many and all have loaded.
    fn cells_of(self, cells: Cells) -> Option<Vec<(usize, usize)>> {
        self.allows(cells.size().0.saturating_mul(cells.size().1))?;
        if cells.rows().any(|row| self.key_at(row).is_none()) {
            self.say(self.culture.text("Nothing was done: some of these rows have not loaded yet."));
            return None;
        }
        let columns = self.columns().get(cells.columns())?.to_vec();
        Some(cells.rows().flat_map(|row| columns.iter().map(move |column| (row, *column))).collect())
    }

    fn copy(self, data: &DataTransfer) -> Option<()> {
        let (cells, mut text) = (self.selected()?, String::new());
        for (at, (row, column)) in self.cells_of(cells)?.into_iter().enumerate() {
            clipboard::write(&mut text, &self.text_at(row, column)?, (at + 1).is_multiple_of(cells.size().1));
        }
        data.set_data(
            "text/plain",
            if cells.size() == (1, 1) && text.len() > 2 { &text[..text.len() - 2] } else { &text },
        )
        .ok()
    }

    /// Rows past the end are added. A block that does not fit is refused whole.
    fn paste(self, data: &DataTransfer) -> Option<()> {
        let block = clipboard::read(&data.get_data("text/plain").ok().filter(|text| !text.is_empty())?);
        let size = (block.len(), block.iter().map(Vec::len).max()?);
        let (target, len, columns) = (self.selected()?.pasted_with(size), self.len(), self.columns());
        self.allows(target.size().0.saturating_mul(target.size().1))?;
        if target.corner.1 >= columns.len() || (target.corner.0 >= len && !self.may_add_and_delete()) {
            self.say(self.culture.text(
                "Nothing was pasted: it does not fit here. Paste it further up, or in an earlier column.",
            ));
            return None;
        }
        let text = |row: usize, across: usize| {
            block[(row - target.cursor.0) % size.0].get(across % size.1).map_or("", String::as_str)
        };
        let existing = self.cells_of(target.within(len, columns.len()))?.into_iter().enumerate();
        let mut writes: Vec<_> = existing
            .filter_map(|(at, (row, column))| {
                self.cell_write(row, column, text(row, at % target.size().1), None)
            })
            .collect();
        let new_row = |row| {
            columns[target.columns()]
                .iter()
                .enumerate()
                .map(|(across, column)| (*column, text(row, across)))
                .collect()
        };
        writes.extend(self.additions((len..=target.corner.0).map(new_row).collect()));
        self.write(writes);
        self.set_place(Place { cells: target, key: self.key_at(target.cursor.0), ..Place::default() });
        self.focus();
        Some(())
    }

    pub(super) fn clear(self) {
        let cells = self.selected().and_then(|cells| self.cells_of(cells)).unwrap_or_default();
        self.write(
            cells.into_iter().filter_map(|(row, column)| self.cell_write(row, column, "", None)).collect(),
        );
    }

    /// Copies the range's first row into its others, or with one row the row above it.
    pub(super) fn fill_down(self) {
        let Some(range) = self.selected() else { return };
        let from = range.rows().start().saturating_sub(usize::from(range.size().0 == 1));
        let fill = |(row, column)| self.cell_write(row, column, &self.text_at(from, column)?, None);
        self.write(self.cells_of(range).into_iter().flatten().filter_map(fill).collect());
    }
}
