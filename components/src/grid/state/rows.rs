//! Keeps a [`Snapshot`] of the rows in view, and gives their keys to the list.

use super::{
    data::Data,
    drafts::Drafts,
    layout::Layout,
    order::Order,
    remote_tally,
    signals::{Shared, change, read},
    snapshot::{JustSaved, Snapshot},
    summary::{Grouped, Summarized},
};
use crate::source::{Items, Source, Viewer};
use formwork_core::{
    grid::{CellEdit, Rows},
    list::Lookup,
    path::Id,
    query::Query,
};
use leptos::prelude::*;
use std::{collections::BTreeMap, ops::Range, sync::Arc};

#[derive(Clone, Copy)]
pub struct ViewRows {
    now: Shared<Arc<Snapshot>>,
    pub order: Order,
    /// With the grid's own query, that of the view which the app gave it.
    pub query: Shared<Query>,
    just_saved: RwSignal<Vec<CellEdit>>,
    /// A viewer shows one run of the source's rows. Where closed groups part its rows, these show the other runs.
    more_viewers: StoredValue<BTreeMap<Viewer, Vec<Viewer>>>,
}

impl ViewRows {
    pub fn new(data: Shared<Arc<dyn Data>>, layout: Layout, order: Order, drafts: Drafts) -> Self {
        let added = Memo::new(move |_| Arc::<[Id]>::from(drafts.added_to(&*data.get())));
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
        let from_server = remote_tally::follow(data, layout, drafts, just_saved.into());
        let open = Shared::new(move || layout.now.read().open.clone());
        let now = Shared::uncompared(move || {
            let data = data.get();
            let all = data.len();
            let mut rows = Snapshot::of(data);
            rows.added = added.get();
            rows.just_saved = by_row.get();
            rows.cursor = order.cursor.get_value();
            rows.summarized = from_server.get();
            let mut count = if rows.data.is_complete() { Some(all) } else { None };
            let mut gone = Arc::default();
            if let Some(ordered) = order.ordered.get() {
                rows.matching = ordered.rows.len();
                rows.order = Some(ordered.rows);
                rows.summarized = ordered.summarized;
                count = Some(rows.matching);
                gone = ordered.gone;
            }
            if let Summarized::As(summary) = &rows.summarized
                && summary.tree.levels() > 0
            {
                let grouped = Grouped::new(summary.tree.clone(), &open.read(), count, gone);
                rows.matching = grouped.rows.records();
                rows.grouped = Some(Arc::new(grouped));
            }
            Arc::new(rows)
        });
        let query = Shared::new(move || data.get().whole(layout.query()));
        Self { now, order, query, just_saved, more_viewers: StoredValue::default() }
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

    /// With stand-ins and headers. Tracked, as are the next two.
    pub fn count(self) -> usize {
        self.get().map_or(0, |rows| rows.count())
    }

    /// The rows, once all are counted.
    pub fn counted(self) -> Option<Arc<Snapshot>> {
        self.get().filter(|rows| rows.data.is_complete() || rows.grouped.is_some())
    }

    /// Whether the rows that show are about to be replaced.
    pub fn is_busy(self) -> bool {
        read(self.order.is_working, |is_working| *is_working)
            || self.get().is_some_and(|rows| rows.data.is_busy())
    }

    pub fn is_remote(self) -> bool {
        self.get_untracked().is_some_and(|rows| rows.is_remote())
    }

    /// Has the source load the records in some rows.
    pub fn load(self, viewer: Viewer, range: Range<usize>) {
        let Some(rows) = self.get_untracked() else { return };
        let mut runs =
            rows.grouped.as_ref().map_or(vec![range.clone()], |it| it.rows.positions_in(range.clone()));
        // A source of which nothing is wanted would never count as having answered.
        let first = if runs.is_empty() { 0..range.len().min(1) } else { runs.remove(0) };
        rows.data.show(viewer, first);
        let more = self.more_viewers.try_update_value(|all| {
            let own = all.entry(viewer).or_default();
            own.resize_with(own.len().max(runs.len()), Viewer::new);
            own.clone()
        });
        for (at, other) in more.into_iter().flatten().enumerate() {
            rows.data.show(other, runs.get(at).cloned().unwrap_or_default());
        }
    }

    /// The keys of the rows, for the list.
    pub fn keys(self) -> Source<Id> {
        Source::new(self)
    }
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
        self.load(viewer, range);
    }

    fn retry(&self) {
        if let Some(rows) = self.get_untracked() {
            rows.data.retry();
        }
    }
}
