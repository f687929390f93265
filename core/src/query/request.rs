//! What is asked of a source.

use super::filter::{Filter, Test};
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

    /// Whether it may leave rows out.
    pub fn is_filtered(&self) -> bool {
        !self.filters.is_empty() || !self.search.trim().is_empty()
    }
}
