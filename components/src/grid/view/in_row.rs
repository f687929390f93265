//! The views inside a row's cells: the app's templates, and the checkbox.

use crate::{
    grid::{
        cell::GridCell,
        state::{
            controller::{Grid, Manner},
            data::Inlaid,
        },
    },
    list::engine::Shown,
    state::{scoped, track_quietly},
};
use formwork_core::{grid::Command, path::Id};
use leptos::prelude::*;

/// What a view in a cell knows of its row, which changes when that is recycled.
#[derive(Clone, Copy)]
pub struct InRow {
    pub grid: Grid,
    pub shown: StoredValue<Shown>,
}

impl InRow {
    /// Its place in view and its key. Tracked.
    pub fn record(self) -> Option<(usize, Id)> {
        let shown = self.shown.try_get_value()?;
        track_quietly(&shown);
        let (row, key) = shown.get_untracked();
        Some((row, key?))
    }

    pub fn cell(self, column: Id) -> GridCell {
        let id = column.clone();
        let text =
            move |()| self.record().map(|(row, key)| self.grid.text(row, &key, &id)).unwrap_or_default();
        let set = move |(text, origin)| {
            if let Some((row, key)) = untrack(|| self.record()) {
                self.grid.run_as(
                    origin,
                    Manner::Still,
                    Command::Set { row, key, column: column.clone(), text },
                );
            }
        };
        GridCell { text: Callback::new(text), set: Callback::new(set) }
    }

    pub fn own_view(self, column: usize, id: &Id, inlaid: Inlaid) -> Option<AnyView> {
        let rows = self.grid.rows.get_untracked()?;
        let index = Signal::derive(move || self.grid.rows.get_untracked()?.source_index(self.record()?.0));
        let view = rows.data.view(column, inlaid, index, self.cell(id.clone()))?;
        Some(scoped(id, view).into_any())
    }

    pub fn checkbox(self) -> AnyView {
        let checked = self.grid.settings.checked;
        let is_checked =
            move || checked.zip(self.record()).is_some_and(|(checked, (_, key))| checked.contains(&key));
        // The click is a command, and the box shows what came of that.
        let on_change =
            move |event| event_target::<web_sys::HtmlInputElement>(&event).set_checked(untrack(is_checked));
        let label = self.grid.culture.text("Select this row");
        view! { <input type="checkbox" tabindex="-1" data-fw-check="" aria-label=label prop:checked=is_checked on:change=on_change/> }
            .into_any()
    }
}
