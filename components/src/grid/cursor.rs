//! The grid's current cell, which has the focus or the editor.

use crate::{
    browser::focus_in_place,
    list::{VirtualList, engine::Engine},
};
use formwork_core::{list::Step, path::Id};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, ScrollIntoViewOptions, ScrollLogicalPosition};

/// How an edit began.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Editing {
    /// With a letter, which replaces the text.
    Replacing,
    Amending,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Place {
    pub row: usize,
    pub key: Option<Id>,
    pub column: usize,
    pub editing: Option<Editing>,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub place: RwSignal<Place>,
    pub list: VirtualList,
    columns: usize,
}

impl Cursor {
    pub fn new(list: VirtualList, columns: usize) -> Self {
        Self { place: RwSignal::default(), list, columns }
    }

    /// A cell has taken the focus.
    pub fn focused(self, row: usize, key: Id, column: usize) {
        let place = Place { row, key: Some(key), column, editing: None };
        if self.place.try_with_untracked(|now| *now != place) == Some(true) {
            self.place.set(place);
            // Its row stays built, so that the grid always has a cell for the Tab key to reach.
            self.list.act(move |engine| engine.pin(Some(row)));
        }
    }

    pub fn edit(self, editing: Option<Editing>) {
        self.place.try_update(|place| place.editing = editing);
    }

    /// Ends any edit, moves, and gives the focus to the cell.
    pub fn step(self, down: Step, across: Step) {
        self.list.act(move |engine| {
            let Some(Place { row, column, .. }) = self.place.try_get_untracked() else { return };
            let (row, column) = (down.from(row, engine.len()), across.from(column, self.columns));
            self.place.set(Place { row, key: engine.rows().key(row), column, editing: None });
            engine.follow_cursor(row, 0);
            // At once if the row is there, since the editor that has the focus is about to go.
            focus(engine, row, column);
            self.list.act_when_settled(move |engine| _ = focus(engine, row, column));
        });
    }

    /// Keeps the cursor on its row when that moves, and in the grid when it goes.
    pub fn follow_data(self) {
        self.list.act_when_settled(move |engine| {
            let Some(place) = self.place.try_get_untracked() else { return };
            let found = place.key.as_ref().and_then(|key| engine.index_of(key, place.row));
            let row = found.unwrap_or(place.row.min(engine.len().saturating_sub(1)));
            let followed = Place {
                row,
                key: place.key.as_ref().and(engine.rows().key(row)),
                editing: found.and(place.editing),
                ..place.clone()
            };
            if followed != place {
                self.place.set(followed);
            }
            engine.pin(Some(row));
        });
    }
}

fn focus(engine: &Engine, row: usize, column: usize) -> Option<()> {
    let cell: HtmlElement = engine
        .element(row)?
        .query_selector(&format!("[aria-colindex='{}']", column + 1))
        .ok()??
        .unchecked_into();
    focus_in_place(&cell);
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    options.set_inline(ScrollLogicalPosition::Nearest);
    cell.scroll_into_view_with_scroll_into_view_options(&options);
    Some(())
}
