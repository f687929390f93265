//! Restoring a deleted column, and telling the user if one had their changes in it.

use super::Open;
use formwork::{GridChanges, Role, TableColumn, prelude::*};
use leptos::{prelude::*, task::spawn_local};
use std::collections::{BTreeMap, BTreeSet};

/// The columns in which the user has saved changes, by table. It outlasts the tab, as changes that wait to be sent do.
const CHANGED: SessionKey<BTreeMap<String, BTreeSet<String>>> =
    SessionKey::new("changed columns", Lasting::Browser, BTreeMap::new);

fn update(open: Open, change: impl FnOnce(&mut BTreeSet<String>)) {
    let before = untrack(|| open.session.get(&CHANGED));
    let mut all = before.clone();
    change(all.entry(open.id.get_value()).or_default());
    if all != before {
        _ = open.session.set(&CHANGED, all);
    }
}

pub(super) fn note_changed(open: Open, changes: &GridChanges) {
    update(open, |columns| columns.extend(changes.cells.iter().map(|cell| cell.column.to_string())));
}

pub(super) fn forget(open: Open, column: &str) {
    update(open, |columns| _ = columns.remove(column));
}

fn deleted(open: Open) -> Vec<TableColumn> {
    open.columns.get().into_iter().filter(|column| column.is_deleted).collect()
}

fn restore(open: Open, column: &str) {
    let saving = open.table.read_value().restore_column(column);
    spawn_local(async move {
        let failure = saving.await.err().map(|error| format!("The column was not restored. {error}"));
        open.failure.try_set(failure);
    });
}

#[component]
pub(super) fn RestoreItems(open: Open) -> impl IntoView {
    let item = move |TableColumn { id, title, .. }| {
        view! { <MenuItem on_select=move || restore(open, &id)>{format!("Restore “{title}”")}</MenuItem> }
    };
    move || open.is_at_least(Role::Editor).then(|| deleted(open).into_iter().map(item).collect_view())
}

#[component]
pub(super) fn DeletedColumnNotices(open: Open) -> impl IntoView {
    let with_changes = Memo::new(move |_| {
        let mut columns = deleted(open);
        if columns.is_empty() {
            return columns;
        }
        let mut changed = open.session.get(&CHANGED).remove(&*open.id.read_value()).unwrap_or_default();
        let unsaved = open.grid.get().map(DataGrid::changes).unwrap_or_default();
        changed.extend(unsaved.cells.iter().map(|cell| cell.column.to_string()));
        columns.retain(|column| changed.contains(&column.id));
        columns
    });
    let notice = move |TableColumn { id, title, .. }| {
        let id = StoredValue::new(id);
        let is_dismissed = RwSignal::new(false);
        let dismiss = move |_| {
            is_dismissed.set(true);
            forget(open, &id.get_value());
        };
        view! {
            <Show when=move || !is_dismissed.get()>
                <div class="fw-notice fw-warning" role="alert">
                    <span>"The column “" {title.clone()} "” has been deleted, with changes of yours in it. They are kept, and come back if an editor restores it."</span>
                    <button class="fw-button" hidden=move || !open.is_at_least(Role::Editor) on:click=move |_| restore(open, &id.get_value())>"Restore it"</button>
                    <button class="fw-button" on:click=dismiss>"Leave it deleted"</button>
                </div>
            </Show>
        }
    };
    move || with_changes.get().into_iter().map(notice).collect_view()
}
