//! Choosing the columns in which duplicates are marked, and saying how many there are.

use super::Open;
use crate::{
    dialog::{Buttons, closing},
    master::counted,
};
use formwork::{CellMark, prelude::*};
use leptos::prelude::*;
use std::{collections::BTreeMap, convert::Infallible};

pub(super) const DIALOG: &str = "duplicates";

/// Whether each column is ticked, by its id.
type Ticks = BTreeMap<String, bool>;

#[component]
pub(super) fn DuplicatesDialog(open: Open) -> impl IntoView {
    let form = move || {
        let mut columns = open.columns.get();
        columns.retain(|column| !column.is_deleted);
        let mut ticked = untrack(|| open.duplicates_in.get());
        if ticked.is_empty() {
            ticked.extend(untrack(|| open.grid.get()?.current_column()).map(|id| id.to_string()));
        }
        let value: Ticks =
            columns.iter().map(|column| (column.id.clone(), ticked.contains(&column.id))).collect();
        let action = closing(move |ticks: Ticks| {
            open.duplicates_in
                .set(ticks.into_iter().filter(|(_, is_ticked)| *is_ticked).map(|(id, _)| id).collect());
            async { Ok::<(), Infallible>(()) }
        });
        view! {
            <p class="muted">"Rows are marked if they are the same in all the ticked columns. Capitals, and spaces around a text, do not count."</p>
            <Form id="columns" value action>
                <div class="choices">{columns.into_iter().map(|column| view! { <CheckBox id=column.id label=column.title/> }).collect_view()}</div>
                <Buttons ok="Mark"/>
            </Form>
        }
    };
    view! { <Dialog id=DIALOG title="Mark duplicates" actions=|| ()>{form}</Dialog> }
}

#[component]
pub(super) fn DuplicatesBar(open: Open) -> impl IntoView {
    let titles = Memo::new(move |_| {
        let chosen = open.duplicates_in.get();
        let columns =
            open.columns.get().into_iter().filter(|column| !column.is_deleted && chosen.contains(&column.id));
        columns.map(|column| column.title).collect::<Vec<_>>()
    });
    let count = Memo::new(move |_| open.grid.get()?.count_duplicates());
    let text = move || {
        let titles = titles.read().join(", ");
        match count.get() {
            None => format!("Looking for duplicates in {titles}…"),
            Some(0) => format!("No duplicates in {titles}"),
            Some(rows) => format!("{} with duplicates in {titles}", counted(rows, "row")),
        }
    };
    let go_on = move |_| {
        if let Some(grid) = open.grid.get() {
            grid.go_to_mark(Some(CellMark::Duplicate), false);
        }
    };
    view! {
        <Show when=move || !titles.read().is_empty()>
            <div class="duplicates">
                <span role="status">{text}</span>
                <button class="fw-button" disabled=move || count.get().unwrap_or(0) == 0 on:click=go_on>"Go to one"</button>
                <button class="fw-button" on:click=move |_| open.duplicates_in.set(Vec::new())>"Unmark"</button>
            </div>
        </Show>
    }
}
