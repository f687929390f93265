//! Keeps the local engine's answer true as the query changes, and as the source's rows come and go.

use super::{
    data::Data,
    drafts::Drafts,
    layout::Layout,
    local::{Answer, Identity, Question},
    signals::{Shared, change},
    task::Task,
};
use crate::{culture::Culture, source::Viewer};
use formwork_core::{path::Id, query::Query};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Weak};

#[derive(Clone, Copy)]
pub struct Order {
    /// The source's indexes in view order, while the grid itself sorts or filters.
    ///
    /// They follow a change to the source at once, long before it is sorted again.
    pub rows: Shared<Option<Arc<[u32]>>>,
    pub is_working: RwSignal<bool>,
    data: Shared<Arc<dyn Data>>,
    layout: Layout,
    /// The columns that a search looks in, while there is one.
    searched: Shared<Vec<usize>>,
    drafts: Drafts,
    culture: Culture,
}

impl Order {
    /// A new order waits while `is_held`, so that a row that is being edited stays where it is.
    pub fn new(
        data: Shared<Arc<dyn Data>>,
        layout: Layout,
        drafts: Drafts,
        culture: Culture,
        is_held: Signal<bool>,
    ) -> Self {
        let shown = RwSignal::new(None::<Arc<Answer>>);
        let last_shown = StoredValue::new(Weak::new());
        let rows = Shared::uncompared(move || {
            let answer = shown.get()?;
            let data = data.get();
            data.len();
            let is_new = !last_shown.read_value().ptr_eq(&Arc::downgrade(&answer));
            last_shown.set_value(Arc::downgrade(&answer));
            Some(if is_new && data.handles().is_none() {
                answer.rows.clone()
            } else {
                followed(&answer, &*data)
            })
        });
        let searched = Shared::new(move || {
            if layout.query.read().search.is_empty() {
                return Vec::new();
            }
            let columns = layout.columns();
            layout.in_view().into_iter().filter(|at| columns[*at].is_filterable).collect()
        });
        let order = Self { rows, is_working: RwSignal::new(false), data, layout, searched, drafts, culture };
        order.keep_answering(shown, is_held);
        order
    }

    /// Tracked, but for the unsaved text: an edit never moves or hides its row.
    pub fn question(self, query: Query) -> Question {
        Question {
            data: self.data.get(),
            columns: self.layout.columns(),
            searched: self.searched.get(),
            query,
            unsaved: untrack(|| self.drafts.changes()).cells,
            culture: self.culture.tag(),
        }
    }

    fn keep_answering(self, shown: RwSignal<Option<Arc<Answer>>>, is_held: Signal<bool>) {
        // The outer `None` is an answer that is still being worked out, and the inner one the source's own order.
        let ready = RwSignal::new(None::<Option<Arc<Answer>>>);
        Effect::new(move || {
            let Some(answer) = ready.get().filter(|_| !is_held.get()) else { return };
            if shown.read_untracked().as_ref().map(Arc::as_ptr) != answer.as_ref().map(Arc::as_ptr) {
                shown.set(answer);
            }
            change(self.is_working, false);
        });

        let viewer = Viewer::new();
        let task = Task::new();
        Effect::new(move || {
            let query = self.layout.query();
            let data = self.data.get();
            task.cancel();
            if data.is_remote() || query == Query::new() {
                data.show(viewer, 0..0);
                ready.set(Some(None));
                return;
            }
            data.show(viewer, 0..data.len());
            change(self.is_working, true);
            ready.set(None);
            let question = self.question(query);
            task.start(async move {
                if let Some(answer) = question.answer().await {
                    ready.try_set(Some(Some(Arc::new(answer))));
                }
            });
        });
        let data = self.data.get_untracked();
        on_cleanup(move || data.show(viewer, 0..0));
    }
}

/// The same rows in the same order, at their indexes in the source as it is now.
fn followed(answer: &Answer, data: &dyn Data) -> Arc<[u32]> {
    match (&answer.identity, data.handles()) {
        (Identity::Handles(old), Some(new)) if Arc::ptr_eq(old, &new) => answer.rows.clone(),
        (Identity::Handles(old), Some(new)) => followed_by_handle(&answer.rows, old, &new),
        (Identity::Handles(_), None) => Arc::default(),
        (Identity::Keys(old), _) => followed_by_key(&answer.rows, old, data),
    }
}

fn followed_by_handle(rows: &[u32], old: &[u32], new: &[u32]) -> Arc<[u32]> {
    const GONE: u32 = u32::MAX;
    let handles = old.iter().chain(new).max().map_or(0, |last| *last as usize + 1);
    let mut places = vec![GONE; handles];
    for (handle, place) in new.iter().zip(0..) {
        places[*handle as usize] = place;
    }
    let mut rows: Vec<u32> = rows.iter().map(|row| places[old[*row as usize] as usize]).collect();
    // A row that was just added and saved stays in view until it is sorted in.
    for handle in old {
        places[*handle as usize] = GONE;
    }
    rows.extend(places);
    rows.retain(|row| *row != GONE);
    rows.into()
}

fn followed_by_key(rows: &Arc<[u32]>, old: &[Id], data: &dyn Data) -> Arc<[u32]> {
    let count = untrack(|| data.len());
    let is_in_place = |row: usize| row < count && data.key(row).ready().is_none_or(|key| key == old[row]);
    if count <= old.len() && rows.iter().all(|row| is_in_place(*row as usize)) {
        return rows.clone();
    }
    let mut places: FxHashMap<Id, u32> =
        (0..count).filter_map(|row| Some((data.key(row).ready()?, row as u32))).collect();
    let mut rows: Vec<u32> = rows.iter().filter_map(|row| places.get(&old[*row as usize]).copied()).collect();
    // As with handles, new rows stay in view until they are sorted in.
    for key in old {
        places.remove(key);
    }
    let mut new: Vec<u32> = places.into_values().collect();
    new.sort_unstable();
    rows.extend(new);
    rows.into()
}
