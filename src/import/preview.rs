//! The start of a table that has been read, and is not stored yet.

use crate::master::counted;
use formwork::Table;
use leptos::prelude::*;
use std::sync::Arc;

const ROWS: usize = 10;

#[component]
pub fn Preview(table: Arc<Table>) -> impl IntoView {
    let columns = table.titles().len();
    let row = |row| view! { <tr>{(0..columns).map(|column| view! { <td>{table.cell(row, column).to_owned()}</td> }).collect_view()}</tr> };
    let rest = if table.rows() > ROWS { format!(". These are the first {ROWS}.") } else { ".".into() };
    view! {
        <p class="muted" role="status">{format!("{} and {}{rest}", counted(columns, "column"), counted(table.rows(), "row"))}</p>
        <div class="preview" tabindex="0" role="region" aria-label="Preview">
            <table>
                <thead><tr>{table.titles().iter().map(|title| view! { <th>{title.clone()}</th> }).collect_view()}</tr></thead>
                <tbody>{(0..table.rows().min(ROWS)).map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}
