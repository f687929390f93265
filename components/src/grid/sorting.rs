//! Sorts and filters a source in short slices, and keeps the result true as the source's rows come and go.

use super::{
    CellEdit,
    data::{Data, Reader},
};
use crate::{
    browser::pace,
    culture::{collator, folder},
};
use formwork_core::{
    grid::{Filter, SortKey, sorted},
    list::Lookup,
    path::Id,
    table::Kind,
};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Rows between two looks at the clock.
const STEP: usize = 4_096;

/// Each column with its kind, and whether it descends or its filter.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Wanted {
    pub sort: Vec<(usize, Kind, bool)>,
    pub filters: Vec<(usize, Kind, String)>,
    pub culture: String,
}

/// What told a source's rows apart when it was sorted.
enum Identity {
    Handles(Arc<[u32]>),
    Keys(Vec<Id>),
}

pub(super) struct Sorted {
    /// The source's indexes, in view order.
    pub rows: Arc<[u32]>,
    identity: Identity,
}

fn key_of(data: &dyn Data, row: u32) -> Option<Id> {
    if let Lookup::Ready(key) = data.key(row as usize) { Some(key) } else { None }
}

impl Sorted {
    /// The same rows in the same order, at their indexes in the source as it is now.
    pub fn followed(&self, data: &dyn Data) -> Arc<[u32]> {
        const GONE: u32 = u32::MAX;
        match (&self.identity, data.handles()) {
            (Identity::Handles(old), Some(new)) if Arc::ptr_eq(old, &new) => self.rows.clone(),
            (Identity::Handles(old), Some(new)) => {
                let mut places =
                    vec![GONE; old.iter().chain(&*new).max().map_or(0, |last| *last as usize + 1)];
                new.iter().zip(0..).for_each(|(handle, place)| places[*handle as usize] = place);
                let mut rows: Vec<u32> =
                    self.rows.iter().map(|row| places[old[*row as usize] as usize]).collect();
                // A row that was just added and saved stays in view until it is sorted in.
                old.iter().for_each(|handle| places[*handle as usize] = GONE);
                rows.extend(places);
                rows.retain(|row| *row != GONE);
                rows.into()
            }
            (Identity::Keys(old), _) => {
                let len = untrack(|| data.len()) as u32;
                let is_in_place =
                    |row: &u32| *row < len && key_of(data, *row).is_none_or(|key| key == old[*row as usize]);
                if self.rows.iter().all(is_in_place) {
                    return self.rows.clone();
                }
                let places: FxHashMap<Id, u32> =
                    (0..len).filter_map(|row| Some((key_of(data, row)?, row))).collect();
                self.rows.iter().filter_map(|row| places.get(&old[*row as usize]).copied()).collect()
            }
            _ => Arc::default(),
        }
    }
}

/// Gives `None` while rows are still to come. The source's next change asks again.
///
/// An unsaved text counts in place of the saved one. For a filter both do, so that an edit hides no row.
pub(super) async fn arrange(
    data: Arc<dyn Data>,
    wanted: Wanted,
    unsaved: Vec<(usize, CellEdit)>,
) -> Option<Sorted> {
    let (len, is_loaded, pace, mut folder) =
        (untrack(|| data.len()) as u32, data.is_loaded(), pace(), folder());
    (data.is_complete() && (len == 0 || (is_loaded(len / 2) && is_loaded(len - 1)))).then_some(())?;
    let filter = |(column, kind, typed): &(usize, Kind, String)| {
        Some((*column, data.reader(*column), Filter::new(typed, kind, &mut folder)?))
    };
    let (filters, handles): (Vec<_>, _) =
        (wanted.filters.iter().filter_map(filter).collect(), data.handles());
    let by_key: FxHashMap<(&Id, usize), &str> =
        unsaved.iter().map(|(column, edit)| ((&edit.row, *column), &*edit.text)).collect();
    let edited: FxHashSet<&Id> = unsaved.iter().map(|(_, edit)| &edit.row).collect();
    let (mut rows, mut keys, mut edited_rows) =
        (Vec::with_capacity(len as usize), Vec::new(), FxHashMap::default());
    for start in (0..len).step_by(STEP) {
        let step = start..len.min(start + STEP as u32);
        // Pages are far longer than this.
        step.clone().step_by(16).all(&is_loaded).then_some(())?;
        for row in step {
            let key = if handles.is_none() || !edited.is_empty() { Some(key_of(&*data, row)?) } else { None };
            let edited = key
                .as_ref()
                .and_then(|key| edited.get(key).copied())
                .inspect(|key| _ = edited_rows.insert(row, *key));
            keys.extend(key.filter(|_| handles.is_none()));
            let passes = |(column, reader, filter): &(usize, Reader, Filter)| {
                let mut passes = edited
                    .and_then(|key| by_key.get(&(key, *column)))
                    .is_some_and(|text| filter.passes(text, &mut folder));
                reader(row, &mut |cell| passes = passes || filter.passes(cell, &mut folder));
                passes
            };
            if filters.iter().all(passes) {
                rows.push(row);
            }
        }
        pace().await;
    }
    let reader = |(column, ..): &(usize, Kind, bool)| {
        let (saved, column, by_key, edited_rows) = (data.reader(*column), *column, &by_key, &edited_rows);
        move |row: u32, take: &mut dyn FnMut(&str)| match edited_rows
            .get(&row)
            .and_then(|key| by_key.get(&(*key, column)))
        {
            Some(text) => take(text),
            None => saved(row, take),
        }
    };
    let readers: Vec<_> = wanted.sort.iter().map(reader).collect();
    let by: Vec<_> = wanted
        .sort
        .iter()
        .zip(&readers)
        .map(|((_, kind, descends), visit)| SortKey { kind, descends: *descends, visit })
        .collect();
    let rows = sorted(rows, &by, &collator(&wanted.culture), &pace).await.into();
    Some(Sorted { rows, identity: handles.map_or(Identity::Keys(keys), Identity::Handles) })
}
