//! Copy, cut and paste.
//!
//! The clipboard's text is for spreadsheets, with quotes and a guard before formulas. Beside it go the
//! cells as they are, in a type of our own, which a grid or a text field in the page takes instead.

use super::listen::on;
use crate::{
    browser::{insert_text, keep_alive, target_of},
    grid::state::controller::Grid,
};
use formwork_core::grid::{Command, clipboard};
use leptos::prelude::*;
use std::{cell::RefCell, sync::Once};
use web_sys::{ClipboardEvent, DataTransfer, Event};

const CELLS: &str = "application/x-formwork-cells";
/// The fields that edit a cell, or look for one.
const CELL_FIELDS: &str = ".fw-editor *, .fw-grid-popup *, .fw-filter-bar *, [data-fw-cell]";

#[derive(Default)]
struct Copied {
    text: String,
    cells: String,
}

thread_local! {
    /// Some clipboards keep only the text, by which this page then knows its own copy.
    static LAST_COPY: RefCell<Copied> = RefCell::default();
}

pub fn listen(grid: Grid) {
    // With no text selected a browser may send these to the body, so they are heard there.
    let in_cell = |name, handle: fn(Grid, &DataTransfer)| {
        on(&document(), name, move |event: &ClipboardEvent| {
            if let Some(data) = event.clipboard_data().filter(|_| has_focus(grid)) {
                event.prevent_default();
                handle(grid, &data);
            }
        })
    };
    // Safari offers these outside an editable element only if they are asked for so.
    let offer = |name| {
        on(&document(), name, move |event: &Event| {
            if has_focus(grid) {
                event.prevent_default();
            }
        })
    };
    keep_alive([
        in_cell("copy", |grid, data| copy(grid, Command::Copy, data)),
        in_cell("cut", |grid, data| copy(grid, Command::Cut, data)),
        in_cell("paste", paste),
        offer("beforecopy"),
        offer("beforecut"),
        offer("beforepaste"),
    ]);
    listen_in_fields();
}

fn has_focus(grid: Grid) -> bool {
    let cell = document().active_element().filter(|it| it.matches("[role=gridcell]") == Ok(true));
    cell.is_some_and(|cell| grid.surface.contains(&cell))
}

fn copy(grid: Grid, command: Command, data: &DataTransfer) {
    let Some(rows) = grid.run(command).copied else { return };
    let text = clipboard::write(&rows);
    let cells = serde_json::to_string(&rows).unwrap_or_default();
    _ = data.set_data("text/plain", &text);
    _ = data.set_data(CELLS, &cells);
    LAST_COPY.set(Copied { text, cells });
}

fn text_of(data: &DataTransfer, kind: &str) -> String {
    data.get_data(kind).unwrap_or_default()
}

fn own_cells(data: &DataTransfer) -> Option<Vec<Vec<String>>> {
    let text = text_of(data, "text/plain");
    // A system may change the line ends.
    let remembered = LAST_COPY
        .with_borrow(|last| if last.text.lines().eq(text.lines()) { Some(last.cells.clone()) } else { None });
    serde_json::from_str(&remembered.unwrap_or_else(|| text_of(data, CELLS))).ok()
}

fn paste(grid: Grid, data: &DataTransfer) {
    let text = text_of(data, "text/plain");
    if !text.is_empty() {
        let rows = own_cells(data).unwrap_or_else(|| clipboard::read(&text, &text_of(data, "text/html")));
        grid.run(Command::Paste(rows));
    }
}

/// It listens for good, since what was copied outlasts its grid.
fn listen_in_fields() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| on(&document(), "paste", paste_in_field).forget());
}

fn paste_in_field(event: &ClipboardEvent) {
    let Some(field) = target_of(event) else { return };
    let Some(data) = event.clipboard_data() else { return };
    if event.default_prevented() || field.matches(":is(input, textarea):read-write") != Ok(true) {
        return;
    }
    let text = match own_cells(&data) {
        Some(rows) => Some(clipboard::write_plainly(&rows)),
        None if field.matches(CELL_FIELDS) == Ok(true) => {
            clipboard::read_for_field(&text_of(&data, "text/plain"), &text_of(&data, "text/html"))
        }
        None => None,
    };
    if let Some(text) = text {
        event.prevent_default();
        insert_text(&field, &text);
    }
}
