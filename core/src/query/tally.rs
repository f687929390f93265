//! Each group's totals, which an edit changes by its difference alone.

use super::{
    group_tree::{GroupId, GroupTree},
    request::Query,
    total::{Aggregate, Figure, Group, Subtotal, Total},
};
use crate::{path::Id, table::Kind, text::Decimal};
use rustc_hash::FxHashMap;

/// A row's unsaved texts, by field.
pub type Unsaved = FxHashMap<Id, String>;

/// A total, with the kind of its field.
#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    /// The field's id.
    pub field: Id,
    /// What is wanted of it.
    pub aggregate: Aggregate,
    /// How its texts are read.
    pub kind: Kind,
}

impl Measure {
    /// One for each of a query's totals. A field of no known kind is text.
    pub fn all_of<'a>(query: &Query, kind_of: impl Fn(&Id) -> Option<&'a Kind>) -> Vec<Self> {
        let measure = |total: &Total| Self {
            field: total.field.clone(),
            aggregate: total.aggregate,
            kind: kind_of(&total.field).cloned().unwrap_or_default(),
        };
        query.totals.iter().map(measure).collect()
    }

    /// What a cell adds to the total, if it counts.
    pub fn amount_of(&self, text: &str) -> Option<Decimal> {
        self.aggregate.amount_of(text, &self.kind)
    }
}

/// What one row adds to the totals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    /// The innermost group that it is known to be in.
    pub group: GroupId,
    /// By measure.
    pub amounts: Vec<Option<Decimal>>,
    /// A row that is marked as deleted has no amounts, and is not counted among its group's.
    pub is_deleted: bool,
}

#[derive(Clone, Debug)]
struct Column {
    measure: Measure,
    by_group: Vec<Subtotal>,
    /// Of the rows that the user has added, which are in no group until they are saved.
    added: Subtotal,
    /// The decimal places of its first count. A longer number that is typed and taken back leaves no zeros.
    places: u32,
}

/// See the module's description.
#[derive(Clone, Debug)]
pub struct Tally {
    columns: Vec<Column>,
    /// By group, the rows that are marked as deleted.
    deleted: Vec<usize>,
    /// Some unsaved changes could not be placed, and so are not counted.
    pub is_partial: bool,
}

impl Tally {
    pub(super) fn new(measures: Vec<Measure>) -> Self {
        let column =
            |measure| Column { measure, by_group: Vec::new(), added: Subtotal::default(), places: 0 };
        Self { columns: measures.into_iter().map(column).collect(), deleted: Vec::new(), is_partial: false }
    }

    /// The tree and the totals of a server's innermost groups, which are in order.
    pub fn of_groups(groups: &[Group], levels: usize, measures: Vec<Measure>) -> (GroupTree, Self) {
        let mut tree = GroupTree::new(levels);
        let mut innermost = Vec::new();
        for group in groups {
            let mut id = GroupTree::ALL;
            for level in 0..levels {
                let text = group.values.get(level).map_or("", String::as_str);
                let last = tree.children(id).last().copied().filter(|last| tree.text(*last) == text);
                id = last.unwrap_or_else(|| tree.add(id, text));
            }
            tree.add_rows(id, isize::try_from(group.count).unwrap_or(isize::MAX));
            innermost.push(id);
        }
        let mut tally = Self::new(measures);
        for at in 0..tally.columns.len() {
            let mut subtotals = vec![Subtotal::default(); tree.count()];
            for (group, id) in groups.iter().zip(&innermost) {
                let unknown = Subtotal::of_numbers(group.count, None);
                let subtotal = group.subtotals.get(at).copied().unwrap_or(unknown);
                subtotals[*id].merge(subtotal, tally.columns[at].measure.aggregate);
            }
            tally.set(at, subtotals, &tree);
        }
        (tree, tally)
    }

    /// What it totals.
    pub fn measures(&self) -> impl ExactSizeIterator<Item = &Measure> {
        self.columns.iter().map(|column| &column.measure)
    }

    /// A field's total in a group, if it has one.
    pub fn figure(&self, group: GroupId, field: &Id) -> Option<(Aggregate, Figure)> {
        let column = self.columns.iter().find(|column| column.measure.field == *field)?;
        let Measure { aggregate, kind, .. } = &column.measure;
        let mut subtotal = column.by_group.get(group).copied().unwrap_or_default();
        if group == GroupTree::ALL {
            subtotal.merge(column.added, *aggregate);
        }
        Some((*aggregate, subtotal.with_places(column.places).figure(*aggregate, kind)))
    }

    /// How many of a group's rows are marked as deleted.
    pub fn deleted(&self, group: GroupId) -> usize {
        self.deleted.get(group).copied().unwrap_or(0)
    }

    /// Takes a measure's subtotals by group, of which only the innermost are filled in.
    pub(super) fn set(&mut self, at: usize, mut subtotals: Vec<Subtotal>, tree: &GroupTree) {
        let column = &mut self.columns[at];
        for group in (0..tree.count()).rev() {
            if let Some(parent) = tree.parent(group) {
                let own = subtotals[group];
                subtotals[parent].merge(own, column.measure.aggregate);
            }
        }
        if column.by_group.is_empty() {
            column.places = subtotals.iter().map(|subtotal| subtotal.places()).max().unwrap_or(0);
        }
        column.by_group = subtotals;
    }

    pub(super) fn is_known(&self, at: usize) -> bool {
        self.columns[at].by_group.iter().all(|subtotal| subtotal.is_known())
    }

    /// Replaces what a row adds.
    pub fn change(&mut self, old: &Share, new: &Share, tree: &GroupTree) {
        self.deleted.resize(tree.count(), 0);
        for group in tree.upward(new.group) {
            self.deleted[group] += usize::from(new.is_deleted);
        }
        for group in tree.upward(old.group) {
            self.deleted[group] -= usize::from(old.is_deleted);
        }
        for (at, column) in self.columns.iter_mut().enumerate() {
            if old.group == new.group && old.amounts[at] == new.amounts[at] {
                continue;
            }
            let aggregate = column.measure.aggregate;
            column.by_group.resize(tree.count(), Subtotal::default());
            // In this order, a most that grows stays known.
            if let Some(amount) = new.amounts[at] {
                for group in tree.upward(new.group) {
                    column.by_group[group].add(amount, aggregate);
                }
            }
            if let Some(amount) = old.amounts[at] {
                for group in tree.upward(old.group) {
                    column.by_group[group].remove(amount, aggregate);
                }
            }
        }
    }

    /// Takes the rows that the user has added, each with its texts by field.
    pub fn set_added<'a>(&mut self, rows: impl Iterator<Item = &'a Unsaved> + Clone) {
        for Column { measure, added, .. } in &mut self.columns {
            *added = Subtotal::default();
            let texts = rows.clone().filter_map(|row| row.get(&measure.field));
            for amount in texts.filter_map(|text| measure.amount_of(text)) {
                added.add(amount, measure.aggregate);
            }
        }
    }
}
