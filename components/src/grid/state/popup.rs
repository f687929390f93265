//! What stands beside the grid.

use crate::culture::Culture;
use formwork_core::{
    grid::{MOST_CELLS, Notice},
    path::Id,
};

#[derive(Clone, PartialEq)]
pub enum Popup {
    /// Of this column.
    Menu(Id),
    /// Each request for it is another, which takes the focus.
    Find {
        request: u64,
        replaces: bool,
    },
    Notice(String),
}

/// How far the reading of all rows has come.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Progress {
    pub done: usize,
    pub total: Option<usize>,
    /// It has not begun, since rows are still to come.
    pub is_waiting: bool,
}

pub fn message(notice: Notice, culture: Culture) -> String {
    match notice {
        Notice::TooMany => culture.fill(
            "Nothing was done: this works on at most {limit} cells at once.",
            &[("limit", &culture.number(MOST_CELLS as f64))],
        ),
        Notice::NotLoaded(_) => culture.text("Nothing was done: some of these rows have not loaded yet."),
        Notice::NoRow => culture.text("Nothing was done: select a cell first."),
        Notice::OnHeader => {
            culture.text("Nothing was done: this is a group's header. Select a cell in one of its rows.")
        }
        Notice::LeavesGroup => culture.text("Nothing was pasted: it does not fit in this group."),
        Notice::DoesNotFit => culture
            .text("Nothing was pasted: it does not fit here. Paste it further up, or in an earlier column."),
        Notice::EditEnded => culture
            .text("The row that you were editing has gone. Your text is kept among the unsaved changes."),
        Notice::NoPlace => culture.text("No row can be inserted here. Add one at the end."),
        Notice::RowsChanged => {
            culture.text("Nothing was done: the rows have changed. Select the cells again.")
        }
    }
}
