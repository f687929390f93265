//! How a table's columns first look, and where the user's changes to that are kept.

use formwork::{Bind, GridLayout, OpenGroups, SharedTable, TableColumn, TableRow, prelude::*};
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

/// Each is wide enough for its title, and for most of its first cells as they were when it first showed.
pub fn columns(table: SharedTable, all: Memo<Vec<TableColumn>>) -> Callback<(), Vec<Column<TableRow>>> {
    let letters = StoredValue::new(BTreeMap::<String, usize>::new());
    let column = move |column: &TableColumn| {
        let usual = *letters
            .write_value()
            .entry(column.id.clone())
            .or_insert_with(|| usual_letters(&table, &column.id));
        let letters = usual.max(column.title.chars().count() + 4).min(100);
        table.column(column).width((letters as u32 * 17 / 2 + 24).clamp(112, 360))
    };
    Callback::new(move |()| {
        let all = all.get();
        untrack(|| all.iter().filter(|it| !it.is_deleted).map(&column).collect())
    })
}

fn usual_letters(table: &SharedTable, column: &str) -> usize {
    let source = table.source();
    let rows = (0..100).map_while(|row| source.get(row));
    let mut lengths: Vec<usize> = rows.map(|row| table.text(row, column).chars().count()).collect();
    lengths.sort_unstable();
    lengths.get(lengths.len() * 19 / 20).copied().unwrap_or(0)
}
