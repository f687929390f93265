//! The page that shows and edits a table.

mod export;
mod history;
mod share;
mod toolbar;

use crate::master::{HEADING, TOOLBAR, counted};

use formwork::{Column, Conflict, SharedTable, SyncError, SyncStatus, prelude::*};
use leptos::prelude::*;
use toolbar::Toolbar;

const GRID: &str = "cells";

#[component]
pub fn TablePage(id: String) -> impl IntoView {
    let (collections, opened) = (use_collections(), RwSignal::new(None::<Result<SharedTable, SyncError>>));
    // A table that could not be opened is tried again whenever the server is back or has news.
    let news = Memo::new(move |_| (collections.status() == SyncStatus::Offline, collections.list().len()));
    let is_open = move || opened.try_with_untracked(|opened| matches!(opened, Some(Ok(_)))) != Some(false);
    Effect::new(move || {
        news.track();
        let id = id.clone();
        leptos::task::spawn_local_scoped_with_cancellation(async move {
            if !is_open() {
                opened.try_set(Some(collections.open_table(&id).await));
            }
        });
    });
    let info = move || collections.info(opened.get()?.ok()?.id());
    let (title, has_gone) =
        (move || info().map_or("Table".into(), |info| info.name), Memo::new(move |_| info().is_none()));
    let body = move || match opened.get() {
        None => Ok(view! { <p class="waiting muted" role="status">"Opening the table…"</p> }.into_any()),
        Some(Ok(_)) if has_gone.get() => Err(SyncError::NotFound),
        Some(opened) => opened.map(|table| untrack(|| view! { <OpenTable table/> }.into_any())),
    };
    view! {
        <Page title>
            <Content region=HEADING>
                <h1>{title}</h1>
                <span class="muted">{move || opened.get().and_then(Result::ok).map(|table| counted(table.rows(), "row"))}</span>
            </Content>
            {body}
        </Page>
    }
}

#[component]
fn OpenTable(table: SharedTable) -> impl IntoView {
    let (rows, failure) = (table.rows(), RwSignal::new(None::<String>));
    let column = |(place, (id, title)): (usize, (&str, &str))| {
        let width = width_of(&table, place, title);
        let table = table.clone();
        Column::new(id, title, move |row: &usize| table.cell(*row, place)).width(width)
    };
    let columns = table.columns().enumerate().map(column).collect();
    let (id, table, collections) =
        (StoredValue::new(table.id().to_owned()), StoredValue::new(table), use_collections());
    let info = Memo::new(move |_| collections.info(&id.read_value()));
    let label = move || info.get().map(|info| info.name).unwrap_or_default();
    // Rows are numbered as in the grid, where the titles are row 1.
    let place = Callback::new(move |(record, field): (String, String)| {
        let title =
            table.read_value().columns().find(|(id, _)| *id == field).map(|(_, title)| format!(", {title}"));
        record.parse().map_or_else(
            |_| format!("The table's {field}"),
            |row: usize| format!("Row {}{}", row + 2, title.unwrap_or_default()),
        )
    });
    let is_on_server = move || info.read().as_ref().is_some_and(|info| info.is_on_server);
    view! {
        <Content region=TOOLBAR>
            <Toolbar table failure/>
            <Show when=is_on_server>
                <share::ShareDialog table=id/>
                <history::HistoryDialog table=id place/>
                <history::HistoryDialog table=id place proposals=true/>
            </Show>
        </Content>
        {move || failure.get().map(|why| view! { <p class="fw-notice fw-warning" role="alert">{why}</p> })}
        <ConflictList filter=move |it: &Conflict| it.collection == *id.read_value() place=move |it: &Conflict| place.run((it.record.clone(), it.field.clone()))/>
        <DataGrid id=GRID label source=Source::from_fn(move || rows, |row| row) key=|row| *row columns numbered=true/>
    }
}

/// Wide enough for the title and for most of the first cells.
fn width_of(table: &SharedTable, column: usize, title: &str) -> f64 {
    let mut lengths: Vec<usize> =
        (0..table.rows().min(200)).map(|row| table.cell(row, column).chars().count()).collect();
    lengths.sort_unstable();
    let letters = lengths.get(lengths.len() * 19 / 20).copied().unwrap_or(0).max(title.chars().count() + 2);
    (letters as f64 * 8.5 + 24.0).clamp(112.0, 360.0)
}
