//! Answers a query over rows that are at hand, in steps that are each short.
//!
//! Rows are known by their index. A part of the query that names no known field is left out.

use super::{
    collation::Compare,
    matcher::{Matcher, folded_words},
    request::{Query, ValueCount},
    sort::{Pace, SortKey, Visit, sorted},
};
use crate::{path::Id, table::Kind, text::Folder};
use rustc_hash::FxHashMap;

/// Rows between two calls of the pace.
const STEP: usize = 2_048;

/// A field with more values than this has no list of them.
pub const MOST_VALUES: usize = 500;

/// A field of the rows.
pub struct Field<'a> {
    /// What a query calls it.
    pub id: &'a Id,
    /// How its texts compare.
    pub kind: &'a Kind,
    /// Whether a search looks in it.
    pub is_searched: bool,
    /// Reads its saved texts.
    pub visit: Visit<'a>,
    /// The rows in which the user has changed it.
    pub unsaved: FxHashMap<u32, String>,
}

impl Field<'_> {
    fn visit_shown(&self, row: u32, take: &mut dyn FnMut(&str)) {
        match self.unsaved.get(&row) {
            Some(text) => take(text),
            None => (self.visit)(row, take),
        }
    }

    /// Both the saved and the unsaved text count, so that an edit hides no row.
    fn has(&self, row: u32, mut is_wanted: impl FnMut(&str) -> bool) -> bool {
        let mut has = self.unsaved.get(&row).is_some_and(|text| is_wanted(text));
        (self.visit)(row, &mut |text| has = has || is_wanted(text));
        has
    }
}

fn named<'a, 'b>(fields: &'a [Field<'b>], id: &Id) -> Option<&'a Field<'b>> {
    fields.iter().find(|field| field.id == id)
}

/// Those of the first `count` rows that pass the filters and the search.
pub async fn matching(
    count: u32,
    fields: &[Field<'_>],
    query: &Query,
    folder: &mut Folder,
    pace: Pace<'_>,
) -> Vec<u32> {
    let mut filters = Vec::new();
    for filter in &query.filters {
        if let Some(field) = named(fields, &filter.field) {
            filters.push((field, Matcher::new(&filter.test, field.kind, folder)));
        }
    }
    let words = folded_words(&query.search, folder);
    let searched: Vec<&Field> = fields.iter().filter(|field| field.is_searched).collect();
    let step = if words.is_empty() { STEP } else { STEP.div_ceil(searched.len().max(1)) } as u32;

    let mut rows = Vec::with_capacity(count as usize);
    for start in (0..count).step_by(step as usize) {
        for row in start..count.min(start + step) {
            let passes =
                filters.iter().all(|(field, matcher)| field.has(row, |text| matcher.passes(text, folder)));
            let mut holds =
                |word: &str| searched.iter().any(|field| field.has(row, |text| folder.holds(text, word)));
            if passes && words.iter().all(|word| holds(word)) {
                rows.push(row);
            }
        }
        pace().await;
    }
    rows
}

/// Rows in the query's order. An unsaved text counts in place of the saved one.
pub async fn ordered(
    rows: Vec<u32>,
    fields: &[Field<'_>],
    query: &Query,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Vec<u32> {
    let mut readers = Vec::new();
    for sort in &query.sort {
        if let Some(field) = named(fields, &sort.field) {
            let visit = move |row: u32, take: &mut dyn FnMut(&str)| field.visit_shown(row, take);
            readers.push((field.kind, sort.descends, visit));
        }
    }
    let keys: Vec<SortKey> =
        readers.iter().map(|(kind, descends, visit)| SortKey { kind, descends: *descends, visit }).collect();
    sorted(rows, &keys, compare, pace).await
}

/// A field's values in some rows, in order. Gives `None` as soon as there are more than [`MOST_VALUES`].
pub async fn values(
    rows: &[u32],
    field: &Field<'_>,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Option<Vec<ValueCount>> {
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for step in rows.chunks(STEP) {
        for row in step {
            field.visit_shown(*row, &mut |text| match counts.get_mut(text.trim()) {
                Some(count) => *count += 1,
                None => _ = counts.insert(text.trim().into(), 1),
            });
        }
        if counts.len() > MOST_VALUES {
            return None;
        }
        pace().await;
    }
    let values: Vec<ValueCount> =
        counts.into_iter().map(|(text, count)| ValueCount { text, count }).collect();
    let visit = |at: u32, take: &mut dyn FnMut(&str)| take(&values[at as usize].text);
    let key = SortKey { kind: field.kind, descends: false, visit: &visit };
    let order = sorted((0..values.len() as u32).collect(), &[key], compare, pace).await;
    Some(order.into_iter().map(|at| values[at as usize].clone()).collect())
}
