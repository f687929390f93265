//! Which items are selected, by key.

use crate::path::Id;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// A set of keys, or all keys but some. It lies outside the items, so sorting and filtering keep it.
///
/// ```
/// # use formwork_core::list::Selection;
/// let mut selection = Selection::all(); // the same size for ten rows as for ten million
/// selection.toggle(7);
/// assert!(selection.contains(8) && !selection.contains(7));
/// assert_eq!(selection.count(10_000_000), 9_999_999);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Selection {
    all: bool,
    /// The exceptions to `all`.
    keys: BTreeSet<Id>,
}

impl Selection {
    /// No item.
    pub fn none() -> Self {
        Self::default()
    }

    /// Every item, present or future.
    pub fn all() -> Self {
        Self { all: true, keys: BTreeSet::new() }
    }

    /// Whether an item is selected.
    pub fn contains(&self, key: impl Into<Id>) -> bool {
        self.all != self.keys.contains(&key.into())
    }

    /// Selects an item, or takes it out.
    pub fn set(&mut self, key: impl Into<Id>, selected: bool) {
        if selected == self.all {
            self.keys.remove(&key.into());
        } else {
            self.keys.insert(key.into());
        }
    }

    /// Selects an item if it was not, and else takes it out.
    pub fn toggle(&mut self, key: impl Into<Id>) {
        let key = key.into();
        self.set(key.clone(), !self.contains(key));
    }

    /// How many of `len` items are selected.
    pub fn count(&self, len: usize) -> usize {
        if self.all { len.saturating_sub(self.keys.len()) } else { self.keys.len() }
    }

    /// The selected keys. After [`all`](Self::all) there is no such list: ask [`contains`](Self::contains).
    pub fn keys(&self) -> Option<impl Iterator<Item = &Id>> {
        if self.all { None } else { Some(self.keys.iter()) }
    }

    /// After [`all`](Self::all), the keys that were taken out again. Else `None`.
    pub fn all_but(&self) -> Option<impl Iterator<Item = &Id>> {
        if self.all { Some(self.keys.iter()) } else { None }
    }
}

impl<K: Into<Id>> FromIterator<K> for Selection {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self { all: false, keys: keys.into_iter().map(Into::into).collect() }
    }
}
