//! Keeps the local engine's groups and totals true as cells change. It reads only the rows that have changed.

use super::{
    drafts::Drafts,
    local::{Answer, Question},
    summary::Summarized,
};
use crate::{browser::pace, context::Lock, culture::collator};
use formwork_core::{
    path::Id,
    query::{Pace, Unsaved, local::Ledger},
};
use futures::{FutureExt, StreamExt, channel::mpsc::UnboundedReceiver};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Rows between two looks at the clock.
const STEP: usize = 256;

pub enum News {
    /// Something unsaved has changed in the rows with these keys.
    Unsaved(Vec<Id>),
    /// The source has had saved edits.
    Saved,
}

pub struct Tallying {
    pub question: Question,
    pub answer: Answer,
    pub ledger: Ledger,
    pub drafts: Drafts,
    /// The source's index of the cursor's row, which is where most edits are.
    pub cursor: Arc<Lock<Option<usize>>>,
    /// How many saved edits the source had had when it was last read.
    pub edits_seen: usize,
    /// The rows that were looked for. One that is not in the source has no index.
    pub indexes: FxHashMap<Id, Option<u32>>,
    /// The rows that the user has added.
    pub added: FxHashMap<Id, Unsaved>,
}

impl Tallying {
    /// Counts what is unsaved, shows the answer, and follows the news until it is dropped.
    ///
    /// `show` is called again whenever a save has moved rows to other groups.
    pub async fn run(mut self, mut news: UnboundedReceiver<News>, show: impl Fn(Answer)) {
        let changes = untrack(|| self.drafts.changes());
        self.take_in(changes.cells.into_iter().map(|edit| edit.row).chain(changes.deleted).collect()).await;
        show(self.answer.clone());
        while let Some(first) = news.next().await {
            let mut keys = FxHashSet::default();
            for news in std::iter::successors(Some(first), |_| news.next().now_or_never().flatten()) {
                if let News::Unsaved(more) = news {
                    keys.extend(more);
                }
            }
            if self.take_in(keys).await {
                show(self.answer.clone());
            }
        }
    }

    /// Reads the rows with some keys again, and those with saved edits. Says whether rows have moved.
    async fn take_in(&mut self, mut keys: FxHashSet<Id>) -> bool {
        let pace = pace();
        self.take_added(&mut keys);
        let data = self.question.data.clone();
        let mut indexes =
            data.stored().map(|stored| stored.edited_since(self.edits_seen)).unwrap_or_default();
        self.edits_seen = untrack(|| data.edits());
        indexes.extend(self.locate(keys, &pace).await);

        let texts = self.question.texts();
        let fields = self.question.fields(&texts);
        for step in indexes.chunks(STEP) {
            for &index in step {
                let Some(key) = data.key(index).ready() else { continue };
                let edits = self.drafts.read(|draft| draft.row(&key));
                self.ledger.update(index, &edits.cells, edits.is_deleted, &fields);
            }
            pace().await;
        }
        let has_moved = self.ledger.settle(&fields, &collator(&self.question.culture), &pace).await;
        if has_moved {
            self.answer.rows = self.ledger.order(&pace).await.into();
        }
        self.ledger.tally.set_added(self.added.values());
        if let Summarized::As(summary) = &mut self.answer.summarized {
            summary.tree = self.ledger.tree.clone();
            summary.tally.set(self.ledger.tally.clone());
        }
        has_moved
    }

    /// Takes the added rows out of some keys.
    fn take_added(&mut self, keys: &mut FxHashSet<Id>) {
        let mut before = std::mem::take(&mut self.added);
        for key in untrack(|| self.drafts.added_to(&*self.question.data)) {
            let has_changed = keys.remove(&key);
            let known = before.remove(&key).filter(|_| !has_changed);
            let cells = known.unwrap_or_else(|| self.drafts.read(|draft| draft.row(&key)).cells);
            self.added.insert(key, cells);
        }
        keys.retain(|key| !before.contains_key(key));
    }

    async fn locate(&mut self, keys: FxHashSet<Id>, pace: Pace<'_>) -> Vec<usize> {
        let unknown = keys.iter().filter(|key| !self.indexes.contains_key(*key)).cloned().collect();
        let likely = *self.cursor.get();
        let found = self.answer.identity.locate(unknown, likely, &*self.question.data, pace).await;
        let index_of = |key: Id| {
            let index = found.get(&key).copied();
            Some((*self.indexes.entry(key).or_insert(index))? as usize)
        };
        keys.into_iter().filter_map(index_of).collect()
    }
}
