//! Numbers the distinct texts of a column, whatever spaces stand around them.

use super::field::Cells;
use crate::{
    query::pace::Pace,
    text::{TextList, Texts},
};

const VACANT: u32 = u32::MAX;
const HEAD_BYTES: usize = 15;

/// A text's first bytes and its length. For most texts that is all there is to hash and to compare.
#[derive(Clone, Copy)]
struct Head {
    low: u64,
    high: u64,
}

impl Head {
    /// What follows the text in `bytes` does not count.
    #[inline(always)]
    fn new(bytes: &[u8; 16], length: usize) -> Self {
        let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, _] = *bytes;
        let low = u64::from_le_bytes([a, b, c, d, e, f, g, h]);
        let high = u64::from_le_bytes([i, j, k, l, m, n, o, 0]);
        let low_mask = if length >= 8 { u64::MAX } else { (1 << (length * 8)) - 1 };
        let in_high = if length > HEAD_BYTES { 7 } else { length.saturating_sub(8) };
        Self { low: low & low_mask, high: high & ((1 << (in_high * 8)) - 1) | (length as u64) << 56 }
    }

    fn of(text: &[u8]) -> Self {
        let mut bytes = [0; 16];
        let known = text.len().min(HEAD_BYTES);
        bytes[..known].copy_from_slice(&text[..known]);
        Self::new(&bytes, text.len())
    }

    #[inline(always)]
    fn hash(self, text: &[u8]) -> usize {
        let mut hash = mix(mix(0, self.low), self.high);
        let mut at = HEAD_BYTES;
        while at < text.len() {
            hash = mix(hash, u64::from(text[at]));
            at += 1;
        }
        (mix(hash, 0) >> 32) as usize
    }
}

#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A hash table with open addressing. A text's code is its place among the distinct ones.
pub(super) struct Dictionary {
    pub list: TextList,
    heads: Vec<Head>,
    slots: Vec<u32>,
}

/// A column as codes.
pub(super) struct Coded {
    pub dictionary: Dictionary,
    /// By row. It is 0 for those that were not wanted.
    pub codes: Vec<u32>,
}

impl Coded {
    /// Gives `None` if there are more than `most` distinct texts.
    pub async fn of(cells: Cells<'_>, wanted: &[bool], most: usize, pace: Pace<'_>) -> Option<Self> {
        let mut dictionary =
            Dictionary { list: TextList::default(), heads: Vec::new(), slots: vec![VACANT; 64] };
        let mut codes = vec![0; wanted.len()];
        let mut take = |first: usize, texts: Texts| {
            if dictionary.count() <= most {
                dictionary.encode(&texts, &wanted[first..], &mut codes[first..]);
            }
        };
        cells.scan(wanted, pace, &mut take).await;
        if dictionary.count() <= most { Some(Self { dictionary, codes }) } else { None }
    }
}

impl Dictionary {
    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn text(&self, code: u32) -> &str {
        self.list.texts().get(code as usize)
    }

    fn encode(&mut self, texts: &Texts, wanted: &[bool], codes: &mut [u32]) {
        for at in 0..texts.count() {
            if !wanted[at] {
                continue;
            }
            let mut text = texts.bytes(at);
            let head = match texts.sixteen_bytes(at) {
                Some(bytes) if is_trimmed(text) => Head::new(bytes, text.len()),
                _ => {
                    text = texts.get(at).trim().as_bytes();
                    Head::of(text)
                }
            };
            let slot = self.slot_of(head, text);
            codes[at] = match self.slots.as_slice()[slot] {
                VACANT => self.insert(slot, head, texts.get(at).trim()),
                code => code,
            };
        }
    }

    /// The slot that has this text, or else the one that it would get.
    #[inline(always)]
    fn slot_of(&self, head: Head, text: &[u8]) -> usize {
        let slots = self.slots.as_slice();
        let mut slot = head.hash(text) & (slots.len() - 1);
        while slots[slot] != VACANT {
            let other = self.heads.as_slice()[slots[slot] as usize];
            let has_same_head = other.low == head.low && other.high == head.high;
            if has_same_head && (text.len() <= HEAD_BYTES || self.text(slots[slot]).as_bytes() == text) {
                break;
            }
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }

    fn insert(&mut self, slot: usize, head: Head, text: &str) -> u32 {
        let code = self.count() as u32;
        self.slots[slot] = code;
        self.heads.push(head);
        self.list.push(text);
        if self.count() * 3 > self.slots.len() {
            self.slots = vec![VACANT; self.slots.len() * 2];
            for code in 0..=code {
                let slot = self.slot_of(self.heads[code as usize], self.text(code).as_bytes());
                self.slots[slot] = code;
            }
        }
        code
    }
}

/// Whether a text surely has no space at either end. In UTF-8, those outside ASCII begin with one of a few bytes.
#[inline(always)]
fn is_trimmed(text: &[u8]) -> bool {
    if text.is_empty() {
        return true;
    }
    let last = text.len() - 1;
    let may_begin_space = |at: usize| matches!(text[at], 0..=b' ' | 0xc2 | 0xe1..=0xe3);
    let may_end_space = match text[last] {
        ..0x80 => may_begin_space(last),
        _ => may_begin_space(last - 1) || (last >= 2 && may_begin_space(last - 2)),
    };
    !may_begin_space(0) && !may_end_space
}
