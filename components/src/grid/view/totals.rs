//! The row of totals, which stays in view below the others.

use super::figures;
use crate::{grid::state::controller::Grid, markup::live};
use formwork_core::query::GroupTree;
use leptos::prelude::*;

/// Tracked.
pub fn has_totals(grid: Grid) -> bool {
    let summary = grid.rows.get().and_then(|rows| rows.summarized.summary().cloned());
    summary.is_some_and(|summary| summary.tally.read_untracked().measures().len() > 0)
}

pub fn view(grid: Grid) -> AnyView {
    let is_there = Memo::new(move |_| has_totals(grid));
    let row = move || {
        let index = live::attribute(move || Some((grid.rows.count() + 2).to_string()));
        let places = move || grid.surface.window().places(None);
        view! {
            <div role="row" aria-rowindex=index aria-label=grid.culture.text("Totals") data-totals="">
                <For each=places key=|place| *place children=move |place| cell(grid, place)/>
            </div>
        }
    };
    live::view(move || is_there.get().then(|| row().into_any())).into_any()
}

fn cell(grid: Grid, place: usize) -> impl IntoView {
    let total = Memo::new(move |_| {
        let rows = grid.rows.get()?;
        figures::total(rows.summarized.summary()?, GroupTree::ALL, &grid.layout.at(place)?, grid.culture)
    });
    view! {
        <div
            role="gridcell"
            aria-colindex=place + 1
            aria-readonly="true"
            data-total=live::flag(move || total.read().is_some())
            data-frozen=live::flag(move || place < grid.surface.window().frozen)
            title=live::attribute(move || Some(total.get()?.title))
            style=move || grid.surface.position_at(place)
        >
            <small>{live::text(move || Some(total.get()?.name + " "))}</small>
            <span>{live::text(move || Some(total.get()?.value))}</span>
        </div>
    }
}
