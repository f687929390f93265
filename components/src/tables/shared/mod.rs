//! An open table, as a grid's source and columns.

mod columns;
mod load;
mod rows;

pub use columns::ColumnRules;
pub use rows::TableRow;

use crate::{
    grid::GridChanges,
    source::{Items, Source},
    state::track_quietly,
    sync::{Collections, Saving},
};
use formwork_core::{
    list::Lookup,
    path::Id,
    sync::protocol::{Edit, LIVE},
    table::cell_text,
};
use futures::{channel::mpsc::unbounded, future::abortable};
use leptos::prelude::*;
use rows::Open;
use serde_json::Value;
use std::sync::Arc;

/// A table with all saved changes, from this browser and from others. Get it with [`Collections::table`].
#[derive(Clone)]
pub struct SharedTable {
    collections: Collections,
    open: Arc<Open>,
}

impl Collections {
    /// Opens a table that this browser knows of, for as long as the current owner lives.
    ///
    /// Its first rows show while the rest is read or fetched. What is fetched is kept.
    pub fn table(self, id: &str) -> Option<SharedTable> {
        let local = self.local().ok()?;
        let manifest = local.replica.borrow().collections().get(id)?.manifest.clone();
        let (retry, retries) = unbounded();
        let snapshot = local.replica.borrow().snapshot(id);
        let open = Arc::new(Open::new(id, manifest, snapshot, retry));
        open.take_in(&local.replica.borrow(), local.replica.borrow().records(id), true);
        let table = SharedTable { collections: self, open };
        let own = table.clone();
        local.listeners.add(Arc::new(move |touched, _| {
            let keys = touched
                .iter()
                .filter(|(collection, _)| *collection == own.open.id)
                .map(|(_, key)| key.as_str());
            self.read(|replica| own.open.take_in(replica, keys, false));
        }));
        let (loading, abort) = abortable(table.clone().load(local, retries));
        wasm_bindgen_futures::spawn_local(async move { _ = loading.await });
        on_cleanup(move || abort.abort());
        Some(table)
    }
}

impl SharedTable {
    /// The collection's id.
    pub fn id(&self) -> &str {
        &self.open.id
    }

    /// Each column's id and title, as the table was made. [`all_columns`](Self::all_columns) follows changes.
    pub fn titles(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.open.manifest.fields.iter().map(|field| (field.id.as_str(), field.title.as_str()))
    }

    /// The rows, for a grid. A change to a cell is no change to this, so a sorted grid does not sort again for it.
    pub fn source(&self) -> Source<TableRow> {
        Source::new(self.open.clone())
    }

    /// Whether its first rows are still on their way, with no failure so far. Reactive.
    pub fn is_opening(&self) -> bool {
        self.open.rows() > 0 && matches!(self.open.get(0), Lookup::Loading)
    }

    /// How many rows could be neither read nor fetched. Reactive.
    ///
    /// In the [`source`](Self::source) one row stands for all of them and gives the cause, and the total is unknown.
    pub fn missing_rows(&self) -> usize {
        track_quietly(&self.open.rows_changed);
        self.open.held.get().missing
    }

    /// A row's record's key.
    pub fn key(&self, row: &TableRow) -> Id {
        self.open.held.get().sheet.key_of(row.0).into()
    }

    /// The place from 0 of the row with a key, if it exists. Reactive.
    pub fn index_of(&self, key: &str) -> Option<usize> {
        track_quietly(&self.open.rows_changed);
        self.open.place_of_key(key)
    }

    /// A cell's saved text, by its column's place among the [`titles`](Self::titles). Reactive.
    pub fn cell(&self, row: TableRow, column: usize) -> String {
        self.open.manifest.fields.get(column).map(|field| self.text(row, &field.id)).unwrap_or_default()
    }

    /// A cell's saved text, by its column's id. Reactive.
    pub fn text(&self, row: TableRow, column: &str) -> String {
        track_quietly(&self.open.cells_changed);
        let sheet = &mut self.open.held.get().sheet;
        sheet.slot(column).map(|slot| sheet.cell(row.0, slot).into()).unwrap_or_default()
    }

    /// Saves a grid's changes in this browser, all or none. They are sent as soon as they can be.
    pub fn save(&self, changes: &GridChanges) -> Saving {
        let open = self.open.clone();
        let changes = changes.clone();
        self.collections.save(self.id(), move |replica| {
            let id = &open.id;
            let held = open.held.get();
            let added =
                changes.added.iter().map(|key| Edit::new(key.as_str(), LIVE, Value::Null, true.into()));
            let cells = changes.cells.iter().map(|it| {
                let key = it.row.as_str();
                let field = it.column.as_str();
                // A cell shows other values than text too, such as the null that a revert leaves.
                let stored = replica.value(id, key, field).or_else(|| held.sheet.folded_value(key, field));
                let shown = stored.filter(|value| cell_text(value) == it.was).cloned();
                Edit::new(
                    key,
                    field,
                    shown.unwrap_or_else(|| it.was.as_str().into()),
                    it.text.as_str().into(),
                )
            });
            let mut edits: Vec<Edit> = added
                .chain(cells)
                .chain(changes.deleted.iter().map(|key| replica.deletion(id, key.as_str())))
                .collect();
            // A new row's rules are asked about all its cells together.
            edits.sort_by(|a, b| a.record.cmp(&b.record));
            Ok(edits)
        })
    }
}
