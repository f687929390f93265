//! For a print, a plain table of the view's rows takes the grid's place. The grid itself has only one screen of them.

use super::reading::{Reading, Sink};
use crate::{
    browser::{keep_alive, match_media},
    grid::state::{controller::Grid, popup::Progress, signals::change},
};
use formwork_core::grid::{MOST_CELLS, Rows};
use gloo::events::EventListener;
use leptos::prelude::*;
use std::ops::Range;
use wasm_bindgen::JsValue;
use web_sys::Element;

/// A browser lays all of them out at once. With many columns, [`MOST_CELLS`] is the limit.
const MOST_ROWS: usize = 5_000;
const CLASS: &str = "fw-print";

struct Table {
    grid: Grid,
    titles: Vec<String>,
    rows: Vec<Vec<String>>,
    row: Vec<String>,
}

impl Sink for Table {
    fn cell(&mut self, text: &str) {
        self.row.push(text.into());
    }

    fn end_row(&mut self) {
        self.rows.push(std::mem::take(&mut self.row));
    }

    fn end_batch(&mut self, progress: Progress) {
        let total = progress.total.map(|total| total.min(self.most_rows()));
        change(self.grid.shown.progress, Some(Progress { total, ..progress }));
    }
}

fn append(parent: &Element, tag: &str, text: &str) -> Result<Element, JsValue> {
    let child = document().create_element(tag)?;
    child.set_text_content(Some(text));
    parent.append_child(&child)?;
    Ok(child)
}

impl Table {
    fn new(grid: Grid, reading: &Reading) -> Self {
        Self { grid, titles: reading.titles(), rows: Vec::new(), row: Vec::new() }
    }

    fn most_rows(&self) -> usize {
        MOST_ROWS.min(MOST_CELLS / self.titles.len().max(1))
    }

    /// Says which rows these are, unless they are all.
    fn caption(&self, printed: Range<usize>, total: Option<usize>) -> Option<String> {
        let culture = self.grid.culture;
        let first = culture.number(printed.start as f64 + 1.0);
        let last = culture.number(printed.end as f64);
        match total {
            Some(total) if printed == (0..total) => None,
            Some(total) => Some(culture.fill(
                "Only rows {first} to {last} of {total} are printed.",
                &[("first", &first), ("last", &last), ("total", &culture.number(total as f64))],
            )),
            None => Some(
                culture
                    .fill("Only rows {first} to {last} are printed.", &[("first", &first), ("last", &last)]),
            ),
        }
    }

    fn show(self, printed: Range<usize>, total: Option<usize>) -> Result<(), JsValue> {
        let Some(root) = self.grid.surface.root() else { return Ok(()) };
        let table = document().create_element("table")?;
        table.set_class_name(CLASS);
        if let Some(caption) = self.caption(printed, total) {
            append(&table, "caption", &caption)?;
        }
        let head = append(&append(&table, "thead", "")?, "tr", "")?;
        for title in &self.titles {
            append(&head, "th", title)?;
        }
        let body = append(&table, "tbody", "")?;
        for texts in &self.rows {
            let row = append(&body, "tr", "")?;
            for text in texts {
                append(&row, "td", text)?;
            }
        }
        remove_table(self.grid);
        root.before_with_node_1(&table)
    }
}

fn table_of(grid: Grid) -> Option<Element> {
    grid.surface.root()?.previous_element_sibling().filter(|element| element.class_name() == CLASS)
}

fn remove_table(grid: Grid) {
    if let Some(table) = table_of(grid) {
        table.remove();
    }
}

/// Reads the first rows of the view, from a server if need be, and opens the browser's dialog.
pub fn print(grid: Grid) {
    let Some(reading) = Reading::new(grid, true) else { return };
    if !reading.rows.is_remote() {
        _ = window().print();
        return;
    }
    change(grid.shown.progress, Some(Progress::default()));
    grid.reading.start(async move {
        let mut table = Table::new(grid, &reading);
        let most = table.most_rows();
        let read = reading.read(most, &mut table).await;
        change(grid.shown.progress, None);
        match read {
            Ok(total) => {
                _ = table.show(0..total.unwrap_or(most).min(most), total).and_then(|()| window().print());
            }
            Err(unread) => grid.say(unread.message(grid.culture)),
        }
    });
}

/// A print from the browser's own menu cannot wait, so it gets the run of loaded rows that is in view.
fn show_loaded(grid: Grid) {
    let is_hidden = grid.surface.root().is_none_or(|root| root.offset_width() == 0);
    let Some(reading) = Reading::new(grid, true).filter(|_| !is_hidden) else { return };
    let rows = &reading.rows;
    let mut table = Table::new(grid, &reading);
    let is_loaded = |row: &usize| rows.key(*row).is_some();
    let top =
        grid.rows.get_untracked().map_or(0, |in_view| in_view.position(grid.surface.list.visible().start));
    let is_whole = rows.data.loaded_ranges().is_none();
    let first = if is_whole { 0 } else { (0..top).rev().take_while(is_loaded).last().unwrap_or(top) };
    let count = (first..rows.count()).take(table.most_rows()).take_while(is_loaded).count();
    if reading.read_loaded(rows, first..first + count, &mut table).is_ok() {
        _ = table.show(first..first + count, untrack(|| grid.rows.counted()).map(|rows| rows.records()));
    }
}

/// Until the current owner is cleaned up.
pub fn follow_printing(grid: Grid) {
    let follow = move |is_printing: bool| match is_printing {
        true if table_of(grid).is_none() => show_loaded(grid),
        true => {}
        false => remove_table(grid),
    };
    // A preview may change the medium with no event.
    let medium = match_media("print");
    keep_alive([
        EventListener::new(&window(), "beforeprint", move |_| follow(true)),
        EventListener::new(&window(), "afterprint", move |_| follow(false)),
        EventListener::new(&medium, "change", move |_| follow(match_media("print").matches())),
    ]);
}
