//! What each row adds to one total. A column is parsed once, and then only the cells that change.

use super::field::Cells;
use crate::{
    query::{
        magnitude::{Magnitude, POWERS_OF_TEN},
        pace::{Pace, steps},
        tally::Measure,
        total::{Aggregate, Subtotal},
    },
    text::{Decimal, Texts},
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const SCALE_BITS: u32 = 5;
const NOTHING: i64 = i64::MIN;
const LONG: i64 = i64::MIN + 1;
/// So many digits fit in an `i64`.
const MOST_DIGITS: usize = 18;

/// Columns that an earlier ledger has parsed. They hold while the saved texts and the rows that match stay the same.
#[derive(Clone, Default)]
pub struct Parsed(pub(super) Vec<(Measure, Arc<Amounts>)>);

impl Parsed {
    pub(super) fn get(&self, measure: &Measure) -> Option<Arc<Amounts>> {
        self.0.iter().find(|(own, _)| own == measure).map(|(_, amounts)| amounts.clone())
    }
}

#[derive(Clone)]
pub(super) struct Amounts {
    aggregate: Aggregate,
    /// By row: a mantissa with its scale in the low bits, or else `NOTHING` or `LONG`.
    packed: Vec<i64>,
    long: FxHashMap<usize, Decimal>,
    /// The largest in `packed`.
    scale: usize,
}

/// A group's short amounts, all at the column's scale. Integers add up many times sooner than decimals.
#[derive(Clone, Copy, Default)]
struct Running {
    count: usize,
    value: i128,
}

impl Amounts {
    pub async fn of(cells: Cells<'_>, aggregate: Aggregate, wanted: &[bool], pace: Pace<'_>) -> Self {
        let packed = Vec::with_capacity(wanted.len());
        let mut amounts = Self { aggregate, packed, long: FxHashMap::default(), scale: 0 };
        let mut take = |first: usize, texts: Texts| {
            amounts.packed.resize(first, NOTHING);
            amounts.packed.resize(first + texts.count(), NOTHING);
            for at in 0..texts.count() {
                if !wanted[first + at] {
                    continue;
                }
                if aggregate == Aggregate::Count {
                    amounts.set(first + at, aggregate.amount_of(texts.get(at), cells.kind));
                } else {
                    amounts.put(first + at, Magnitude::at(&texts, at, cells.kind));
                }
            }
        };
        cells.scan(wanted, pace, &mut take).await;
        amounts.packed.resize(wanted.len(), NOTHING);
        amounts
    }

    pub fn get(&self, row: usize) -> Option<Decimal> {
        match self.packed[row] {
            NOTHING => None,
            LONG => self.long.get(&row).copied(),
            packed => Some(Decimal::new(packed >> SCALE_BITS, scale_of(packed) as u32)),
        }
    }

    pub fn set(&mut self, row: usize, amount: Option<Decimal>) {
        self.put(row, amount.map_or(Magnitude::Empty, Magnitude::from));
    }

    #[inline(always)]
    fn put(&mut self, row: usize, magnitude: Magnitude) {
        self.packed.as_mut_slice()[row] = match magnitude {
            Magnitude::Empty | Magnitude::Other => NOTHING,
            Magnitude::Short { mantissa, scale } => {
                if scale > self.scale {
                    self.scale = scale;
                }
                mantissa << SCALE_BITS | scale as i64
            }
            Magnitude::Long(number) => {
                self.long.insert(row, number);
                LONG
            }
        };
    }

    /// By group, for the innermost of `groups`.
    pub async fn subtotals(&self, group_of: &[u32], groups: usize, pace: Pace<'_>) -> Vec<Subtotal> {
        let mut running = vec![Running::default(); groups];
        let mut subtotals = vec![Subtotal::default(); groups];
        for step in steps(self.packed.len()) {
            for row in self.add_short(step, group_of, &mut running) {
                if let Some(amount) = self.get(row) {
                    subtotals[group_of[row] as usize].add(amount, self.aggregate);
                }
            }
            pace().await;
        }
        for (subtotal, Running { count, value }) in subtotals.iter_mut().zip(running) {
            let value = Decimal::try_from_i128_with_scale(value, self.scale as u32).ok();
            subtotal.merge(Subtotal::of_numbers(count, value), self.aggregate);
        }
        subtotals
    }

    /// Gives the rows whose amounts are too long for it.
    #[inline(never)]
    fn add_short(
        &self,
        rows: std::ops::Range<usize>,
        group_of: &[u32],
        running: &mut [Running],
    ) -> Vec<usize> {
        let all_packed = self.packed.as_slice();
        let mut too_long = Vec::new();
        for row in rows {
            let packed = all_packed[row];
            if packed == NOTHING {
                continue;
            }
            let mantissa = packed >> SCALE_BITS;
            let missing_places = if packed == LONG { MOST_DIGITS } else { self.scale - scale_of(packed) };
            if mantissa.abs() >= POWERS_OF_TEN[MOST_DIGITS - missing_places] {
                too_long.push(row);
                continue;
            }
            let amount = i128::from(mantissa * POWERS_OF_TEN[missing_places]);
            let own = &mut running[group_of[row] as usize];
            own.value = match self.aggregate {
                Aggregate::Min if own.count > 0 && own.value < amount => own.value,
                Aggregate::Max if own.count > 0 && own.value > amount => own.value,
                Aggregate::Min | Aggregate::Max => amount,
                _ => own.value + amount,
            };
            own.count += 1;
        }
        too_long
    }
}

#[inline(always)]
fn scale_of(packed: i64) -> usize {
    (packed & ((1 << SCALE_BITS) - 1)) as usize
}
