//! A culture's collator, which the browser has and each call of which is slow.

use crate::query::pace::{Meter, Pace};
use std::cmp::Ordering;

/// One comparison takes about as long as the work on so many numbers.
pub(super) const COMPARISON_COST: usize = 64;

/// What a comparison heeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Only the letters.
    Letters,
    /// Accents and case too.
    Case,
}

/// Compares as ICU does: it must pass over U+034F, and put U+FFFF after all letters.
pub type Compare<'a> = &'a dyn Fn(&str, &str, Strength) -> Ordering;

/// The places of some texts, in their order. It is a merge sort, which asks the collator least.
pub(super) async fn order_of(
    texts: &[&str],
    strength: Strength,
    compare: Compare<'_>,
    pace: Pace<'_>,
) -> Vec<usize> {
    let mut order: Vec<usize> = (0..texts.len()).collect();
    let mut merged = Vec::with_capacity(order.len());
    let mut meter = Meter::default();
    let mut width = 1;
    while width < order.len() {
        for pair in order.chunks(2 * width) {
            let (mut earlier, mut later) = pair.split_at(width.min(pair.len()));
            while let ([first, after_first @ ..], [second, after_second @ ..]) = (earlier, later) {
                if compare(texts[*first], texts[*second], strength).is_le() {
                    merged.push(*first);
                    earlier = after_first;
                } else {
                    merged.push(*second);
                    later = after_second;
                }
                if meter.is_due_after(COMPARISON_COST) {
                    pace().await;
                }
            }
            merged.extend_from_slice(earlier);
            merged.extend_from_slice(later);
        }
        std::mem::swap(&mut order, &mut merged);
        merged.clear();
        width *= 2;
    }
    order
}
