//! The groups and totals of rows at hand, kept true through edits with no second reading of the table.
//!
//! A row is in the group of its saved texts, so that an edit never moves it. Its totals count its unsaved ones.

use super::{
    amounts::{Amounts, Parsed},
    collator::Compare,
    field::{Field, mask_of, named},
    grouping::{Grouping, LEFT_OUT, gathered},
    sort::{SortKey, sorted_texts},
};
use crate::{
    path::Id,
    query::{
        group_tree::{GroupId, GroupTree},
        pace::Pace,
        request::{Query, Sort},
        tally::{Measure, Share, Tally, Unsaved},
    },
    text::TextList,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// See the module's description. Each method takes the same fields as [`new`](Self::new).
pub struct Ledger {
    /// It is copied when a row moves, so that what shows does not change.
    pub tree: Arc<GroupTree>,
    /// The totals.
    pub tally: Tally,
    by: Vec<Sort>,
    /// In the order of the sort alone.
    rows: Vec<u32>,
    group_of: Vec<u32>,
    /// Each is copied at its first edit, if a [`Parsed`] has it too.
    amounts: Vec<Arc<Amounts>>,
    deleted: FxHashSet<usize>,
    /// Each group by its parent and its text. It is made when the first row moves.
    index: FxHashMap<(GroupId, String), GroupId>,
    /// Groups whose new children are not in their places yet.
    unsorted: FxHashSet<GroupId>,
    has_moved: bool,
}

/// There are more groups than [`MAX_GROUPS`](crate::query::MAX_GROUPS). It gives the rows back.
#[derive(Debug)]
pub struct TooManyGroups(pub Vec<u32>);

impl Ledger {
    /// For the rows that match, in the order of the query's sort. It reads only saved texts.
    pub async fn new(
        rows: Vec<u32>,
        fields: &[Field<'_>],
        query: &Query,
        compare: Compare<'_>,
        pace: Pace<'_>,
    ) -> Result<Self, TooManyGroups> {
        Self::reusing(&mut Parsed::default(), rows, fields, query, compare, pace).await
    }

    /// The same, but it parses only what `parsed` lacks, and leaves its own columns there.
    pub async fn reusing(
        parsed: &mut Parsed,
        rows: Vec<u32>,
        fields: &[Field<'_>],
        query: &Query,
        compare: Compare<'_>,
        pace: Pace<'_>,
    ) -> Result<Self, TooManyGroups> {
        let wanted = mask_of(&rows, pace).await;
        let mut by = query.order();
        by.truncate(query.group.len());
        by.retain(|sort| named(fields, &sort.field).is_some());
        let key = |sort: &Sort| {
            Some(SortKey { cells: named(fields, &sort.field)?.saved(), descends: sort.descends })
        };
        let keys: Vec<SortKey> = by.iter().filter_map(key).collect();
        let Some(Grouping { tree, group_of }) = Grouping::of(&wanted, &keys, compare, pace).await else {
            return Err(TooManyGroups(rows));
        };

        let mut columns = Vec::new();
        for measure in Measure::all_of(query, |id| named(fields, id).map(|field| field.kind)) {
            let Some(field) = named(fields, &measure.field) else { continue };
            let amounts = match parsed.get(&measure) {
                Some(amounts) => amounts,
                None => Arc::new(Amounts::of(field.saved(), measure.aggregate, &wanted, pace).await),
            };
            columns.push((measure, amounts));
        }
        parsed.0.clone_from(&columns);
        let (measures, amounts) = columns.into_iter().unzip();
        let mut ledger = Self {
            tree: Arc::new(tree),
            tally: Tally::new(measures),
            by,
            rows,
            group_of,
            amounts,
            deleted: FxHashSet::default(),
            index: FxHashMap::default(),
            unsorted: FxHashSet::default(),
            has_moved: false,
        };
        for at in 0..ledger.amounts.len() {
            ledger.count(at, pace).await;
        }
        Ok(ledger)
    }

    async fn count(&mut self, at: usize, pace: Pace<'_>) {
        let subtotals = self.amounts[at].subtotals(&self.group_of, self.tree.count(), pace).await;
        self.tally.set(at, subtotals, &self.tree);
    }

    /// The rows, group by group.
    pub async fn order(&self, pace: Pace<'_>) -> Vec<u32> {
        gathered(&self.rows, &self.group_of, &self.tree, pace).await
    }

    /// Reads one row again, whose saved or unsaved texts have changed. Call [`settle`](Self::settle) after the last.
    pub fn update(&mut self, row: usize, unsaved: &Unsaved, is_deleted: bool, fields: &[Field<'_>]) {
        let Some(group) = self.group_of.get(row).copied().filter(|group| *group != LEFT_OUT) else { return };
        let saved = |id: &Id| {
            let mut text = String::new();
            if let Some(field) = named(fields, id) {
                (field.visit)(row as u32, &mut |saved| text.push_str(saved));
            }
            text
        };
        let amount = |measure: &Measure| match unsaved.get(&measure.field) {
            _ if is_deleted => None,
            Some(text) => measure.amount_of(text),
            None => measure.amount_of(&saved(&measure.field)),
        };
        let amounts = self.tally.measures().map(amount).collect();
        let path: Vec<String> = self.by.iter().map(|sort| saved(&sort.field).trim().into()).collect();

        let old = Share {
            group: group as GroupId,
            amounts: self.amounts.iter().map(|amounts| amounts.get(row)).collect(),
            is_deleted: self.deleted.remove(&row),
        };
        if path != self.tree.path(old.group) {
            self.move_row(row, path);
        }
        let new = Share { group: self.group_of[row] as GroupId, amounts, is_deleted };
        self.tally.change(&old, &new, &self.tree);
        for (amounts, amount) in self.amounts.iter_mut().zip(new.amounts) {
            Arc::make_mut(amounts).set(row, amount);
        }
        if is_deleted {
            self.deleted.insert(row);
        }
    }

    fn move_row(&mut self, row: usize, path: Vec<String>) {
        let tree = Arc::make_mut(&mut self.tree);
        if self.index.is_empty() {
            let entry = |group| Some(((tree.parent(group)?, tree.text(group).to_owned()), group));
            self.index = (0..tree.count()).filter_map(entry).collect();
        }
        let mut group = GroupTree::ALL;
        for text in path {
            group = *self.index.entry((group, text)).or_insert_with_key(|(parent, text)| {
                self.unsorted.insert(*parent);
                tree.add(*parent, text)
            });
        }
        tree.add_rows(self.group_of[row] as GroupId, -1);
        tree.add_rows(group, 1);
        self.group_of[row] = group as u32;
        self.has_moved = true;
    }

    /// Finishes some updates. Says whether rows have moved, so that there is a new [`order`](Self::order).
    ///
    /// Where a least or a most has gone, it looks through that total's parsed numbers for the next.
    pub async fn settle(&mut self, fields: &[Field<'_>], compare: Compare<'_>, pace: Pace<'_>) -> bool {
        for at in 0..self.amounts.len() {
            if !self.tally.is_known(at) {
                self.count(at, pace).await;
            }
        }
        for parent in std::mem::take(&mut self.unsorted) {
            let sort = &self.by[self.tree.depth(parent)];
            let Some(field) = named(fields, &sort.field) else { continue };
            let mut list = TextList::default();
            for child in self.tree.children(parent) {
                list.push(self.tree.text(*child));
            }
            let order = sorted_texts(list.texts(), field.kind, sort.descends, compare, pace).await;
            Arc::make_mut(&mut self.tree).reorder_children(parent, &order);
        }
        std::mem::take(&mut self.has_moved)
    }
}
