//! What tells a source's rows apart, so that an answer can follow them as others come and go.

use super::data::Data;
use crate::source::{Handles, Stored};
use formwork_core::{path::Id, query::Pace};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Rows between two looks at the clock.
const STEP: usize = 4_096;
const GONE: u32 = u32::MAX;

/// The rows as they were when they were sorted.
pub enum Identity {
    Handles(Handles),
    Keys(Vec<Id>),
}

/// Some rows in their old order, and after them those that are new. They stay in view until they are sorted in.
#[derive(Default)]
pub struct Followed {
    /// Their indexes in the source as it is now.
    pub rows: Arc<[u32]>,
    /// The old places of those that have gone.
    pub gone: Arc<[usize]>,
}

impl Followed {
    pub fn unchanged(rows: &Arc<[u32]>) -> Self {
        Self { rows: rows.clone(), gone: Arc::default() }
    }

    fn new(mut rows: Vec<u32>, new: impl Iterator<Item = u32>) -> Self {
        let gone = (0..rows.len()).filter(|place| rows[*place] == GONE).collect();
        rows.extend(new);
        rows.retain(|row| *row != GONE);
        Self { rows: rows.into(), gone }
    }
}

impl Identity {
    /// Gives `None` while rows are still to come.
    pub async fn of(data: &dyn Data, pace: Pace<'_>) -> Option<Self> {
        let count = untrack(|| data.len());
        if !data.is_complete() || (count > 0 && !(data.is_loaded(count / 2) && data.is_loaded(count - 1))) {
            return None;
        }
        if let Some(stored) = data.stored() {
            return if stored.has_all_loaded() { Some(Self::Handles(stored.handles())) } else { None };
        }
        let mut keys = Vec::new();
        for index in 0..count {
            keys.push(data.key(index).ready()?);
            if index % STEP == 0 {
                pace().await;
            }
        }
        Some(Self::Keys(keys))
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Handles(handles) => handles.len(),
            Self::Keys(keys) => keys.len(),
        }
    }

    /// The indexes of the rows with some keys. One of them may well be at `likely`.
    pub async fn locate(
        &self,
        mut keys: FxHashSet<Id>,
        likely: Option<usize>,
        data: &dyn Data,
        pace: Pace<'_>,
    ) -> FxHashMap<Id, u32> {
        let Self::Keys(all) = self else {
            let located = |key: Id| {
                let index = data.stored()?.index_of(&key).filter(|index| *index < self.count())?;
                Some((key, index as u32))
            };
            return keys.into_iter().filter_map(located).collect();
        };
        let mut found = FxHashMap::default();
        for (tried, index) in likely.into_iter().chain(0..all.len()).enumerate() {
            if keys.is_empty() {
                break;
            }
            if let Some(key) = all.get(index).and_then(|key| keys.take(key)) {
                found.insert(key, index as u32);
            }
            if tried % STEP == STEP - 1 {
                pace().await;
            }
        }
        found
    }

    pub fn follow(&self, rows: &Arc<[u32]>, data: &dyn Data) -> Followed {
        match (self, data.stored().map(Stored::handles)) {
            (Self::Handles(old), Some(new)) if Arc::ptr_eq(old, &new) => Followed::unchanged(rows),
            (Self::Handles(old), Some(new)) => follow_by_handle(rows, old, &new),
            (Self::Handles(_), None) => Followed::default(),
            (Self::Keys(old), _) => follow_by_key(rows, old, data),
        }
    }
}

fn follow_by_handle(rows: &[u32], old: &[u32], new: &[u32]) -> Followed {
    let handles = old.iter().chain(new).max().map_or(0, |last| *last as usize + 1);
    let mut places = vec![GONE; handles];
    for (handle, place) in new.iter().zip(0..) {
        places[*handle as usize] = place;
    }
    let rows = rows.iter().map(|row| places[old[*row as usize] as usize]).collect();
    for handle in old {
        places[*handle as usize] = GONE;
    }
    Followed::new(rows, places.into_iter().filter(|place| *place != GONE))
}

fn follow_by_key(rows: &Arc<[u32]>, old: &[Id], data: &dyn Data) -> Followed {
    let count = untrack(|| data.len());
    let is_in_place = |row: usize| row < count && data.key(row).ready().is_none_or(|key| key == old[row]);
    if count <= old.len() && rows.iter().all(|row| is_in_place(*row as usize)) {
        return Followed::unchanged(rows);
    }
    let mut places: FxHashMap<Id, u32> =
        (0..count).filter_map(|row| Some((data.key(row).ready()?, row as u32))).collect();
    let rows = rows.iter().map(|row| places.get(&old[*row as usize]).copied().unwrap_or(GONE)).collect();
    for key in old {
        places.remove(key);
    }
    let mut new: Vec<u32> = places.into_values().collect();
    new.sort_unstable();
    Followed::new(rows, new.into_iter())
}
