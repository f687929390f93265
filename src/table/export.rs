//! A table as a file.

use formwork::{CellEdit, SharedTable, write_csv};
use gloo::{
    file::{Blob, ObjectUrl},
    timers::callback::Timeout,
};
use leptos::{html, prelude::*};
use std::collections::HashMap;

/// Downloads the table as the person sees it, with their unsaved edits.
pub fn download(name: &str, table: &SharedTable, edits: &[CellEdit]) {
    let place = |edit: &CellEdit| {
        Some((
            edit.row.as_str().parse().ok()?,
            table.columns().position(|(id, _)| id == edit.column.as_str())?,
        ))
    };
    let unsaved: HashMap<(usize, usize), &String> =
        edits.iter().filter_map(|edit| Some((place(edit)?, &edit.text))).collect();
    let cell = |row, column| {
        unsaved.get(&(row, column)).map_or_else(|| table.cell(row, column), |text| (*text).clone())
    };
    let titles: Vec<String> = table.columns().map(|(_, title)| title.into()).collect();
    let rows =
        (0..table.rows()).map(|row| (0..table.columns().len()).map(|column| cell(row, column)).collect());
    let bytes = write_csv(std::iter::once(titles).chain(rows));

    let url = ObjectUrl::from(Blob::new_with_options(&bytes[..], Some("text/csv")));
    let link = NodeRef::<html::A>::new();
    let _built = html::a().href(url.to_string()).download(format!("{name}.csv")).node_ref(link).build();
    link.get_untracked().inspect(|link| link.click());
    // The browser may ask where to save before it reads the file.
    Timeout::new(600_000, move || drop(url)).forget();
}
