//! The page that shows and edits a table.

mod attention;
mod export;
mod toolbar;

use crate::master::{HEADING, TOOLBAR, counted};
use attention::Attention;
use formwork::{Column, SharedTable, SyncError, SyncStatus, prelude::*, use_collections};
use leptos::prelude::*;
use toolbar::Toolbar;

const GRID: &str = "cells";

#[component]
pub fn TablePage(id: String) -> impl IntoView {
    let (collections, opened) = (use_collections(), RwSignal::new(None::<Result<SharedTable, SyncError>>));
    // A table that could not be opened is tried again whenever the server is back or has news.
    let news = Memo::new(move |_| (collections.status() == SyncStatus::Offline, collections.tables().len()));
    let is_open = move || opened.try_with_untracked(|opened| matches!(opened, Some(Ok(_)))) != Some(false);
    Effect::new(move || {
        news.track();
        let id = id.clone();
        leptos::task::spawn_local_scoped_with_cancellation(async move {
            if !is_open() {
                opened.try_set(Some(collections.open(&id).await));
            }
        });
    });
    let title =
        move || opened.get().and_then(Result::ok).map_or("Table".into(), |table| table.name().to_owned());
    let body = move || match opened.get() {
        None => Ok(view! { <p class="waiting muted" role="status">"Opening the table…"</p> }.into_any()),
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
    let (label, table) = (table.name().to_owned(), StoredValue::new(table));
    view! {
        <Content region=TOOLBAR><Toolbar table failure/></Content>
        {move || failure.get().map(|why| view! { <p class="fw-notice fw-warning" role="alert">{why}</p> })}
        <Attention table failure/>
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
