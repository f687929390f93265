//! A column's sort keys by its numbers, dates, ticks or choices.
//!
//! The first word has the power of ten and seven digits, and each further word nine digits.
//! A column has only as many words as its longest number needs.

use super::{field::Cells, radix::Words};
use crate::{
    query::{
        magnitude::{Magnitude, POWERS_OF_TEN, SHORT_DIGITS},
        pace::Pace,
    },
    text::{Decimal, Texts},
};

/// In both directions, other text follows the numbers, and empty cells come last.
const OTHER: i32 = i32::MAX - 1;
const EMPTY: i32 = i32::MAX;

const FIRST_DIGITS: usize = 7;
const LATER_DIGITS: usize = 9;
const LATER_WORDS: usize = 3;
/// With this added, the power of any decimal is above 0.
const POWER_BIAS: usize = 29;

pub(super) struct NumberKeys {
    pub words: Words,
    /// The rows whose text is not of the column's kind.
    pub others: Vec<u32>,
    /// 1, or -1 to descend.
    direction: i32,
}

impl NumberKeys {
    pub async fn of(cells: Cells<'_>, wanted: &[bool], descends: bool, pace: Pace<'_>) -> Self {
        let direction = if descends { -1 } else { 1 };
        let mut keys = Self { words: Words(vec![vec![0; wanted.len()]]), others: Vec::new(), direction };
        let mut take = |first: usize, texts: Texts| {
            for at in 0..texts.count() {
                if wanted[first + at] {
                    keys.set(first + at, Magnitude::at(&texts, at, cells.kind));
                }
            }
        };
        cells.scan(wanted, pace, &mut take).await;
        keys
    }

    #[inline(always)]
    fn set(&mut self, row: usize, magnitude: Magnitude) {
        let first = match magnitude {
            Magnitude::Empty => EMPTY,
            Magnitude::Other => {
                self.others.push(row as u32);
                OTHER
            }
            Magnitude::Short { mantissa: 0, .. } => 0,
            Magnitude::Short { mantissa, scale } => self.set_short(row, mantissa, scale),
            Magnitude::Long(number) => self.set_long(row, number),
        };
        self.words.0.as_mut_slice()[0].as_mut_slice()[row] = first;
    }

    /// Sets the later words and gives the first, as does the next.
    #[inline(always)]
    fn set_short(&mut self, row: usize, mantissa: i64, scale: usize) -> i32 {
        let sign = if mantissa < 0 { -self.direction } else { self.direction };
        let size = mantissa.abs();
        let mut digits = 1;
        while size >= POWERS_OF_TEN[digits] {
            digits += 1;
        }
        if digits <= FIRST_DIGITS {
            return sign * first_word(digits, scale, size * POWERS_OF_TEN[FIRST_DIGITS - digits]);
        }
        let aligned = size * POWERS_OF_TEN[SHORT_DIGITS - digits];
        self.set_later(row, 1, sign * (aligned % POWERS_OF_TEN[LATER_DIGITS]) as i32);
        sign * first_word(digits, scale, aligned / POWERS_OF_TEN[LATER_DIGITS])
    }

    fn set_long(&mut self, row: usize, number: Decimal) -> i32 {
        let sign = if number.is_sign_negative() { -self.direction } else { self.direction };
        let size = number.mantissa().unsigned_abs();
        let Some(digits) = size.checked_ilog10().map(|power| power as usize + 1) else { return 0 };
        let mut aligned = size * 10_u128.pow((FIRST_DIGITS + LATER_WORDS * LATER_DIGITS - digits) as u32);
        let word_size = POWERS_OF_TEN[LATER_DIGITS] as u128;
        for depth in (1..=LATER_WORDS).rev() {
            self.set_later(row, depth, sign * (aligned % word_size) as i32);
            aligned /= word_size;
        }
        sign * first_word(digits, number.scale() as usize, aligned as i64)
    }

    fn set_later(&mut self, row: usize, depth: usize, word: i32) {
        if word == 0 {
            return;
        }
        let words = &mut self.words.0;
        while words.len() <= depth {
            words.push(vec![0; words[0].len()]);
        }
        words[depth][row] = word;
    }
}

#[inline(always)]
fn first_word(digits: usize, scale: usize, first_digits: i64) -> i32 {
    ((POWER_BIAS + digits - scale) as i64 * POWERS_OF_TEN[FIRST_DIGITS] + first_digits) as i32
}
