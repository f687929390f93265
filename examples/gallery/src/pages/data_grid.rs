//! Arrows move, and typing edits. Enter or F2 amends a cell, and Escape takes the edit back.

use formwork::Column;
use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let scope = use_scope();
    let grid = move || scope.find::<DataGrid>("stock").and_then(|grid| grid.with(|grid| *grid)).ok();
    let columns = vec![
        Column::new("number", "Number", |n: &usize| n.to_string()).read_only(),
        Column::new("product", "Product", |n: &usize| format!("Part {n}")).width(240.0),
        Column::new("count", "In stock", |n: &usize| (n * 37 % 251).to_string()),
    ];
    view! {
        <button on:click=move |_| _ = grid().map(DataGrid::discard)>"Discard"</button>
        "Unsaved cells: " {move || grid().map(|grid| grid.edits().len())}
        <DataGrid id="stock" label="Stock" source=Source::from_fn(|| 1_000_000, |n| n + 1) key=|n| *n columns/>
    }
}
