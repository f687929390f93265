//! Sorts rows a column at a time. Each stage reads only the rows that those before it have left equal.
//!
//! A column has up to three stages: its numbers, its letters, and then accents and case.

use super::{
    collator::{COMPARISON_COST, Compare, Strength, order_of},
    dictionary::{Coded, Dictionary},
    field::{Cells, mask_of},
    letter_keys::LetterKeys,
    number_keys::NumberKeys,
    radix::{Item, Sorter, Words, row_of},
};
use crate::{
    query::pace::{Meter, Pace},
    table::Kind,
    text::Texts,
};
use rustc_hash::FxHashMap;

/// A column to sort by. Cells of its kind come first, then other text, and empty cells last, whichever the direction.
#[derive(Clone, Copy)]
pub(super) struct SortKey<'a> {
    pub cells: Cells<'a>,
    pub descends: bool,
}

/// The rows in order. Equal ones keep theirs.
pub(super) async fn sorted(
    rows: Vec<u32>,
    by: &[SortKey<'_>],
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Vec<u32> {
    if by.is_empty() || rows.len() < 2 {
        return rows;
    }
    let mut wanted = mask_of(&rows, pace).await;
    let mut sorter = Sorter::new(rows, pace).await;
    for (place, key) in by.iter().enumerate() {
        if place > 0 {
            wanted = sorter.tied_rows(wanted.len(), pace).await;
        }
        if *key.cells.kind != Kind::Text {
            let numbers = NumberKeys::of(key.cells, &wanted, key.descends, pace).await;
            sorter.sort_ties(&numbers.words, pace).await;
            if numbers.others.is_empty() {
                continue;
            }
            let count = wanted.len();
            wanted = mask_of(&numbers.others, pace).await;
            wanted.resize(count, false);
        }
        sort_by_text(&mut sorter, *key, &wanted, compare, pace).await;
    }
    sorter.into_rows(pace).await
}

/// The places of some texts of a kind, in their order.
pub(super) async fn sorted_texts(
    texts: Texts<'_>,
    kind: &Kind,
    descends: bool,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Vec<u32> {
    let visit = |at: u32, take: &mut dyn FnMut(&str)| take(texts.get(at as usize));
    let lend = |range, take: &mut dyn FnMut(Texts)| take(texts.part(range));
    let cells = Cells { kind, visit: &visit, lend: Some(&lend), unsaved: None };
    sorted((0..texts.count() as u32).collect(), &[SortKey { cells, descends }], compare, pace).await
}

async fn sort_by_text(
    sorter: &mut Sorter,
    key: SortKey<'_>,
    wanted: &[bool],
    compare: Compare<'_>,
    pace: Pace<'_>,
) {
    let letters = LetterKeys::of(key.cells, wanted, key.descends, compare, pace).await;
    sorter.sort_ties(&letters, pace).await;
    drop(letters);

    let mut tied = sorter.tied_rows(wanted.len(), pace).await;
    for (is_tied, is_wanted) in tied.iter_mut().zip(wanted) {
        *is_tied &= is_wanted;
    }
    let Some(coded) = Coded::of(key.cells, &tied, usize::MAX, pace).await else { return };
    if let Some(ranks) = ranks_in_ties(sorter, &coded, key.descends, compare, pace).await {
        sorter.sort_ties(&Words(vec![ranks]), pace).await;
    }
}

/// By row, its place among the texts that have the same letters. It is `None` if such texts never differ.
async fn ranks_in_ties(
    sorter: &Sorter,
    coded: &Coded,
    descends: bool,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Option<Vec<i32>> {
    let mut ranks = None;
    let mut meter = Meter::default();
    let mut done = 0;
    while let Some(run) = sorter.next_ties(done) {
        done = run.end;
        let items = &sorter.items[run];
        let mut work = items.len();
        if !are_alike(items, &coded.codes) {
            let mut rank_of = FxHashMap::default();
            for item in items {
                rank_of.insert(coded.codes[row_of(*item)], 0);
                if meter.is_due_after(1) {
                    pace().await;
                }
            }
            rank_codes(&mut rank_of, &coded.dictionary, compare, pace).await;
            let ranks = ranks.get_or_insert_with(|| vec![0; coded.codes.len()]);
            for item in items {
                let rank = rank_of[&coded.codes[row_of(*item)]];
                ranks[row_of(*item)] = if descends { -rank } else { rank };
                if meter.is_due_after(1) {
                    pace().await;
                }
            }
            work = rank_of.len() * 2 * COMPARISON_COST;
        }
        if meter.is_due_after(work) {
            pace().await;
        }
    }
    ranks
}

fn are_alike(items: &[Item], codes: &[u32]) -> bool {
    let first = codes[row_of(items[0])];
    items.iter().all(|item| codes[row_of(*item)] == first)
}

/// Texts that the collator finds equal share a rank.
async fn rank_codes(
    rank_of: &mut FxHashMap<u32, i32>,
    dictionary: &Dictionary,
    compare: Compare<'_>,
    pace: Pace<'_>,
) {
    let codes: Vec<u32> = rank_of.keys().copied().collect();
    let texts: Vec<&str> = codes.iter().map(|code| dictionary.text(*code)).collect();
    let mut meter = Meter::default();
    let mut rank = 0;
    for pair in order_of(&texts, Strength::Case, compare, pace).await.windows(2) {
        rank += i32::from(compare(texts[pair[0]], texts[pair[1]], Strength::Case).is_ne());
        rank_of.insert(codes[pair[1]], rank);
        if meter.is_due_after(COMPARISON_COST) {
            pace().await;
        }
    }
}
