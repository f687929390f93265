//! The grid, with the details beside it and the bars below it.

use super::{GRID, Open, columns::ColumnItems, duplicates::DuplicatesBar, layout, waiting};
use formwork::{FilterBar, Id, RangeTotals, Role, RowDetails, prelude::*};
use leptos::prelude::*;
use std::{
    sync::atomic::{AtomicBool, Ordering},
    time::Duration,
};

/// The first one waits for a task of its own. The browser compiles the code meanwhile, so the whole page would block it too long.
#[component]
pub(super) fn Sheet(open: Open, has_details: State<bool>) -> impl IntoView {
    static HAS_RUN: AtomicBool = AtomicBool::new(false);
    let is_due = RwSignal::new(HAS_RUN.swap(true, Ordering::Relaxed));
    if !is_due.get_untracked() {
        set_timeout(move || _ = is_due.try_set(true), Duration::ZERO);
    }
    view! { <Show when=move || is_due.get() fallback=waiting><Cells open has_details/></Show> }
}

#[component]
fn Cells(open: Open, has_details: State<bool>) -> impl IntoView {
    let collections = use_collections();
    let table = open.table.get_value();
    let source = table.source();
    let changing_columns = layout::columns(table.clone(), open.columns);
    let column_menu = move |column: Id| view! { <ColumnItems open column=Some(column)/> }.into_any();
    let duplicates =
        Signal::derive(move || open.duplicates_in.get().into_iter().map(Id::from).collect::<Vec<_>>());
    let layout = layout::remembered(open.id.get_value());
    let conflicts = Memo::new(move |_| {
        let own = collections.conflicts().into_iter().filter(|conflict| open.has_conflict(conflict));
        own.map(|conflict| (conflict.record.into(), conflict.field.into())).collect()
    });
    let details = move || {
        let grid = open.grid.get().filter(|_| has_details.get())?;
        Some(untrack(
            || view! { <section class="details" aria-label="Details"><h2>"Current row"</h2><RowDetails grid/></section> },
        ))
    };
    view! {
        <div class="sheet">
            <DataGrid
                id=GRID
                label=move || open.name()
                source
                key=move |row| table.key(row)
                changing_columns
                column_menu
                duplicates
                layout
                conflicts
                numbered=true
                add_and_delete=true
                read_only=Signal::derive(move || !open.is_at_least(Role::Contributor))
            />
            {details}
        </div>
        // Below the grid, so that no cell moves when they come or go.
        <div class="below-sheet"><FilterBar grid=GRID/> <DuplicatesBar open/> <RangeTotals grid=GRID/></div>
    }
}
