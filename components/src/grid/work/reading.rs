//! Reads a grid's rows as they show, with the unsaved changes, for an export, a print or a sum.

use crate::{
    browser::pace,
    culture::Culture,
    grid::state::{controller::Grid, data::Data, popup::Progress, snapshot::Snapshot},
    source::Viewer,
};
use formwork_core::{
    form::Problem,
    grid::{RowEdits, Rows},
    path::Id,
    query::Query,
    table::Kind,
};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use std::{ops::Range, sync::Arc};

/// Rows are read, and asked of a server, so many at a time.
const BATCH: usize = 1_000;
/// While it waits for rows, it looks so often, and has a source that failed try again at each tenth look.
const LOOK_MS: u32 = 200;

/// Keeps all rows of a source loaded, until it is dropped.
pub struct Loaded {
    data: Arc<dyn Data>,
    viewer: Viewer,
}

impl Drop for Loaded {
    fn drop(&mut self) {
        self.data.show(self.viewer, 0..0);
    }
}

/// Whether all rows of a source that the grid sorts itself are at hand.
pub fn has_all_rows(data: &dyn Data) -> bool {
    untrack(|| match (data.stored(), data.loaded_ranges()) {
        _ if !data.is_complete() => false,
        (Some(stored), _) => stored.has_all_loaded(),
        (None, Some(ranges)) => ranges.iter().map(Range::len).sum::<usize>() >= data.len(),
        (None, None) => data.len() == 0 || data.is_loaded(data.len() - 1),
    })
}

/// A remote source is read a page at a time, so there is nothing to wait for.
pub async fn wait_for_rows(grid: Grid, on_waiting: &dyn Fn()) -> Option<Loaded> {
    let data = grid.rows.get_untracked().filter(|rows| !rows.is_remote())?.data.clone();
    let loaded = Loaded { data, viewer: Viewer::new() };
    for look in 1_u64.. {
        loaded.data.show(loaded.viewer, 0..untrack(|| loaded.data.len()));
        if has_all_rows(&*loaded.data) {
            break;
        }
        if look.is_multiple_of(10) {
            loaded.data.retry();
        }
        on_waiting();
        TimeoutFuture::new(LOOK_MS).await;
    }
    Some(loaded)
}

/// Takes the cells, row by row.
pub trait Sink {
    fn cell(&mut self, text: &str);
    fn end_row(&mut self);
    /// Comes after each batch of rows.
    fn end_batch(&mut self, _progress: Progress) {}
}

pub enum Unread {
    NotLoaded,
    /// A row came or went meanwhile, and would have been doubled or left out.
    Changed,
    Failed(Error),
    /// They were read, and no file could be made of them.
    Unwritten(Problem),
}

impl Unread {
    pub fn message(&self, culture: Culture) -> String {
        match self {
            Self::NotLoaded | Self::Changed => culture
                .text("Nothing was exported, since some rows have not arrived yet. Try again in a moment."),
            Self::Unwritten(problem) => culture.problem(problem),
            Self::Failed(cause) => {
                culture.fill("The rows could not be read. {cause}", &[("cause", &cause.to_string())])
            }
        }
    }
}

pub struct Reading {
    grid: Grid,
    pub rows: Snapshot,
    query: Query,
    /// The columns that have text, by their declared places and ids.
    columns: Vec<(usize, Id)>,
    /// The rows that have unsaved changes.
    changed: FxHashSet<Id>,
}

impl Reading {
    /// With `as_viewed` it has the rows and columns that show, in their order, and else all as they were declared.
    pub fn new(grid: Grid, as_viewed: bool) -> Option<Self> {
        untrack(|| {
            let rows = grid.rows.get()?;
            let declared = grid.layout.columns();
            let places = if as_viewed { grid.layout.in_view() } else { (0..declared.len()).collect() };
            let with_text = places.into_iter().filter(|at| declared[*at].kind().is_some());
            Some(Self {
                grid,
                rows: if as_viewed { rows.flat() } else { rows.unordered() },
                query: if as_viewed { grid.layout.query() } else { Query::new() },
                columns: with_text.map(|at| (at, declared[at].id.clone())).collect(),
                changed: grid.drafts.changed_rows(),
            })
        })
    }

    pub fn titles(&self) -> Vec<String> {
        untrack(|| self.columns.iter().map(|(_, id)| self.grid.layout.title(id)).collect())
    }

    pub fn kinds(&self) -> Vec<Kind> {
        let declared = untrack(|| self.grid.layout.columns());
        let kind = |id: &Id| declared.iter().find(|column| column.id == *id)?.kind().cloned();
        self.columns.iter().map(|(_, id)| kind(id).unwrap_or_default()).collect()
    }

    pub fn keep_columns(&mut self, keeps: impl Fn(&Id) -> bool) {
        self.columns.retain(|(_, id)| keeps(id));
    }

    /// Reads rows that are at hand. Headers, and rows that are marked as deleted, are left out.
    pub fn read_loaded(
        &self,
        rows: &Snapshot,
        range: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Result<(), Unread> {
        let mut saved = String::new();
        for row in range.filter(|row| !rows.is_header(*row)) {
            let key = rows.key(row).ok_or(Unread::NotLoaded)?;
            let edits = if self.changed.contains(&key) {
                self.grid.drafts.read(|draft| draft.row(&key))
            } else {
                RowEdits::default()
            };
            if edits.is_deleted {
                continue;
            }
            rows.with_row(row, &mut |texts| {
                for (column, id) in &self.columns {
                    // An app's column may lend nothing, or more than once.
                    saved.clear();
                    texts(*column, &mut |part| saved.push_str(part));
                    sink.cell(edits.cells.get(id).unwrap_or(&saved));
                }
            });
            sink.end_row();
        }
        Ok(())
    }

    /// Reads the first rows, up to `most`. Says how many there are in all, if that is known.
    pub async fn read(&self, most: usize, sink: &mut dyn Sink) -> Result<Option<usize>, Unread> {
        let progress = if self.rows.is_remote() {
            self.read_remote(most, sink).await?
        } else {
            self.read_local(most, sink).await?
        };
        let added = self.rows.added_rows();
        let room = most.saturating_sub(progress.done).min(added.len());
        self.read_loaded(&self.rows, added.start..added.start + room, sink)?;
        sink.end_batch(progress);
        Ok(progress.total.map(|total| total + added.len()))
    }

    async fn read_local(&self, most: usize, sink: &mut dyn Sink) -> Result<Progress, Unread> {
        let data = &self.rows.data;
        if !data.is_complete() {
            return Err(Unread::NotLoaded);
        }
        let source_count = untrack(|| data.len());
        let total = self.rows.added_rows().start;
        let pace = pace();
        let mut progress = Progress { total: Some(total), ..Progress::default() };
        while progress.done < total.min(most) {
            let end = (progress.done + BATCH).min(total).min(most);
            self.read_loaded(&self.rows, progress.done..end, sink)?;
            progress.done = end;
            sink.end_batch(progress);
            pace().await;
            if untrack(|| data.len()) != source_count {
                return Err(Unread::Changed);
            }
        }
        Ok(progress)
    }

    /// One batch at a time is in memory, and none of them in the grid's cache.
    async fn read_remote(&self, most: usize, sink: &mut dyn Sink) -> Result<Progress, Unread> {
        let pace = pace();
        let mut progress = Progress::default();
        while progress.done < progress.total.unwrap_or(usize::MAX).min(most) {
            let range = progress.done..(progress.done + BATCH).min(most);
            let batch = self.rows.data.read(self.query.clone(), range.clone()).ok_or(Unread::NotLoaded)?;
            let batch = batch.await.map_err(Unread::Failed)?;
            let rows = Snapshot::of(batch.rows);
            let count = rows.count().min(range.len());
            self.read_loaded(&rows, 0..count, sink)?;
            progress.done += count;
            progress.total = if count == 0 { Some(progress.done) } else { batch.total.or(progress.total) };
            sink.end_batch(progress);
            pace().await;
        }
        Ok(progress)
    }
}
