//! A server's groups and totals, with the unsaved changes counted in.
//!
//! A change can be placed only if its row has been loaded under this answer, since that tells its group and
//! whether it matches at all.

use super::{
    data::Data,
    drafts::Drafts,
    layout::Layout,
    signals::Shared,
    summary::{Summarized, Summary},
};
use crate::source::Counted;
use formwork_core::{
    grid::{CellEdit, Records, group_at},
    list::Lookup,
    path::Id,
    query::{GroupTree, MAX_GROUPS, Measure, Share, Tally, Unsaved},
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What the user has done to a row.
#[derive(Default)]
struct Changed {
    texts: Unsaved,
    /// The texts that they began from.
    was: Unsaved,
    is_deleted: bool,
}

struct Tallying {
    summary: Summary,
    saved: Tally,
    is_filtered: bool,
    /// What the server has counted for the changed rows that were seen.
    seen: FxHashMap<Id, Share>,
}

/// `just_saved` has what the server has taken since its answer.
pub fn follow(
    data: Shared<Arc<dyn Data>>,
    layout: Layout,
    drafts: Drafts,
    just_saved: Signal<Vec<CellEdit>>,
) -> Shared<Summarized> {
    let counted = Memo::new_with_compare(move |_| data.get().groups(), |old, new| !is_same(old, new));
    let summarized = Shared::uncompared(move || match counted.get() {
        None | Some(Lookup::Loading) => Summarized::Not,
        Some(Lookup::Failed(why)) => Summarized::Failed(why),
        Some(Lookup::Ready(counted)) if counted.groups.len() > MAX_GROUPS => Summarized::TooManyGroups,
        Some(Lookup::Ready(counted)) => Summarized::As(summary_of(&counted, layout)),
    });
    Effect::new(move |last: Option<Option<Tallying>>| {
        let summary = summarized.read().summary()?.clone();
        let mut tallying =
            last.flatten().filter(|last| last.summary.tally == summary.tally).unwrap_or_else(|| {
                let is_filtered =
                    counted.get_untracked().and_then(Lookup::ready).is_some_and(|it| it.query.is_filtered());
                Tallying {
                    saved: summary.tally.get_untracked(),
                    summary,
                    is_filtered,
                    seen: FxHashMap::default(),
                }
            });
        tallying.count(&*data.get(), layout, drafts, just_saved.get());
        Some(tallying)
    });
    summarized
}

type Groups = Option<Lookup<Arc<Counted>>>;

fn is_same(old: Option<&Groups>, new: Option<&Groups>) -> bool {
    match (old, new) {
        (Some(Some(Lookup::Ready(old))), Some(Some(Lookup::Ready(new)))) => Arc::ptr_eq(old, new),
        (Some(None), Some(None)) => true,
        _ => false,
    }
}

fn summary_of(counted: &Counted, layout: Layout) -> Summary {
    let columns = layout.columns();
    let kind_of = |id: &Id| columns.iter().find(|column| column.id == *id)?.kind();
    let measures = Measure::all_of(&counted.query, kind_of);
    let (tree, tally) = Tally::of_groups(&counted.groups, counted.query.group.len(), measures);
    Summary {
        fields: counted.query.group.as_slice().into(),
        tree: Arc::new(tree),
        tally: ArcRwSignal::new(tally),
    }
}

impl Tallying {
    /// Tracked.
    fn count(&mut self, data: &dyn Data, layout: Layout, drafts: Drafts, just_saved: Vec<CellEdit>) {
        let changes = drafts.changes();
        let mut changed: FxHashMap<Id, Changed> = FxHashMap::default();
        for edit in just_saved.into_iter().chain(changes.cells) {
            if self.saved.measures().any(|measure| measure.field == edit.column) {
                let row = changed.entry(edit.row).or_default();
                row.was.entry(edit.column.clone()).or_insert(edit.was);
                row.texts.insert(edit.column, edit.text);
            }
        }
        for key in changes.deleted {
            changed.entry(key).or_default().is_deleted = true;
        }
        let added: Vec<Unsaved> =
            drafts.added_to(data).iter().filter_map(|key| Some(changed.remove(key)?.texts)).collect();
        if changed.keys().any(|key| !self.seen.contains_key(key)) {
            self.look_for(&changed, data, layout);
        }

        let mut tally = self.saved.clone();
        tally.set_added(added.iter());
        let tree = &self.summary.tree;
        for (key, row) in &changed {
            let seen = self.seen.get(key).cloned();
            let is_surely_counted = !self.is_filtered && !row.is_deleted;
            tally.is_partial |= seen.is_none();
            let old = match seen {
                None if is_surely_counted => Some(self.share_before(row)),
                seen => seen,
            };
            if let Some(old) = old {
                tally.change(&old, &self.share_after(row, &old), tree);
            }
        }
        self.summary.tally.set(tally);
    }

    /// Tracks the source, so that it looks again when more rows have come.
    fn look_for(&mut self, changed: &FxHashMap<Id, Changed>, data: &dyn Data, layout: Layout) {
        data.len();
        for index in data.loaded_ranges().unwrap_or_default().into_iter().flatten() {
            let is_sought = |key: &Id| changed.contains_key(key) && !self.seen.contains_key(key);
            let Some(key) = data.key(index).ready().filter(is_sought) else { continue };
            let Some(group) = group_at(&self.summary.tree, index, Records { count: None, gone: &[] }) else {
                continue;
            };
            let saved_amount = |measure: &Measure| {
                let column = layout.declared(&measure.field)?;
                let mut saved = String::new();
                data.with_row(index, &mut |texts| texts(column, &mut |part| saved.push_str(part)));
                measure.amount_of(&saved)
            };
            let amounts = untrack(|| self.saved.measures().map(saved_amount).collect());
            self.seen.insert(key, Share { group, amounts, is_deleted: false });
        }
    }

    /// What is known of a row that was not seen.
    fn share_before(&self, row: &Changed) -> Share {
        let amount = |measure: &Measure| measure.amount_of(row.was.get(&measure.field)?);
        Share {
            group: GroupTree::ALL,
            amounts: self.saved.measures().map(amount).collect(),
            is_deleted: false,
        }
    }

    fn share_after(&self, row: &Changed, before: &Share) -> Share {
        let mut after = Share { is_deleted: row.is_deleted, ..before.clone() };
        for (amount, measure) in after.amounts.iter_mut().zip(self.saved.measures()) {
            if row.is_deleted {
                *amount = None;
            } else if let Some(text) = row.texts.get(&measure.field) {
                *amount = measure.amount_of(text);
            }
        }
        after
    }
}
