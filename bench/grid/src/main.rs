//! The yardstick's grid page: `?rows=N`.

#[path = "../../query.rs"]
mod query;

use formwork::{Column, DataGrid, Source};
use leptos::prelude::*;

fn main() {
    let rows = query::rows();
    mount_to_body(move || {
        let column = |place: usize| {
            Column::new(place, format!("Column {place}"), move |row: &usize| format!("{row}:{place}"))
                .width(120)
        };
        let (source, columns) = (Source::from_fn(move || rows, |row| row), (0..50).map(column).collect());
        view! { <DataGrid id="cells" label="Cells" source key=|row| *row columns attr:class="scroller"/> }
    });
}
