//! The rows in view: the source's, sorted and filtered, and then the added ones.

use super::{
    data::{Data, RowTexts},
    drafts::Drafts,
    layout::Layout,
    order::Order,
    signals::{Shared, change, read},
};
use crate::{
    lock::Lock,
    source::{Items, Source, Viewer},
};
use formwork_core::{
    grid::{CellEdit, Rows},
    list::{Lookup, outward},
    path::Id,
    query::Query,
};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Range, sync::Arc};

/// A row that has moved is looked for among this many. After a sort, trying a million keys would block the page.
const NEAR: usize = 4_000;

/// Where a row in view comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum RowOrigin {
    /// With its index there.
    Source(usize),
    /// With its place among the added rows.
    Added(usize),
}

/// Texts by row and declared column, which a remote source has taken but not yet given back.
type JustSaved = FxHashMap<Id, FxHashMap<usize, String>>;

/// The rows as they stand now.
#[derive(Clone)]
pub struct Snapshot {
    pub data: Arc<dyn Data>,
    order: Option<Arc<[u32]>>,
    added: Arc<[Id]>,
    /// How many of the source's rows are in view.
    from_source: usize,
    just_saved: Arc<JustSaved>,
    /// The source's index of the cursor's row, by which that is found after any sort.
    cursor: Arc<Lock<Option<usize>>>,
}

impl Snapshot {
    /// All of some data, in its own order, with no added rows.
    pub fn of(data: Arc<dyn Data>) -> Self {
        let from_source = untrack(|| data.len());
        Self {
            data,
            order: None,
            added: Arc::default(),
            from_source,
            just_saved: Arc::default(),
            cursor: Arc::default(),
        }
    }

    /// With no sort and no filter.
    pub fn unordered(&self) -> Self {
        Self { added: self.added.clone(), ..Self::of(self.data.clone()) }
    }

    /// The rows that the user has added.
    pub fn added_rows(&self) -> Range<usize> {
        self.from_source..self.count()
    }

    pub fn origin(&self, row: usize) -> RowOrigin {
        match (row.checked_sub(self.from_source), &self.order) {
            (Some(place), _) => RowOrigin::Added(place),
            (None, Some(order)) => RowOrigin::Source(order[row] as usize),
            (None, None) => RowOrigin::Source(row),
        }
    }

    pub fn source_index(&self, row: usize) -> Option<usize> {
        match self.origin(row) {
            RowOrigin::Source(index) => Some(index),
            RowOrigin::Added(_) => None,
        }
    }

    /// Calls `read` with a row's saved texts, if it is loaded.
    pub fn with_row(&self, row: usize, read: &mut dyn FnMut(RowTexts)) {
        let Some(index) = self.source_index(row) else { return read(&|_, take| take("")) };
        let key = if self.just_saved.is_empty() { None } else { self.key(row) };
        let Some(newer) = key.and_then(|key| self.just_saved.get(&key)) else {
            return self.data.with_row(index, read);
        };
        self.data.with_row(index, &mut |older| {
            read(&|column, take| match newer.get(&column) {
                Some(text) => take(text),
                None => older(column, take),
            });
        });
    }

    /// The runs of rows that may be loaded, in order.
    pub fn loaded_ranges(&self) -> Vec<Range<usize>> {
        let mut ranges = self.data.loaded_ranges().filter(|_| self.order.is_none()).unwrap_or_else(|| {
            let all = 0..self.from_source;
            vec![all]
        });
        ranges.push(self.added_rows());
        ranges
    }

    pub fn note_cursor(&self, row: usize) {
        *self.cursor.get() = self.source_index(row);
    }

    fn find_cursor(&self, key: &Id) -> Option<usize> {
        let order = self.order.as_ref();
        let index = (*self.cursor.get())?;
        if index >= untrack(|| self.data.len()) || self.data.key(index).ready().as_ref() != Some(key) {
            return None;
        }
        order.map_or(Some(index), |order| order.iter().position(|other| *other as usize == index))
    }

    fn look_up(&self, row: usize) -> Lookup<Id> {
        match self.origin(row) {
            RowOrigin::Source(index) => self.data.key(index),
            RowOrigin::Added(place) => self.added.get(place).cloned().map_or(Lookup::Loading, Lookup::Ready),
        }
    }
}

impl Rows for Snapshot {
    fn count(&self) -> usize {
        self.from_source + self.added.len()
    }

    fn key(&self, row: usize) -> Option<Id> {
        self.look_up(row).ready()
    }

    fn find(&self, key: &Id, near: usize) -> Option<usize> {
        let among_added = || Some(self.from_source + self.added.iter().position(|added| added == key)?);
        let nearby =
            || outward(near, self.count()).take(NEAR).find(|row| self.key(*row).as_ref() == Some(key));
        among_added().or_else(|| self.find_cursor(key)).or_else(nearby)
    }

    fn saved(&self, row: usize, column: usize) -> Option<String> {
        let mut saved = None;
        self.with_row(row, &mut |texts| texts(column, &mut |text| saved = Some(text.into())));
        saved
    }

    fn is_remote(&self) -> bool {
        self.data.is_remote()
    }
}

#[derive(Clone, Copy)]
pub struct ViewRows {
    now: Shared<Arc<Snapshot>>,
    pub order: Order,
    /// With the grid's own query, that of the view which the app gave it.
    pub query: Shared<Query>,
    just_saved: RwSignal<Vec<CellEdit>>,
}

impl ViewRows {
    pub fn new(data: Shared<Arc<dyn Data>>, layout: Layout, order: Order, drafts: Drafts) -> Self {
        let added = Memo::new(move |_| added_rows(drafts, &*data.get()));
        let just_saved = RwSignal::new(Vec::<CellEdit>::new());
        let by_row = Memo::new(move |_| {
            let mut by_row = JustSaved::default();
            for edit in just_saved.read().iter() {
                let cell = layout.declared(&edit.column).map(|column| (column, edit.text.clone()));
                by_row.entry(edit.row.clone()).or_default().extend(cell);
            }
            Arc::new(by_row)
        });
        Effect::new(move |was_busy: Option<bool>| {
            let is_busy = data.get().is_busy();
            if was_busy == Some(true) && !is_busy {
                change(just_saved, Vec::new());
            }
            is_busy
        });
        let cursor: Arc<Lock<Option<usize>>> = Arc::default();
        let now = Shared::uncompared(move || {
            let data = data.get();
            let order = order.rows.get();
            let all = data.len();
            let from_source = order.as_ref().map_or(all, |order| order.len());
            let cursor = cursor.clone();
            Arc::new(Snapshot {
                data,
                order,
                added: added.get(),
                from_source,
                just_saved: by_row.get(),
                cursor,
            })
        });
        let query = Shared::new(move || data.get().whole(layout.query()));
        Self { now, order, query, just_saved }
    }

    /// A remote source's rows are older than a save until its next answer. Typing on would else build on the old text.
    pub fn note_saved(self, cells: &[CellEdit]) {
        if self.is_remote() {
            self.just_saved.try_update(|just_saved| just_saved.extend_from_slice(cells));
        }
    }

    /// Tracks every change to the rows. It is `None` once the grid has gone.
    pub fn get(self) -> Option<Arc<Snapshot>> {
        read(self.now, |now| Some(now.clone()))
    }

    pub fn get_untracked(self) -> Option<Arc<Snapshot>> {
        self.now.try_get_untracked()
    }

    /// With stand-ins. Tracked, as are the next two.
    pub fn count(self) -> usize {
        self.get().map_or(0, |rows| rows.count())
    }

    /// The count, once all rows are counted.
    pub fn total(self) -> Option<usize> {
        self.get().filter(|rows| rows.data.is_complete()).map(|rows| rows.count())
    }

    /// Whether the rows that show are about to be replaced.
    pub fn is_busy(self) -> bool {
        read(self.order.is_working, |is_working| *is_working)
            || self.get().is_some_and(|rows| rows.data.is_busy())
    }

    pub fn is_remote(self) -> bool {
        self.get_untracked().is_some_and(|rows| rows.is_remote())
    }

    /// The keys of the rows, for the list.
    pub fn keys(self) -> Source<Id> {
        Source::new(self)
    }
}

/// A saved row is in the source a moment before it is marked saved, and must not show twice.
fn added_rows(drafts: Drafts, data: &dyn Data) -> Arc<[Id]> {
    const LAST_ROWS: usize = 1_000;
    let mut added = drafts.read(|draft| draft.added());
    if !added.is_empty() {
        let last = (0..data.len()).rev().take(added.len() + LAST_ROWS);
        let last: FxHashSet<Id> = last.filter_map(|index| data.key(index).ready()).collect();
        added.retain(|key| !last.contains(key));
    }
    added.into()
}

impl Items<Id> for ViewRows {
    fn rows(&self) -> usize {
        self.count()
    }

    fn get(&self, index: usize) -> Lookup<Id> {
        self.get_untracked().map_or(Lookup::Loading, |rows| rows.look_up(index))
    }

    fn is_complete(&self) -> bool {
        self.get_untracked().is_none_or(|rows| rows.data.is_complete())
    }

    fn is_busy(&self) -> bool {
        Self::get(*self).is_some_and(|rows| rows.data.is_busy())
    }

    fn restarts(&self) -> u32 {
        self.get_untracked().map_or(0, |rows| rows.data.restarts())
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        if let Some(rows) = self.get_untracked() {
            rows.data.show(viewer, range);
        }
    }

    fn retry(&self) {
        if let Some(rows) = self.get_untracked() {
            rows.data.retry();
        }
    }
}
