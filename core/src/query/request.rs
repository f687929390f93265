//! What is asked of a source.

use super::{
    filter::{Filter, Test},
    total::{Aggregate, Total},
};
use crate::path::Id;
use serde::{Deserialize, Serialize};

/// Which rows are wanted, and in what order. It names fields by id: in a grid, those of the columns.
///
/// It can come from an address, so a server must check its fields' names and bind its values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Query {
    /// The fields to sort by, the weightiest first.
    pub sort: Vec<Sort>,
    /// A row must pass all of these.
    pub filters: Vec<Filter>,
    /// Words that must each be in one of a row's fields, whatever the case and accents.
    pub search: String,
    /// The fields to group by, the outermost first. Rows come group by group: see [`order`](Self::order).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub group: Vec<Id>,
    /// The totals to work out. They change neither the rows nor their order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub totals: Vec<Total>,
}

/// A field to sort by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sort {
    /// The field's id.
    pub field: Id,
    /// Whether the largest comes first.
    pub descends: bool,
}

/// One of a field's values, for a filter's list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ValueCount {
    /// Its text, which is empty for the rows that have none.
    pub text: String,
    /// The number of rows that have it.
    pub count: usize,
}

impl ValueCount {
    /// A value that `count` rows have.
    pub fn new(text: impl Into<String>, count: usize) -> Self {
        Self { text: text.into(), count }
    }
}

impl Query {
    /// All rows, in the source's own order.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sorts by one more field, the smallest first.
    #[must_use]
    pub fn sort_ascending(mut self, field: impl Into<Id>) -> Self {
        self.sort.push(Sort { field: field.into(), descends: false });
        self
    }

    /// Sorts by one more field, the largest first.
    #[must_use]
    pub fn sort_descending(mut self, field: impl Into<Id>) -> Self {
        self.sort.push(Sort { field: field.into(), descends: true });
        self
    }

    /// Adds a filter.
    #[must_use]
    pub fn filter(mut self, field: impl Into<Id>, test: Test) -> Self {
        self.filters.push(Filter { field: field.into(), test });
        self
    }

    /// Sets the search.
    #[must_use]
    pub fn search(mut self, words: impl Into<String>) -> Self {
        self.search = words.into();
        self
    }

    /// Groups by one more field, within the groups so far.
    #[must_use]
    pub fn group_by(mut self, field: impl Into<Id>) -> Self {
        self.group.push(field.into());
        self
    }

    /// Asks for a field's total. A grid shows one for each column.
    #[must_use]
    pub fn total(mut self, field: impl Into<Id>, aggregate: Aggregate) -> Self {
        self.totals.push(Total { field: field.into(), aggregate });
        self
    }

    /// All that orders the rows: first each field to group by, and then the rest of the sort.
    ///
    /// Groups ascend, unless the sort has their field descend.
    pub fn order(&self) -> Vec<Sort> {
        let of_group = |field: &Id| {
            let sort = self.sort.iter().find(|sort| sort.field == *field);
            Sort { field: field.clone(), descends: sort.is_some_and(|sort| sort.descends) }
        };
        let others = self.sort.iter().filter(|sort| !self.group.contains(&sort.field)).cloned();
        self.group.iter().map(of_group).chain(others).collect()
    }

    /// Whether it asks for groups or for totals.
    #[doc(hidden)]
    pub fn is_summarized(&self) -> bool {
        !self.group.is_empty() || !self.totals.is_empty()
    }

    /// What a server's rows are asked for with. A loader that knows only of sorts then gives them group by group.
    #[doc(hidden)]
    #[must_use]
    pub fn for_rows(&self) -> Self {
        Self { sort: self.order(), totals: Vec::new(), ..self.clone() }
    }

    /// Adds the query of the view that this one is asked of. That one's groups are the outer ones, and its sort breaks ties.
    #[doc(hidden)]
    pub fn narrow_to(&mut self, mut outer: Self) {
        outer.sort.retain(|sort| self.sort.iter().all(|own| own.field != sort.field));
        self.sort.extend(outer.sort);
        self.filters.extend(outer.filters);
        self.search = format!("{} {}", self.search, outer.search).trim().into();
        self.group.retain(|field| !outer.group.contains(field));
        self.group.splice(0..0, outer.group);
        outer.totals.retain(|total| self.totals.iter().all(|own| own.field != total.field));
        self.totals.extend(outer.totals);
    }

    /// Only its filters and its search.
    #[doc(hidden)]
    #[must_use]
    pub fn matching(&self) -> Self {
        Self { filters: self.filters.clone(), search: self.search.clone(), ..Self::new() }
    }

    /// Whether it may leave rows out.
    pub fn is_filtered(&self) -> bool {
        !self.filters.is_empty() || !self.search.trim().is_empty()
    }
}
