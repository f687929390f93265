//! Sorts rows by several columns, in steps that are each short.

use super::collation::{Collation, Compare};
use crate::{table::Kind, text::Decimal};
use futures::future::LocalBoxFuture;
use std::collections::BTreeSet;

/// Rows between two calls of the pace.
const STEP: usize = 4_096;
/// A longer run is split before it is sorted.
const SORTED_AT_ONCE: usize = 32_768;
/// Only this many bytes of a cell count.
const LONGEST: usize = 400;

/// Is awaited between steps, and may let other work run.
pub type Pace<'a> = &'a dyn Fn() -> LocalBoxFuture<'static, ()>;

/// Calls its second argument with the text of a row's cell.
pub type Visit<'a> = &'a dyn Fn(u32, &mut dyn FnMut(&str));

/// A column to sort by.
pub struct SortKey<'a> {
    /// Cells of this kind come first, then other text, and empty cells last, whichever the direction.
    pub kind: &'a Kind,
    /// Whether it descends.
    pub descends: bool,
    /// Reads its cells.
    pub visit: Visit<'a>,
}

/// Bytes that sort as the numbers do: the sign, the power of ten, and the digits.
fn write_number(number: Decimal, key: &mut Vec<u8>) {
    let (digits, flip) =
        (number.mantissa().unsigned_abs().to_string(), if number < Decimal::ZERO { 0xff } else { 0 });
    let power = if number.is_zero() { 0 } else { (64 + digits.len() as u32 - number.scale()) as u8 };
    key.push(!flip & 1);
    key.extend(
        [power].into_iter().chain(digits.trim_end_matches('0').bytes()).chain([0]).map(|byte| byte ^ flip),
    );
}

/// All rows' keys end to end, and where each starts. Keys compare as bytes.
async fn keys(rows: &[u32], by: &[SortKey<'_>], compare: Compare<'_>, pace: Pace<'_>) -> (Vec<u8>, Vec<u32>) {
    let (mut letters, mut size) = (BTreeSet::new(), 0);
    for step in rows.chunks(STEP.div_ceil(by.len())) {
        let mut note = |text: &str| {
            size += text.len().min(LONGEST) + 6;
            if !text.is_ascii() {
                letters.extend(text.chars().filter(|letter| !letter.is_ascii()));
            }
        };
        step.iter().for_each(|row| by.iter().for_each(|key| (key.visit)(*row, &mut note)));
        pace().await;
    }
    let (collation, mut finer) = (Collation::new(&letters, compare), Default::default());
    let (mut bytes, mut starts) = (Vec::with_capacity(size + size / 4), Vec::with_capacity(rows.len() + 1));
    for step in rows.chunks(STEP.div_ceil(by.len())) {
        for row in step {
            starts.push(bytes.len() as u32);
            for key in by {
                (key.visit)(*row, &mut |text| {
                    let (text, start) = (text.trim(), bytes.len() + 1);
                    let magnitude = if text.is_empty() { None } else { key.kind.magnitude(text) };
                    bytes.push(if text.is_empty() { 2 } else { magnitude.is_none().into() });
                    match magnitude {
                        Some(number) => write_number(number, &mut bytes),
                        None => collation.write(
                            &text[..text.floor_char_boundary(LONGEST)],
                            &mut bytes,
                            &mut finer,
                        ),
                    }
                    bytes[start..].iter_mut().filter(|_| key.descends).for_each(|byte| *byte = !*byte);
                });
            }
        }
        pace().await;
    }
    starts.push(bytes.len() as u32);
    (bytes, starts)
}

/// The rows in order. Equal ones keep theirs.
///
/// It sorts by the keys' first eight bytes, and then each run of equals by the next eight.
pub async fn sorted(rows: Vec<u32>, by: &[SortKey<'_>], compare: Compare<'_>, pace: Pace<'_>) -> Vec<u32> {
    if by.is_empty() {
        return rows;
    }
    let (bytes, starts) = keys(&rows, by, compare, pace).await;
    let rest = |at: u32, depth: usize| {
        bytes[starts[at as usize] as usize..starts[at as usize + 1] as usize].get(depth..).unwrap_or_default()
    };
    let mut pairs: Vec<(u64, u32)> = (0..rows.len() as u32).map(|at| (0, at)).collect();
    let (mut runs, mut work) = (vec![(0..pairs.len(), 0)], 0);
    while let Some((run, depth)) = runs.pop() {
        for (word, at) in &mut pairs[run.clone()] {
            let (rest, mut eight) = (rest(*at, depth), [0; 8]);
            eight[..rest.len().min(8)].copy_from_slice(&rest[..rest.len().min(8)]);
            *word = u64::from_be_bytes(eight);
            work += 1;
            if work % (STEP * 8) == 0 {
                pace().await;
            }
        }
        sort_pairs(&mut pairs[run.clone()], pace).await;
        let mut start = run.start;
        for equals in pairs[run].chunk_by(|a, b| a.0 == b.0) {
            // No key is the start of another, so if one of them ends here they all do.
            let goes_on = equals.len() > 1 && !rest(equals[0].1, depth + 8).is_empty();
            runs.extend(goes_on.then_some((start..start + equals.len(), depth + 8)));
            start += equals.len();
        }
    }
    pairs.into_iter().map(|(_, at)| rows[at as usize]).collect()
}

/// A quicksort whose long partitions can pause. No two pairs are equal, and a sampled median splits them well.
async fn sort_pairs(pairs: &mut [(u64, u32)], pace: Pace<'_>) {
    let mut parts = vec![pairs];
    while let Some(part) = parts.pop() {
        if part.len() <= SORTED_AT_ONCE {
            part.sort_unstable();
            if part.len() > STEP {
                pace().await;
            }
            continue;
        }
        let mut sample: Vec<_> = part.iter().step_by(part.len() / 63).copied().collect();
        sample.sort_unstable();
        let (pivot, mut lower) = (sample[sample.len() / 2], 0);
        for at in 0..part.len() {
            let pair = part[at];
            (part[at], part[lower]) = (part[lower], pair);
            lower += usize::from(pair < pivot);
            if at % (STEP * 64) == 0 {
                pace().await;
            }
        }
        let (low, high) = part.split_at_mut(lower);
        parts.extend([low, high]);
    }
}
