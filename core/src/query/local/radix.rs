//! Sorts rows by keys that come 32 bits at a time, with a stable radix sort in short steps.
//!
//! It sorts all rows by their keys' first word, and then each run of equals by the next.
//! The rows that are still equal after one set of keys can be sorted by another.

use crate::query::pace::{Meter, Pace, steps};
use std::ops::Range;

/// A run up to this long is sorted by insertion.
const SHORT_RUN: usize = 48;
/// A longer run has digits of 11 bits, and a shorter one of 8.
const LONG_RUN: usize = 4_096;

/// A row in the low half, and a word of its key in the high half.
pub(super) type Item = u64;

#[inline(always)]
pub(super) fn row_of(item: Item) -> usize {
    item as u32 as usize
}

#[inline(always)]
pub(super) fn item_of(row: usize, word: u32) -> Item {
    u64::from(word) << 32 | row as u64
}

#[inline(always)]
fn word_of(item: Item) -> u32 {
    (item >> 32) as u32
}

pub(super) trait Keys {
    /// Gives each item its row's word at a depth.
    fn load(&self, items: &mut [Item], depth: usize);

    /// Whether keys that have this word at a depth may differ after it.
    fn go_on(&self, word: u32, depth: usize) -> bool;
}

/// Keys of signed words, by depth and then by row.
pub(super) struct Words(pub Vec<Vec<i32>>);

impl Keys for Words {
    fn load(&self, items: &mut [Item], depth: usize) {
        let words = self.0[depth].as_slice();
        for item in items {
            let row = row_of(*item);
            *item = item_of(row, words[row] as u32 ^ 1 << 31);
        }
    }

    fn go_on(&self, _: u32, depth: usize) -> bool {
        depth + 1 < self.0.len()
    }
}

/// Items that are in order by their words at a depth, and whose runs of equals are still to be looked at.
struct Sorted {
    items: Range<usize>,
    depth: usize,
}

pub(super) struct Sorter {
    pub items: Vec<Item>,
    /// For each item, whether its row is so far equal to the one before it.
    is_tied: Vec<bool>,
    spare: Vec<Item>,
    counts: Vec<u32>,
}

impl Sorter {
    /// All rows begin as equal.
    pub async fn new(rows: Vec<u32>, pace: Pace<'_>) -> Self {
        let mut items = vec![0; rows.len()];
        for step in steps(rows.len()) {
            widen(&rows[step.clone()], &mut items[step]);
            pace().await;
        }
        Self { is_tied: vec![true; items.len()], items, spare: Vec::new(), counts: Vec::new() }
    }

    pub async fn into_rows(self, pace: Pace<'_>) -> Vec<u32> {
        drop(self.spare);
        let mut rows = vec![0; self.items.len()];
        for step in steps(rows.len()) {
            narrow(&self.items[step.clone()], &mut rows[step]);
            pace().await;
        }
        rows
    }

    /// The first run of two or more equal rows, from an item on.
    pub fn next_ties(&self, from: usize) -> Option<Range<usize>> {
        let is_tied = self.is_tied.as_slice();
        let mut second = from + 1;
        while second < is_tied.len() && !is_tied[second] {
            second += 1;
        }
        let mut end = second;
        while end < is_tied.len() && is_tied[end] {
            end += 1;
        }
        if second < is_tied.len() { Some(second - 1..end) } else { None }
    }

    /// For each of the first `count` rows, whether it is equal to another.
    pub async fn tied_rows(&self, count: usize, pace: Pace<'_>) -> Vec<bool> {
        let mut mask = vec![false; count];
        for step in steps(self.items.len()) {
            mark_ties(&self.items, &self.is_tied, step, &mut mask);
            pace().await;
        }
        mask
    }

    /// Puts each run of equal rows in the order of their keys.
    pub async fn sort_ties(&mut self, keys: &dyn Keys, pace: Pace<'_>) {
        let mut meter = Meter::default();
        let mut stack: Vec<Sorted> = Vec::new();
        let mut done = 0;
        while let Some(run) = self.next_ties(done) {
            done = run.end;
            let mut next = Some(Sorted { items: run, depth: 0 });
            while let Some(run) = next {
                if run.items.len() <= SHORT_RUN {
                    let items = &mut self.items[run.items.clone()];
                    keys.load(items, run.depth);
                    sort_by_insertion(items);
                } else {
                    self.sort_by_digits(&run, keys, pace).await;
                }
                if meter.is_due_after(run.items.len() * 4) {
                    pace().await;
                }
                stack.push(run);
                next = self.next_unsettled(&mut stack, keys);
            }
        }
    }

    /// Takes note of where words differ, up to the next run that has equal words and longer keys.
    fn next_unsettled(&mut self, stack: &mut Vec<Sorted>, keys: &dyn Keys) -> Option<Sorted> {
        let items = self.items.as_slice();
        let is_tied = self.is_tied.as_mut_slice();
        while let Some(Sorted { items: rest, depth }) = stack.last_mut() {
            while rest.start < rest.end {
                let start = rest.start;
                let word = word_of(items[start]);
                let mut end = start + 1;
                while end < rest.end && word_of(items[end]) == word {
                    end += 1;
                }
                rest.start = end;
                is_tied[start] = false;
                if end - start > 1 && keys.go_on(word, *depth) {
                    return Some(Sorted { items: start..end, depth: *depth + 1 });
                }
            }
            stack.pop();
        }
        None
    }

    async fn sort_by_digits(&mut self, run: &Sorted, keys: &dyn Keys, pace: Pace<'_>) {
        let length = run.items.len();
        let pause = async || {
            if length > LONG_RUN {
                pace().await;
            }
        };
        let items = &mut self.items[run.items.clone()];
        let mut differing = 0;
        for step in steps(length) {
            keys.load(&mut items[step.clone()], run.depth);
            differing |= bits_unlike(items[0], &items[step]);
            pause().await;
        }
        if self.spare.len() < length {
            self.spare = vec![0; length];
        }
        let bits = if length > LONG_RUN { 11 } else { 8 };
        let mut from = items;
        let mut to = &mut self.spare[..length];
        let mut is_in_spare = false;
        while differing != 0 {
            let digit = Digit { shift: differing.trailing_zeros(), mask: (1 << bits) - 1 };
            differing &= !((digit.mask as u64) << digit.shift);
            self.counts.resize(1 << bits, 0);
            self.counts.fill(0);
            for step in steps(length) {
                digit.count(&from[step], &mut self.counts);
                pause().await;
            }
            counts_to_starts(&mut self.counts);
            for step in steps(length) {
                digit.scatter(&from[step], &mut self.counts, to);
                pause().await;
            }
            std::mem::swap(&mut from, &mut to);
            is_in_spare = !is_in_spare;
        }
        if is_in_spare {
            to.copy_from_slice(from);
        }
    }
}

#[derive(Clone, Copy)]
struct Digit {
    shift: u32,
    mask: usize,
}

// The loops over rows are functions of their own, since a browser optimizes wasm only between calls.
impl Digit {
    #[inline(never)]
    fn count(self, items: &[Item], counts: &mut [u32]) {
        for item in items {
            counts[(item >> self.shift) as usize & self.mask] += 1;
        }
    }

    #[inline(never)]
    fn scatter(self, items: &[Item], starts: &mut [u32], to: &mut [Item]) {
        for item in items {
            let start = &mut starts[(item >> self.shift) as usize & self.mask];
            to[*start as usize] = *item;
            *start += 1;
        }
    }
}

/// Replaces each count by the sum of those before it.
#[inline(never)]
fn counts_to_starts(counts: &mut [u32]) {
    let mut start = 0;
    for count in counts {
        let next = start + *count;
        *count = start;
        start = next;
    }
}

/// The bits of the word in which some item differs from one.
#[inline(never)]
fn bits_unlike(one: Item, items: &[Item]) -> u64 {
    let mut differing = 0;
    for item in items {
        differing |= item ^ one;
    }
    differing & item_of(0, u32::MAX)
}

#[inline(never)]
fn sort_by_insertion(items: &mut [Item]) {
    for next in 1..items.len() {
        let item = items[next];
        let mut place = next;
        while place > 0 && word_of(items[place - 1]) > word_of(item) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}

#[inline(never)]
fn mark_ties(items: &[Item], is_tied: &[bool], step: Range<usize>, mask: &mut [bool]) {
    for at in step {
        if at > 0 && is_tied[at] {
            mask[row_of(items[at - 1])] = true;
            mask[row_of(items[at])] = true;
        }
    }
}

#[inline(never)]
fn widen(rows: &[u32], items: &mut [Item]) {
    for at in 0..rows.len() {
        items[at] = u64::from(rows[at]);
    }
}

#[inline(never)]
fn narrow(items: &[Item], rows: &mut [u32]) {
    for at in 0..items.len() {
        rows[at] = items[at] as u32;
    }
}
