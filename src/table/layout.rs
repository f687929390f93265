//! How a table's columns first look, and where the user's changes to that are kept.

use formwork::{Bind, GridLayout, OpenGroups, SharedTable, TableRow, prelude::*};
use leptos::prelude::*;
use std::collections::BTreeMap;

const LAYOUTS: SessionKey<BTreeMap<String, GridLayout>> =
    SessionKey::new("layouts", Lasting::Browser, BTreeMap::new);

/// The columns and their totals are the same in all tabs. A sort, a filter or a grouping belongs to the task at hand, and so to the tab.
pub fn remembered(table: String) -> Bind<GridLayout> {
    let session = use_session();
    let typed = use_state("view", <(Vec<_>, BTreeMap<_, _>)>::default).control();
    let picked = use_state("picked", Vec::new).control();
    let group = use_state("group", Vec::new).control();
    let open = use_state("open groups", OpenGroups::default).control();
    let own = table.clone();
    let get = move || {
        let mut layout = session.get(&LAYOUTS).remove(&own).unwrap_or_default();
        (layout.sort, layout.filters) = typed.get();
        layout.picked = picked.get();
        layout.group = group.get();
        layout.open = open.get();
        layout
    };
    Bind::new(get, move |mut layout| {
        typed.set((std::mem::take(&mut layout.sort), std::mem::take(&mut layout.filters)));
        picked.set(std::mem::take(&mut layout.picked));
        group.set(std::mem::take(&mut layout.group));
        open.set(std::mem::take(&mut layout.open));
        let mut all = untrack(|| session.get(&LAYOUTS));
        all.insert(table.clone(), layout);
        _ = session.set(&LAYOUTS, all);
    })
}

/// Each is wide enough for its title and for most of its first cells.
pub fn columns(table: &SharedTable) -> Vec<Column<TableRow>> {
    let source = table.source();
    let rows: Vec<TableRow> = untrack(|| (0..100).map_while(|row| source.get(row)).collect());
    let width = |column: usize, title: &str| {
        let mut lengths: Vec<usize> =
            rows.iter().map(|row| table.cell(*row, column).chars().count()).collect();
        lengths.sort_unstable();
        let letters =
            lengths.get(lengths.len() * 19 / 20).copied().unwrap_or(0).max(title.chars().count() + 4);
        (letters as u32 * 17 / 2 + 24).clamp(112, 360)
    };
    let columns = table.columns().into_iter().zip(table.titles()).enumerate();
    untrack(|| columns.map(|(place, (column, (_, title)))| column.width(width(place, title))).collect())
}
