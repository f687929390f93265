//! The yardstick's grid page: `?rows=N`. With `&remote=yes` the rows come from a `QuerySource`, for its memory.

#[path = "../../query.rs"]
mod query;

use formwork::{Column, DataGrid, PageOf, QuerySource, Source};
use leptos::prelude::*;

fn source(rows: usize) -> Source<usize> {
    match query::setting("remote") {
        Some(_) => {
            QuerySource::new(100, move |request| async move { Ok(PageOf::new(request.range).of_total(rows)) })
                .into()
        }
        None => Source::from_fn(move || rows, |row| row),
    }
}

fn column(place: usize) -> Column<usize> {
    Column::new(place, format!("Column {place}"), move |row| format!("{row}:{place}")).width(120)
}

fn main() {
    mount_to_body(|| {
        let source = source(query::rows());
        let columns = (0..50).map(column).collect();
        view! { <DataGrid id="cells" label="Cells" source key=|row| *row columns attr:class="scroller"/> }
    });
}
