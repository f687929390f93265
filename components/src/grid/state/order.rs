//! Keeps the local engine's answer true as the query changes, and as the source's rows come and go.

use super::{
    data::Data,
    drafts::Drafts,
    identity::Followed,
    layout::Layout,
    local::{Answer, Earlier, Question},
    local_tally::{News, Tallying},
    signals::{Shared, change},
    summary::Summarized,
    task::Task,
};
use crate::{context::Lock, culture::Culture, source::Viewer};
use formwork_core::{path::Id, query::Query};
use futures::channel::mpsc::{UnboundedSender, unbounded};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Weak};

/// An answer, for the source as it is now.
#[derive(Clone)]
pub struct Ordered {
    /// The source's indexes, in view order.
    pub rows: Arc<[u32]>,
    /// The places in the answer of the rows that have gone since.
    pub gone: Arc<[usize]>,
    pub summarized: Summarized,
}

#[derive(Clone, Copy)]
pub struct Order {
    /// It is there while the grid itself answers a query.
    ///
    /// It follows a change to the source at once, long before that is sorted again.
    pub ordered: Shared<Option<Ordered>>,
    pub is_working: RwSignal<bool>,
    /// The source's index of the cursor's row, by which that is found after any sort.
    pub cursor: StoredValue<Arc<Lock<Option<usize>>>>,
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
        let ordered = Shared::uncompared(move || {
            let answer = shown.get()?;
            let data = data.get();
            data.len();
            let is_new = !last_shown.read_value().ptr_eq(&Arc::downgrade(&answer));
            last_shown.set_value(Arc::downgrade(&answer));
            let Followed { rows, gone } = if is_new && data.stored().is_none() {
                Followed::unchanged(&answer.rows)
            } else {
                answer.identity.follow(&answer.rows, &*data)
            };
            Some(Ordered { rows, gone, summarized: answer.summarized.clone() })
        });
        let searched = Shared::new(move || {
            if layout.query.read().search.is_empty() {
                return Vec::new();
            }
            let columns = layout.columns();
            layout.in_view().into_iter().filter(|at| columns[*at].is_filterable).collect()
        });
        let is_working = RwSignal::new(false);
        let order = Self {
            ordered,
            is_working,
            cursor: StoredValue::default(),
            data,
            layout,
            searched,
            drafts,
            culture,
        };
        order.keep_answering(shown, is_held);
        order
    }

    /// Tracked, but for the unsaved text: an edit never moves or hides its row.
    pub fn question(self, query: Query) -> Question {
        let mut changes = untrack(|| self.drafts.changes());
        let added: FxHashSet<&Id> = changes.added.iter().collect();
        changes.cells.retain(|edit| !added.contains(&edit.row));
        Question {
            data: self.data.get(),
            columns: self.layout.columns(),
            searched: self.searched.get(),
            query,
            unsaved: changes.cells,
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

        // An answer that is held in view no longer follows the edits.
        Effect::new(move || {
            if is_held.get()
                && self.is_working.get()
                && let Some(answer) = shown.get_untracked()
                && let Some(summary) = answer.summarized.summary()
            {
                summary.tally.write().is_partial = true;
            }
        });

        let viewer = Viewer::new();
        let task = Task::new();
        let reporter = self.report_changes();
        let earlier = Arc::new(Lock::new(Earlier::default()));
        Effect::new(move || {
            let query = self.layout.query();
            let data = self.data.get();
            task.cancel();
            if data.is_remote() || query == Query::new() {
                data.show(viewer, 0..0);
                *earlier.get() = Earlier::default();
                ready.set(Some(None));
                return;
            }
            data.show(viewer, 0..data.len());
            change(self.is_working, true);
            ready.set(None);
            let question = self.question(query);
            question.track_summarized();
            let edits_seen = untrack(|| data.edits());
            let cursor = self.cursor.get_value();
            let earlier = earlier.clone();
            let (sender, news) = unbounded();
            reporter.set_value(Some(sender));
            task.start(async move {
                let show = move |answer| _ = ready.try_set(Some(Some(Arc::new(answer))));
                let Some((answer, ledger)) = question.answer(&earlier).await else { return };
                let Some(ledger) = ledger else { return show(answer) };
                let indexes = FxHashMap::default();
                let added = FxHashMap::default();
                let drafts = self.drafts;
                Tallying { question, answer, ledger, drafts, cursor, edits_seen, indexes, added }
                    .run(news, show)
                    .await;
            });
        });
        let data = self.data.get_untracked();
        on_cleanup(move || data.show(viewer, 0..0));
    }

    /// Sends news of changed cells to whichever sender is put in what it gives.
    fn report_changes(self) -> StoredValue<Option<UnboundedSender<News>>> {
        let reporter = StoredValue::new(None::<UnboundedSender<News>>);
        let listening = move || reporter.try_get_value().flatten().filter(|sender| !sender.is_closed());
        self.drafts.listen(move |changed_rows| {
            let Some(sender) = listening() else { return };
            let keys = changed_rows();
            if !keys.is_empty() {
                _ = sender.unbounded_send(News::Unsaved(keys));
            }
        });
        Effect::new(move || {
            self.data.get().edits();
            if let Some(sender) = listening() {
                _ = sender.unbounded_send(News::Saved);
            }
        });
        reporter
    }
}
