//! What the user has done to a grid's columns, and the query that follows from it.

use super::{
    arranged::{Arranged, Placed},
    column::{ColumnInfo, Holds},
    grouped::OpenGroups,
};
use crate::{
    path::Id,
    query::{Aggregate, Filter, Query, Sort, Test},
};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// In px.
const NARROWEST: u32 = 48;
const WIDEST: u32 = 2_000;

/// A grid's order, widths, hidden and frozen columns, sort, filters, groups and totals. It names columns by id, so it outlasts changes to them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GridLayout {
    /// These come first, and the others after them as they were declared.
    pub order: Vec<Id>,
    /// In px, where they differ from the columns' own.
    pub widths: BTreeMap<Id, u32>,
    /// The columns that do not show.
    pub hidden: BTreeSet<Id>,
    /// How many of the first columns stay in view, where that is not the grid's default.
    pub frozen: Option<usize>,
    /// The columns to sort by, the weightiest first, each with whether it descends.
    pub sort: Vec<(Id, bool)>,
    /// Each column's filter, as it was typed.
    pub filters: BTreeMap<Id, String>,
    /// The filters that were not typed, such as ticked values and ranges.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub picked: Vec<Filter>,
    /// Words to look for in all columns.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub search: String,
    /// The columns to group by, the outermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub group: Vec<Id>,
    /// Which of the groups are open.
    #[serde(skip_serializing_if = "OpenGroups::is_default")]
    pub open: OpenGroups,
    /// Each column's total or none, where the user has chosen.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub totals: BTreeMap<Id, Option<Aggregate>>,
}

fn named<'a>(columns: &'a [ColumnInfo], id: &Id) -> Option<&'a ColumnInfo> {
    columns.iter().find(|column| column.id == *id)
}

impl GridLayout {
    fn ordered(&self, columns: &[ColumnInfo]) -> Vec<usize> {
        let places: BTreeMap<&Id, usize> = self.order.iter().zip(1..).collect();
        let rank = |column: &ColumnInfo| match column.holds {
            Holds::Checkboxes => 0,
            _ => places.get(&column.id).copied().unwrap_or(usize::MAX),
        };
        let mut ordered: Vec<usize> = (0..columns.len()).collect();
        ordered.sort_by_key(|at| rank(&columns[*at]));
        ordered
    }

    /// Where the columns stand. If all are hidden, all show.
    #[doc(hidden)]
    pub fn arrange(&self, columns: &[ColumnInfo], frozen: usize) -> Arranged {
        let is_hidden = |column: &ColumnInfo| self.hidden.contains(&column.id);
        let are_all_hidden = columns.iter().filter(|column| column.holds != Holds::Checkboxes).all(is_hidden);
        let mut placed = Vec::new();
        let mut start = 0;
        for at in self.ordered(columns) {
            let column = &columns[at];
            if are_all_hidden || !is_hidden(column) {
                let width = self.widths.get(&column.id).unwrap_or(&column.width);
                let width = (*width).clamp(NARROWEST, WIDEST);
                placed.push(Placed { column: at, start, width });
                start += width;
            }
        }
        let frozen = self.frozen.unwrap_or(frozen).saturating_add(Self::checkboxes_in(columns));
        Arranged { frozen: frozen.min(placed.len()), columns: placed }
    }

    /// The checkboxes always stay in view, and do not count as frozen.
    pub(super) fn checkboxes_in(columns: &[ColumnInfo]) -> usize {
        columns.iter().filter(|column| column.holds == Holds::Checkboxes).count()
    }

    pub(super) fn set_width(&mut self, column: &Id, width: u32) {
        self.widths.insert(column.clone(), width.clamp(NARROWEST, WIDEST));
    }

    /// Puts a column in another's place.
    #[doc(hidden)]
    pub fn move_to(&mut self, columns: &[ColumnInfo], column: &Id, other: &Id) {
        let ordered = self.ordered(columns).into_iter().skip(Self::checkboxes_in(columns));
        self.order = ordered.map(|at| columns[at].id.clone()).collect();
        let from = self.order.iter().position(|id| id == column);
        let to = self.order.iter().position(|id| id == other);
        if let (Some(from), Some(to)) = (from, to) {
            let moved = self.order.remove(from);
            self.order.insert(to, moved);
        }
    }

    /// Sorts by a column, or with `None` no longer does. If it `adds`, the columns that are sorted by stay so.
    pub fn sort_by(&mut self, column: &Id, descends: Option<bool>, adds: bool) {
        self.sort.retain(|(id, _)| if id == column { descends.is_some() } else { adds });
        let Some(descends) = descends else { return };
        match self.sort.iter_mut().find(|(id, _)| id == column) {
            Some((_, own)) => *own = descends,
            None => self.sort.push((column.clone(), descends)),
        }
    }

    /// Groups by these columns. Groups that this changes are closed.
    pub fn group_by(&mut self, columns: Vec<Id>) {
        if !columns.starts_with(&self.group) || self.group.is_empty() {
            self.open = OpenGroups::default();
        }
        self.group = columns;
    }

    pub(super) fn clear_filter(&mut self, column: &Id) {
        self.filters.remove(column);
        self.picked.retain(|filter| filter.field != *column);
    }

    /// Takes off all filters, and the search.
    pub fn clear_filters(&mut self) {
        self.filters.clear();
        self.picked.clear();
        self.search.clear();
    }

    /// What to ask of the source. It names only columns that exist, and that allow what it asks of them.
    #[doc(hidden)]
    pub fn query(&self, columns: &[ColumnInfo]) -> Query {
        let mut query = Query::new().search(self.search.trim());
        for (id, descends) in &self.sort {
            if named(columns, id).is_some_and(|column| column.is_sortable) {
                query.sort.push(Sort { field: id.clone(), descends: *descends });
            }
        }
        for column in columns.iter().filter(|column| column.is_filterable) {
            let typed = self.filters.get(&column.id).zip(column.kind());
            if let Some(test) = typed.and_then(|(typed, kind)| Test::from_typed(typed, kind)) {
                query = query.filter(&column.id, test);
            }
            query.filters.extend(self.picked.iter().filter(|filter| filter.field == column.id).cloned());
        }
        for id in &self.group {
            if named(columns, id).is_some_and(ColumnInfo::is_groupable) && !query.group.contains(id) {
                query.group.push(id.clone());
            }
        }
        for column in columns.iter().filter(|column| !self.hidden.contains(&column.id)) {
            let total = self.totals.get(&column.id).copied().unwrap_or(column.total);
            if let Some(aggregate) = total.filter(|total| column.aggregates().contains(total)) {
                query = query.total(&column.id, aggregate);
            }
        }
        query
    }

    /// Replaces all that a query holds. A column that it gives no total has its own, unless the user took that off.
    #[doc(hidden)]
    pub fn set_query(&mut self, query: &Query, columns: &[ColumnInfo]) {
        self.clear_filters();
        self.search.clone_from(&query.search);
        self.sort = query.sort.iter().map(|sort| (sort.field.clone(), sort.descends)).collect();
        self.group.clone_from(&query.group);
        self.totals.retain(|_, total| total.is_none());
        self.totals.extend(query.totals.iter().map(|total| (total.field.clone(), Some(total.aggregate))));
        for filter in &query.filters {
            let kind = named(columns, &filter.field).and_then(ColumnInfo::kind);
            match kind.and_then(|kind| filter.test.to_typed(kind)) {
                Some(typed) if !self.filters.contains_key(&filter.field) => {
                    self.filters.insert(filter.field.clone(), typed);
                }
                _ => self.picked.push(filter.clone()),
            }
        }
    }
}
