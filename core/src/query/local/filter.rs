//! Finds the rows that pass the filters and the search, a column at a time.

use super::field::{Field, named};
use crate::{
    query::{
        matcher::Matcher,
        pace::{Pace, steps},
        request::Query,
    },
    text::{Folder, Texts},
};

/// Those of the first `count` rows that pass the filters and the search.
pub async fn matching(
    count: u32,
    fields: &[Field<'_>],
    query: &Query,
    folder: &mut Folder,
    pace: Pace<'_>,
) -> Vec<u32> {
    let mut passing = vec![true; count as usize];
    for filter in &query.filters {
        if let Some(field) = named(fields, &filter.field) {
            let matcher = Matcher::new(&filter.test, field.kind, folder);
            keep_passing(&mut passing, &[field], &matcher, folder, pace).await;
        }
    }
    let searched: Vec<&Field> = fields.iter().filter(|field| field.is_searched).collect();
    for word in Matcher::for_each_word(&query.search, folder) {
        keep_passing(&mut passing, &searched, &word, folder, pace).await;
    }

    let mut rows = vec![0; passing.len()];
    let mut found = 0;
    for step in steps(passing.len()) {
        found += list(step.start, &passing[step], &mut rows[found..]);
        pace().await;
    }
    rows.truncate(found);
    rows.shrink_to_fit();
    rows
}

/// Keeps the rows that pass in one of some fields. Both the saved and the unsaved text count, so that an edit hides no row.
async fn keep_passing(
    rows: &mut [bool],
    fields: &[&Field<'_>],
    matcher: &Matcher,
    folder: &mut Folder,
    pace: Pace<'_>,
) {
    let mut failing = rows.to_vec();
    for field in fields {
        let wanted = failing.clone();
        let mut take =
            |first: usize, texts: Texts| matcher.strike_passing(&texts, &mut failing[first..], folder);
        field.saved().scan(&wanted, pace, &mut take).await;
        for (tried, (row, text)) in field.unsaved.range(..rows.len() as u32).enumerate() {
            failing[*row as usize] &= !matcher.passes(text, folder);
            if tried % 1_024 == 0 {
                pace().await;
            }
        }
    }
    strike(rows, &failing);
}

#[inline(never)]
fn strike(rows: &mut [bool], failing: &[bool]) {
    for row in 0..rows.len() {
        rows[row] &= !failing[row];
    }
}

/// Lists the rows from `first` on that pass, and says how many they are.
#[inline(never)]
fn list(first: usize, passing: &[bool], rows: &mut [u32]) -> usize {
    let mut found = 0;
    let mut at = 0;
    while at < passing.len() {
        rows[found] = (first + at) as u32;
        found += usize::from(passing[at]);
        at += 1;
    }
    found
}
