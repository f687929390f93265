//! Save, Discard and Export CSV.

use super::{GRID, export};
use crate::master::counted;
use formwork::{SharedTable, prelude::*};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn Toolbar(table: StoredValue<SharedTable>, failure: RwSignal<Option<String>>) -> impl IntoView {
    let (scope, collections) = (use_scope(), use_collections());
    let name = move || collections.info(table.read_value().id()).map(|info| info.name).unwrap_or_default();
    let grid = move || scope.find::<DataGrid>(GRID).and_then(|grid| grid.with(|grid| *grid)).ok();
    let edits = Memo::new(move |_| grid().map(DataGrid::edits).unwrap_or_default());
    let is_saving = RwSignal::new(false);
    let is_idle = move || edits.read().is_empty() || is_saving.get();

    let save = move |_| {
        let (Some(grid), false) = (grid(), is_idle()) else { return };
        let (table, edits) = (table.get_value(), edits.get());
        is_saving.set(true);
        spawn_local(async move {
            let saved = table.save(&edits).await.inspect(|()| grid.mark_saved(&edits));
            failure.try_set(
                saved
                    .err()
                    .map(|error| format!("Nothing was saved, and your changes are still here. {error}")),
            );
            is_saving.try_set(false);
        });
    };
    let unsaved = move || {
        Some(edits.read().len()).filter(|&count| count > 0).map(|count| counted(count, "unsaved change"))
    };
    view! {
        <span class="unsaved" role="status">{unsaved}</span>
        <button class="fw-button fw-primary" disabled=is_idle on:click=save>"Save"</button>
        <button class="fw-button" disabled=is_idle on:click=move |_| grid().into_iter().for_each(DataGrid::discard)>"Discard"</button>
        <button class="fw-button" on:click=move |_| export::download(&name(), &table.get_value(), &edits.get())>"Export CSV"</button>
    }
}
