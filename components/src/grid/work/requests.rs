//! Does what the grid's state asks of a browser.

use super::{
    print::print,
    replace::may_replace,
    seek::{Start, go_to_edge, go_to_mark, go_to_row},
};
use crate::{
    browser::{insert_text, now},
    grid::state::{controller::Grid, popup::Popup, signals::change, upkeep::place_inserted},
};
use formwork_core::{
    grid::{Cell, Command, Request, Rows},
    path::Id,
};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

pub fn fulfil(grid: Grid, request: Request) {
    match request {
        Request::Edge { from, direction, extends } => go_to_edge(grid, from, direction, extends),
        Request::Row { key, column } => go_to_row(grid, key, column),
        Request::Mark { backwards } => go_to_mark(grid, None, Start::beside(backwards)),
        Request::Press => match control_in_cell(grid) {
            Some(control) => control.click(),
            None => open_row(grid),
        },
        Request::OpenRow => open_row(grid),
        Request::BreakLine => {
            if let Some(area) = document().active_element().filter(|it| it.tag_name() == "TEXTAREA") {
                insert_text(&area, "\n");
            }
        }
        Request::Menu(column) => _ = change(grid.shown.popup, Some(Popup::Menu(column))),
        Request::Find => _ = change(grid.shown.popup, Some(Popup::Find { request: now(), replaces: false })),
        Request::Replace => {
            change(grid.shown.popup, Some(Popup::Find { request: now(), replaces: may_replace(grid) }));
        }
        Request::Inserted { key, at } => go_to_inserted(grid, &key, at),
        Request::Print => print(grid),
    }
}

fn go_to_inserted(grid: Grid, key: &Id, at: Cell) {
    let is_in_place = place_inserted(grid);
    if let Some(row) = grid.rows.get().and_then(|rows| rows.find(key, at.row)) {
        grid.run(Command::GoTo(Cell::new(row, at.column)));
    }
    if !is_in_place {
        grid.say(grid.culture.text("The new row is at the end of this view. With no sort, filter or groups, it is above the row that you chose."));
    }
}

fn control_in_cell(grid: Grid) -> Option<HtmlElement> {
    let cell = grid.surface.cell_element(grid.place().cursor)?;
    Some(cell.query_selector("a[href], button:enabled, [role=button], [role=link]").ok()??.unchecked_into())
}

fn open_row(grid: Grid) {
    let Some(rows) = grid.rows.get() else { return };
    if let Some(index) = rows.source_index(grid.place().cursor.row) {
        rows.data.open(index);
    }
}
