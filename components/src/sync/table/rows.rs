//! An open table's rows in memory: its base under its overlay.

use super::TableRow;
use crate::{lock::Lock, source::Items, state::track_quietly, sync::SyncError};
use formwork_core::{
    list::Lookup,
    sync::{Replica, protocol::Manifest},
    table::{Chunk, Sheet},
};
use futures::channel::mpsc::UnboundedSender;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Held {
    pub sheet: Sheet,
    pub order: Arc<[u32]>,
    /// Why the next chunk has not come.
    failure: Option<String>,
    /// During a failure, the rows that have not come. `order` then holds only the first, which shows the cause.
    pub missing: usize,
}

impl Held {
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
        self.order = order.into();
    }
}

pub(super) struct Open {
    pub id: String,
    pub manifest: Manifest,
    pub held: Lock<Held>,
    pub rows_changed: ArcTrigger,
    pub cells_changed: ArcTrigger,
    retry: UnboundedSender<()>,
}

impl Open {
    pub fn new(id: &str, manifest: Manifest, retry: UnboundedSender<()>) -> Self {
        Self {
            id: id.into(),
            held: Lock::new(Held { sheet: Sheet::new(&manifest), ..Held::default() }),
            manifest,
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

    /// Takes the next chunk, or why it has not come.
    pub fn receive(&self, chunk: Result<Chunk, SyncError>) {
        let mut held = self.held.get();
        let failure = chunk.as_ref().err().map(ToString::to_string);
        let is_news = held.failure != failure;
        held.failure = failure;
        match chunk {
            Ok(chunk) => held.sheet.push(chunk),
            Err(_) if is_news => {}
            Err(_) => return,
        }
        if is_news {
            held.reorder();
        }
        drop(held);
        self.rows_changed.notify();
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

    fn handles(&self) -> Option<Arc<[u32]>> {
        Some(self.held.get().order.clone())
    }

    fn get(&self, index: usize) -> Lookup<TableRow> {
        let held = self.held.get();
        match held.order.get(index).filter(|row| held.sheet.has_loaded(**row)) {
            Some(row) => Lookup::Ready(TableRow(*row)),
            None => held.failure.clone().map_or(Lookup::Loading, Lookup::Failed),
        }
    }
}
