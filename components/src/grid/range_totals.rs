//! The sum and the count of a grid's selected cells.

use super::{
    filter_bar::with_grid,
    state::{controller::Grid, signals::change, task::Task},
    view::figures,
    work::range_sum::{RangeSum, range_sum},
};
use crate::markup::live;
use formwork_core::{path::Locator, query::Aggregate};
use leptos::prelude::*;

/// Says how many cells of a grid's selected range are not empty, and what its numbers add up to, with unsaved edits.
///
/// It is empty for a single cell, and while some of the rows are not loaded. It always takes a line, so that no cell moves under a drag.
///
/// ```
/// # use {formwork::{prelude::*, RangeTotals}, leptos::prelude::*};
/// # fn page(source: Source<String>, columns: Vec<Column<String>>) -> impl IntoView {
/// view! {
///     <DataGrid id="prices" label="Prices" source key=String::clone columns/>
///     <RangeTotals grid="prices"/>
/// }
/// # }
/// ```
#[component]
pub fn RangeTotals(
    /// The way to the grid, such as its id.
    #[prop(into)]
    grid: Locator,
) -> impl IntoView {
    view! { <div class="fw-range-totals" role="status">{with_grid(grid, content)}</div> }
}

fn content(grid: Grid) -> AnyView {
    let found = RwSignal::new(None::<RangeSum>);
    let range = Memo::new(move |_| Some(grid.place().cells).filter(|cells| !cells.is_single()));
    let task = Task::new();
    Effect::new(move || {
        task.cancel();
        change(found, None);
        let Some(cells) = range.get() else { return };
        let Some(rows) = grid.rows.get() else { return };
        rows.data.edits();
        grid.drafts.read(|draft| draft.count());
        grid.layout.columns();
        task.start(async move { _ = change(found, range_sum(grid, cells).await) });
    });
    let text = move || {
        let RangeSum { filled, sum } = found.get()?;
        let culture = grid.culture;
        let count =
            format!("{} {}", figures::name_of(Aggregate::Count, culture), culture.number(filled as f64));
        let Some((sum, kind)) = sum else { return Some(count) };
        let sum = figures::written(&sum, Some(&kind), culture);
        Some(format!("{} {sum} · {count}", figures::name_of(Aggregate::Sum, culture)))
    };
    live::text(text).into_any()
}
