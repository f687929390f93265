//! A million rows to edit, sort, filter and group, with an editor for each kind of column and one of its own.

use formwork::{DateOrder, GridCell, RangeTotals, prelude::*, rule::*};
use leptos::prelude::*;

fn stars(_: Signal<usize>, cell: GridCell) -> impl IntoView {
    move || "★".repeat(cell.text().parse().unwrap_or(0).min(5))
}

fn slider(_: Signal<usize>, cell: GridCell) -> impl IntoView {
    view! { <input type="range" max="5" aria-label="Rating" value=cell.text() on:input:target=move |event| cell.set(&event.target().value())/> }
}

pub fn view() -> impl IntoView {
    let scope = use_scope();
    let grid = move || scope.find::<DataGrid>("stock").and_then(|grid| grid.with(|grid| *grid)).ok();
    let stores = ["Leeds", "Malmö", "Turin"];
    let columns = vec![
        Column::new("number", "Number", |n: &usize| n.to_string())
            .kind(Kind::Number('.'))
            .width(110)
            .read_only(),
        Column::new("product", "Product", |n: &usize| format!("Part {n}")).rules(vec![required()]),
        Column::new("count", "In stock", |n: &usize| (n * 37 % 251).to_string())
            .kind(Kind::Number('.'))
            .rules(vec![range(0..=999)]),
        Column::new("store", "Store", move |n: &usize| stores[n % 3].into())
            .kind(Kind::Choice(stores.map(String::from).into())),
        Column::new("counted", "Counted", |n: &usize| format!("2026-{:02}-15", n % 12 + 1))
            .kind(Kind::Date(DateOrder::YearFirst)),
        Column::new("reorder", "Reorder", |n: &usize| n.is_multiple_of(7).to_string()).kind(Kind::Tick),
        Column::new("rating", "Rating", |n: &usize| (n % 6).to_string()).template(stars).editor(slider),
    ];
    view! {
        <button on:click=move |_| { if let Some(grid) = grid() { grid.discard(); } }>"Discard"</button>
        "Unsaved changes: " {move || grid().map(DataGrid::count_changes)}
        <DataGrid id="stock" label="Stock" source=Source::from_fn(|| 1_000_000, |n| n + 1) key=|n| *n columns frozen=1 add_and_delete=true/>
        <RangeTotals grid="stock"/>
    }
}
