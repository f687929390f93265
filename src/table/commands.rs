//! The row of commands above the grid.

use super::{Open, export, settings};
use formwork::{Role, prelude::*};
use leptos::prelude::*;

#[component]
pub(super) fn Commands(open: Open, has_details: State<bool>) -> impl IntoView {
    let command = move |text: &'static str,
                        keys: &'static str,
                        is_on: fn(Open, DataGrid) -> bool,
                        run: fn(DataGrid)| {
        let is_off = move || !open.grid.get().is_some_and(|grid| is_on(open, grid));
        view! { <button class="fw-button" title=keys disabled=is_off on:click=move |_| _ = open.grid.get().map(run)>{text}</button> }
    };
    let may_edit = |open: Open, _| open.is_at_least(Role::Contributor);
    view! {
        <div class="commands" role="group" aria-label="Commands">
            {command("Undo", "Ctrl+Z", |_, grid| grid.can_undo(), DataGrid::undo)}
            {command("Redo", "Ctrl+Y", |_, grid| grid.can_redo(), DataGrid::redo)}
            <hr/>
            {command("Add row", "Ctrl+Alt+Plus", may_edit, DataGrid::add_row)}
            {command("Delete rows", "Ctrl+Alt+Minus", may_edit, DataGrid::delete_rows)}
            <hr/>
            {command("Find", "Ctrl+F", |_, _| true, DataGrid::open_find)}
            {command("Next mark", "F8: the next unsaved, invalid or conflicting cell", |_, _| true, |grid| grid.go_to_mark(None, false))}
            <button class="fw-button" aria-pressed=move || has_details.get().to_string() on:click=move |_| has_details.set(!has_details.get())>"Details"</button>
            <button class="fw-button" title="As it is sorted, filtered and arranged" on:click=move |_| export::download(open, true)>"Export view"</button>
            <Show when=move || open.is_at_least(Role::Editor)><hr/> <settings::ColumnDialog open/> <settings::RenameDialog open/></Show>
            <Show when=move || open.is_at_least(Role::Owner)><settings::DeleteDialog open/></Show>
        </div>
    }
}
