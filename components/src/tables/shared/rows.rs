//! An open table's rows in memory: its base under its overlay.

use crate::{
    browser::random_id,
    context::Lock,
    source::{Handles, Items, Stored},
    state::track_quietly,
    sync::{SyncError, pieces::Piece},
};
use formwork_core::{
    list::Lookup,
    path::Id,
    sync::{
        Replica,
        protocol::{Manifest, Mark},
    },
    table::Sheet,
};
use futures::channel::mpsc::UnboundedSender;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Held {
    pub sheet: Sheet,
    pub order: Handles,
    /// Why the next piece has not come.
    failure: Option<String>,
    /// During a failure, the rows that have not come. `order` then holds only the first, which shows the cause.
    pub missing: usize,
    /// The row of each saved edit since the table was opened.
    edited: Vec<u32>,
}

impl Held {
    /// A row's place in the order.
    fn place_of(&self, row: u32) -> Option<usize> {
        self.order.binary_search_by(|other| self.sheet.compare(*other, row)).ok()
    }

    fn reorder(&mut self) {
        let mut order = self.sheet.order();
        self.missing = 0;
        if self.failure.is_some() {
            order.retain(|row| {
                if self.sheet.has_loaded(*row) {
                    return true;
                }
                self.missing += 1;
                self.missing == 1
            });
        }
        self.order = Arc::new(order);
    }
}

pub(super) struct Open {
    pub id: String,
    pub manifest: Manifest,
    /// With one, its rows come as that snapshot's parts.
    pub snapshot: Option<Mark>,
    pub held: Lock<Held>,
    pub rows_changed: ArcTrigger,
    pub cells_changed: ArcTrigger,
    retry: UnboundedSender<()>,
}

impl Open {
    pub fn new(id: &str, manifest: Manifest, snapshot: Option<Mark>, retry: UnboundedSender<()>) -> Self {
        let sheet = if snapshot.is_some() { Sheet::of_snapshot(&manifest) } else { Sheet::new(&manifest) };
        Self {
            id: id.into(),
            held: Lock::new(Held { sheet, ..Held::default() }),
            manifest,
            snapshot,
            rows_changed: ArcTrigger::new(),
            cells_changed: ArcTrigger::new(),
            retry,
        }
    }

    pub fn take_in<'a>(
        &self,
        replica: &Replica,
        keys: impl IntoIterator<Item = &'a str>,
        mut has_other_rows: bool,
    ) {
        let mut held = self.held.get();
        let mut has_changed = false;
        for key in keys {
            has_other_rows |= held.sheet.set(key, &replica.fields(&self.id, key));
            let row = held.sheet.row_of(key);
            held.edited.extend(row);
            has_changed = true;
        }
        if has_other_rows {
            held.reorder();
        }
        drop(held);
        if has_other_rows {
            self.rows_changed.notify();
        }
        if has_changed {
            self.cells_changed.notify();
        }
    }

    pub fn place_of_key(&self, key: &str) -> Option<usize> {
        let held = self.held.get();
        held.place_of(held.sheet.row_of(key)?)
    }

    /// Takes the next piece, or why it has not come.
    pub fn receive(&self, piece: Result<Piece, SyncError>) {
        let mut held = self.held.get();
        let failure = piece.as_ref().err().map(ToString::to_string);
        let mut has_other_rows = held.failure != failure;
        held.failure = failure;
        match piece {
            Ok(Piece::Chunk(chunk)) => held.sheet.push(chunk),
            Ok(Piece::Part(part)) => has_other_rows |= held.sheet.push_part(part),
            Err(_) if has_other_rows => {}
            Err(_) => return,
        }
        if has_other_rows {
            held.reorder();
        }
        drop(held);
        self.rows_changed.notify();
    }
}

impl Stored for Open {
    fn handles(&self) -> Handles {
        self.held.get().order.clone()
    }

    fn has_all_loaded(&self) -> bool {
        self.held.get().sheet.is_whole()
    }

    fn index_of(&self, key: &Id) -> Option<usize> {
        self.place_of_key(key.as_str())
    }

    fn edits(&self) -> usize {
        track_quietly(&self.cells_changed);
        self.held.get().edited.len()
    }

    fn edited_since(&self, edits: usize) -> Vec<usize> {
        let held = self.held.get();
        held.edited.iter().skip(edits).filter_map(|row| held.place_of(*row)).collect()
    }

    fn key_above(&self, below: &Id, unsaved: &[Id]) -> Option<Id> {
        let unsaved = unsaved.iter().map(Id::as_str);
        self.held.get().sheet.key_above(below.as_str(), unsaved, &random_id()[..10]).map(Id::from)
    }

    fn show_unsaved(&self, keys: &[Id]) {
        let mut held = self.held.get();
        if held.sheet.show_unsaved(keys.iter().map(Id::as_str)) {
            held.reorder();
            drop(held);
            self.rows_changed.notify();
        }
    }

    fn is_unsaved(&self, index: usize) -> bool {
        let held = self.held.get();
        held.order.get(index).is_some_and(|row| held.sheet.is_unsaved(*row))
    }
}

impl Items<TableRow> for Arc<Open> {
    fn rows(&self) -> usize {
        track_quietly(&self.rows_changed);
        self.held.get().order.len()
    }

    fn is_complete(&self) -> bool {
        self.held.get().missing == 0
    }

    fn retry(&self) {
        _ = self.retry.unbounded_send(());
    }

    fn stored(&self) -> Option<&dyn Stored> {
        Some(&**self)
    }

    fn get(&self, index: usize) -> Lookup<TableRow> {
        let held = self.held.get();
        match held.order.get(index).filter(|row| held.sheet.has_loaded(**row)) {
            Some(row) => Lookup::Ready(TableRow(*row)),
            None => held.failure.clone().map_or(Lookup::Loading, Lookup::Failed),
        }
    }
}

/// A row of a [`SharedTable`](crate::SharedTable).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableRow(pub(super) u32);
