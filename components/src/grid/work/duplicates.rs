//! Finds the duplicates among all rows, in short slices, and again after each change.

use super::reading::{Reading, Sink, wait_for_rows};
use crate::grid::state::{
    controller::Grid,
    duplicates::{Duplicates, Fingerprint},
    signals::{change, read},
    task::Task,
};
use formwork_core::path::Id;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// How long typing must pause before all rows are read again.
const PAUSE_MS: u32 = 200;

#[derive(Default)]
struct Counting {
    row: Fingerprint,
    counts: FxHashMap<u64, u32>,
}

impl Sink for Counting {
    fn cell(&mut self, text: &str) {
        self.row.add(text);
    }

    fn end_row(&mut self) {
        if let Some(fingerprint) = std::mem::take(&mut self.row).finish() {
            *self.counts.entry(fingerprint).or_default() += 1;
        }
    }
}

/// Until the current owner is cleaned up.
pub fn follow_duplicates(grid: Grid, chosen: Signal<Vec<Id>>) {
    let task = Task::new();
    Effect::new(move || {
        task.cancel();
        let chosen = read(chosen, Clone::clone);
        let declared = grid.layout.columns();
        let with_text = declared.iter().enumerate().filter(|(_, column)| column.kind().is_some());
        let columns: Vec<(usize, Id)> = with_text
            .map(|(at, column)| (at, column.id.clone()))
            .filter(|(_, id)| chosen.contains(id))
            .collect();
        if grid.shown.duplicates.read_untracked().as_ref().is_some_and(|shown| shown.columns != columns) {
            change(grid.shown.duplicates, None);
        }
        if columns.is_empty() || grid.rows.is_remote() {
            return;
        }
        let Some(rows) = grid.rows.get() else { return };
        rows.data.edits();
        grid.drafts.read(|draft| draft.count());
        task.start(async move {
            TimeoutFuture::new(PAUSE_MS).await;
            let _loaded = wait_for_rows(grid, &|| ()).await;
            if let Some(found) = find(grid, columns).await {
                change(grid.shown.duplicates, Some(Arc::new(found)));
            }
        });
    });
}

async fn find(grid: Grid, columns: Vec<(usize, Id)>) -> Option<Duplicates> {
    let mut duplicates = Duplicates { columns, ..Duplicates::default() };
    let mut reading = Reading::new(grid, false)?;
    reading.keep_columns(|id| duplicates.looks_at(id));
    let mut counting = Counting::default();
    reading.read(usize::MAX, &mut counting).await.ok()?;
    for (fingerprint, count) in counting.counts.into_iter().filter(|(_, count)| *count > 1) {
        duplicates.repeated.insert(fingerprint);
        duplicates.rows += count as usize;
    }
    Some(duplicates)
}
