//! Save, Discard and the exports.

use super::{
    Open, deleted_columns,
    export::{self, Export},
};
use crate::master::counted;
use formwork::prelude::*;
use leptos::{prelude::*, task::spawn_local};

#[component]
pub(super) fn Toolbar(open: Open) -> impl IntoView {
    let count = Memo::new(move |_| open.grid.get().map_or(0, DataGrid::count_changes));
    let is_saving = RwSignal::new(false);
    let is_idle = move || count.get() == 0 || is_saving.get();

    let save = move |_| {
        let Some(grid) = open.grid.get().filter(|_| !is_idle()) else { return };
        // The user can type on while the save is stored.
        grid.focus();
        let changes = grid.changes();
        let saving = open.table.read_value().save(&changes);
        deleted_columns::note_changed(open, &changes);
        is_saving.set(true);
        spawn_local(async move {
            let saved = saving.await.inspect(|()| grid.mark_saved(&changes));
            open.failure.try_set(
                saved
                    .err()
                    .map(|error| format!("Nothing was saved, and your changes are still here. {error}")),
            );
            is_saving.try_set(false);
        });
    };
    view! {
        <span class="unsaved" role="status">{move || (count.get() > 0).then(|| counted(count.get(), "unsaved change"))}</span>
        <button class="fw-button fw-primary" disabled=is_idle on:click=save>"Save"</button>
        <button class="fw-button" disabled=is_idle on:click=move |_| { if let Some(grid) = open.grid.get() { grid.discard(); } }>"Discard"</button>
        <button class="fw-button" on:click=move |_| export::download(open, Export::Csv)>"Export CSV"</button>
        <button class="fw-button" on:click=move |_| export::download(open, Export::Xlsx)>"Export xlsx"</button>
    }
}
