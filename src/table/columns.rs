//! Adding, renaming and deleting columns. Each is saved at once, and not with the cells.

use super::{Open, deleted_columns};
use crate::dialog::{Buttons, closing};
use formwork::{Id, Problem, Role, Saving, TableColumn, prelude::*, rule::length};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

const ADD_DIALOG: &str = "add column";
const RENAME_DIALOG: &str = "rename column";
const DELETE_DIALOG: &str = "delete column";

#[derive(Clone, Serialize, Deserialize)]
struct Titling {
    title: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct Nothing {}

/// The items for one column, in its own menu and in that of the toolbar.
#[component]
pub(super) fn ColumnItems(open: Open, #[prop(into)] column: Signal<Option<Id>>) -> impl IntoView {
    let show = move |dialog: &'static str| {
        let column = column.get_untracked().map(|id| id.to_string());
        open.chosen_column.set(column.unwrap_or_default());
        open.show_dialog(dialog);
    };
    let has_others = move || open.columns.read().iter().filter(|column| !column.is_deleted).count() > 1;
    view! {
        <Show when=move || open.is_at_least(Role::Editor)>
            <MenuItem on_select=move || show(ADD_DIALOG)>"Add column"</MenuItem>
            <MenuItem on_select=move || show(RENAME_DIALOG)>"Rename column"</MenuItem>
            <Show when=has_others><MenuItem on_select=move || show(DELETE_DIALOG)>"Delete column"</MenuItem></Show>
        </Show>
    }
}

#[component]
pub(super) fn ColumnDialogs(open: Open) -> impl IntoView {
    // Keyed by the column, so that a draft that outlasts a reload cannot land on another.
    let for_chosen = move |form: fn(Open, TableColumn) -> AnyView| {
        let id = open.chosen_column.get();
        let column = untrack(|| open.column(&id))?;
        Some(untrack(|| scoped(id, || form(open, column))))
    };
    view! {
        <Dialog id=ADD_DIALOG title="Add a column" actions=|| ()>{add_form(open)}</Dialog>
        <Dialog id=RENAME_DIALOG title="Rename the column" actions=|| ()>{move || for_chosen(rename_form)}</Dialog>
        <Dialog id=DELETE_DIALOG title="Delete the column" actions=|| ()>{move || for_chosen(delete_form)}</Dialog>
    }
}

fn add_form(open: Open) -> AnyView {
    title_form(open, None, "Add", move |title| open.table.read_value().add_column(title))
}

fn rename_form(open: Open, column: TableColumn) -> AnyView {
    let id = column.id.clone();
    title_form(open, Some(column), "Apply", move |title| open.table.read_value().rename_column(&id, title))
}

fn title_form(
    open: Open,
    column: Option<TableColumn>,
    ok: &'static str,
    save: impl Fn(&str) -> Saving + Send + Sync + 'static,
) -> AnyView {
    let value = Titling { title: column.as_ref().map(|column| column.title.clone()).unwrap_or_default() };
    let own_id = column.map(|column| column.id);
    let action = closing(move |Titling { title }| {
        let title = title.trim().to_owned();
        let has_it = |other: &TableColumn| {
            !other.is_deleted && other.title == title && Some(&other.id) != own_id.as_ref()
        };
        let is_taken = open.columns.read_untracked().iter().any(has_it);
        let saving = if is_taken { None } else { Some(save(&title)) };
        async move {
            let saving = saving.ok_or_else(|| Problem::new("title", "Another column has this title."))?;
            saving.await?;
            go_to(open, &title);
            Ok::<(), Error>(())
        }
    });
    let schema = Schema::new().require(["title"]).field("title", [length(..=200)]);
    view! { <Form id="titling" value schema action><TextBox id="title" label="Title"/><Buttons ok/></Form> }
        .into_any()
}

/// A new column is the last, and may be far out of view.
fn go_to(open: Open, title: &str) {
    let columns = open.columns.try_get_untracked().unwrap_or_default();
    let column = columns.iter().rfind(|column| !column.is_deleted && column.title == title);
    if let Some((column, grid)) = column.zip(open.grid.try_get_untracked().flatten()) {
        grid.go_to_column(&column.id);
    }
}

fn delete_form(open: Open, column: TableColumn) -> AnyView {
    let TableColumn { id, title, .. } = column;
    let action = closing(move |Nothing {}| {
        deleted_columns::forget(open, &id);
        open.table.read_value().delete_column(&id)
    });
    view! {
        <p>"“" {title} "” will be gone for all members. Its cells are kept, and the menu Columns can restore it."</p>
        <Form id="deleting" value=Nothing {} action><Buttons ok="Delete"/></Form>
    }
    .into_any()
}
