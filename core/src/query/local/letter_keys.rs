//! A column's sort keys by its letters.

use super::{
    alphabet::{Alphabet, LEAST_BYTE, Occurring},
    collator::Compare,
    field::Cells,
    radix::{Item, Keys, item_of, row_of},
};
use crate::{query::pace::Pace, text::Texts};

/// Only this many bytes of a cell are in its key. Texts that differ later are left to the collator.
const LONGEST: usize = 400;
/// It ends each key, so that a text of no letters differs from an empty cell.
const END: u8 = LEAST_BYTE - 1;

/// All rows' keys, end to end. A row that was not wanted has none.
pub(super) struct LetterKeys {
    bytes: Vec<u8>,
    /// By row, and then the last one's end.
    starts: Vec<u32>,
    /// What turns a word into one that sorts in the direction.
    flip: u32,
}

impl LetterKeys {
    pub async fn of(
        cells: Cells<'_>,
        wanted: &[bool],
        descends: bool,
        compare: Compare<'_>,
        pace: Pace<'_>,
    ) -> Self {
        let mut occurring = Occurring::default();
        let mut size = 0;
        let mut survey = |first: usize, texts: Texts| {
            occurring.note(texts.joined());
            for at in 0..texts.count() {
                if wanted[first + at] {
                    size += texts.bytes(at).len().min(LONGEST) + 1;
                }
            }
        };
        cells.scan(wanted, pace, &mut survey).await;
        let alphabet = Alphabet::new(&occurring, compare, pace).await;

        let mut starts = Vec::with_capacity(wanted.len() + 1);
        let mut bytes = Vec::with_capacity(size + 4);
        let mut write = |first: usize, texts: Texts| {
            starts.resize(first, bytes.len() as u32);
            for at in 0..texts.count() {
                starts.push(bytes.len() as u32);
                if wanted[first + at] {
                    write_key(texts.get(at).trim(), descends, &alphabet, &mut bytes);
                }
            }
        };
        cells.scan(wanted, pace, &mut write).await;
        starts.resize(wanted.len() + 1, bytes.len() as u32);
        // So that four bytes can be read from any key.
        bytes.extend([0; 4]);
        Self { bytes, starts, flip: if descends { u32::MAX } else { 0 } }
    }
}

/// An empty cell comes last in both directions.
fn write_key(text: &str, descends: bool, alphabet: &Alphabet, key: &mut Vec<u8>) {
    if text.is_empty() {
        key.push(if descends { 0 } else { u8::MAX });
        return;
    }
    let counted = if text.len() > LONGEST { &text[..text.floor_char_boundary(LONGEST)] } else { text };
    alphabet.write(counted, key);
    key.push(END);
}

impl Keys for LetterKeys {
    fn load(&self, items: &mut [Item], depth: usize) {
        let bytes = self.bytes.as_slice();
        let starts = self.starts.as_slice();
        for item in items {
            let row = row_of(*item);
            let at = starts[row] as usize + depth * 4;
            let left = starts[row + 1] as usize - at;
            let word = u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
            let own = if left >= 4 { u32::MAX } else { !(u32::MAX >> (left * 8)) };
            *item = item_of(row, (word & own) ^ self.flip);
        }
    }

    fn go_on(&self, word: u32, _: usize) -> bool {
        (word ^ self.flip) as u8 > END
    }
}
