//! The row of commands above the grid. The rarer ones are in a menu.

use super::{
    Open,
    columns::{ColumnDialogs, ColumnItems},
    deleted_columns::RestoreItems,
    duplicates::{self, DuplicatesDialog},
    export::{self, Export},
    settings,
};
use formwork::{Role, prelude::*};
use leptos::prelude::*;

#[component]
pub(super) fn Commands(open: Open, has_details: State<bool>) -> impl IntoView {
    let run = move |command: fn(DataGrid)| {
        if let Some(grid) = open.grid.get_untracked() {
            command(grid);
        }
    };
    let button = move |text: &'static str,
                       keys: &'static str,
                       is_on: fn(Open, DataGrid) -> bool,
                       command: fn(DataGrid)| {
        let is_off = move || !open.grid.get().is_some_and(|grid| is_on(open, grid));
        view! { <button class="fw-button" title=keys disabled=is_off on:click=move |_| run(command)>{text}</button> }
    };
    let dialog_item = move |text: &'static str, id: &'static str, role: Role| {
        let on_select = move || open.show_dialog(id);
        open.is_at_least(role).then(|| view! { <MenuItem on_select>{text}</MenuItem> })
    };
    let may_edit = |open: Open, _| open.is_at_least(Role::Contributor);
    view! {
        <div class="commands" role="group" aria-label="Commands">
            {button("Undo", "Ctrl+Z", |_, grid| grid.can_undo(), DataGrid::undo)}
            {button("Redo", "Ctrl+Y", |_, grid| grid.can_redo(), DataGrid::redo)}
            <hr/>
            {button("Add row", "Ctrl+Alt+Plus", may_edit, DataGrid::add_row)}
            {button("Insert row", "Above the current one", may_edit, DataGrid::insert_row)}
            {button("Delete rows", "Ctrl+Alt+Minus", may_edit, DataGrid::delete_rows)}
            <MenuButton label="Columns">
                <ColumnItems open column=Signal::derive(move || open.grid.get()?.current_column())/>
                <RestoreItems open/>
                {dialog_item("Mark duplicates", duplicates::DIALOG, Role::Viewer)}
            </MenuButton>
            <hr/>
            {button("Find", "Ctrl+F", |_, _| true, DataGrid::open_find)}
            {button("Replace", "Ctrl+H", may_edit, DataGrid::open_replace)}
            {button("Next mark", "F8: the next unsaved, invalid, conflicting or duplicate cell", |_, _| true, |grid| grid.go_to_mark(None, false))}
            <button class="fw-button" aria-pressed=move || has_details.get().to_string() on:click=move |_| has_details.set(!has_details.get())>"Details"</button>
            <MenuButton label="More">
                <MenuItem on_select=move || export::download(open, Export::View)>"Export view"</MenuItem>
                <MenuItem on_select=move || run(DataGrid::print)>"Print"</MenuItem>
                {open.is_at_least(Role::Editor).then(MenuSeparator)}
                {dialog_item("Column rules", settings::COLUMN_DIALOG, Role::Editor)}
                {dialog_item("Rename", settings::RENAME_DIALOG, Role::Editor)}
                {dialog_item("Delete table", settings::DELETE_DIALOG, Role::Owner)}
            </MenuButton>
            <Show when=move || open.is_at_least(Role::Editor)><settings::ColumnDialog open/> <settings::RenameDialog open/> <ColumnDialogs open/></Show>
            <DuplicatesDialog open/>
            <Show when=move || open.is_at_least(Role::Owner)><settings::DeleteDialog open/></Show>
        </div>
    }
}
