//! Sort keys by a culture's letters, with no regard to accents and case.
//!
//! Asking the browser's collator about each pair of a million texts would take many seconds. So it is asked
//! only about the units that occur: letters, and sequences that it takes as one, such as the Czech `ch`.
//! A text's key is its units' ranks. A unit that sorts as several, such as `ß`, has the ranks of those.

use super::collator::{COMPARISON_COST, Compare, Strength, order_of};
use crate::query::pace::{Meter, Pace};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;

/// No byte of a rank is less, or is 255.
pub(super) const LEAST_BYTE: u8 = 2;

/// A collator passes over it, and takes no sequence across it as one.
const APART: char = '\u{34f}';
const AFTER_ALL: char = '\u{ffff}';
/// From here on, as in Chinese and Korean, no letter joins the one before it.
const FIRST_THAT_NEVER_JOINS: char = '\u{3400}';
/// Unicode's longest ligature has so many letters.
const LONGEST_SPELLING: usize = 18;

/// The sequences in ASCII that some language takes as one. Others are found in the texts.
const SEQUENCES: &str = "aa ch cs dd dh dz ff gb gh gj gy kh kp ll lj ly ng nj ny ph rh rr sh sz th ts ty xh zh zs \
    ccs ddz dzs ggy lly nny ssz tty zzs ddzs";

/// What occurs in some texts, outside ASCII.
#[derive(Default)]
pub(super) struct Occurring(FxHashSet<Pair>);

#[derive(PartialEq, Eq, Hash)]
struct Pair {
    /// It is a space where it cannot matter.
    before: char,
    letter: char,
}

impl Occurring {
    pub fn note(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            if bytes[at] >= 0xc0 {
                self.note_letter(text.split_at(at));
            }
            at += 1;
        }
    }

    fn note_letter(&mut self, (before, rest): (&str, &str)) {
        let Some(letter) = rest.chars().next() else { return };
        let before = before.chars().next_back().filter(|_| letter < FIRST_THAT_NEVER_JOINS);
        self.0.insert(Pair { before: before.unwrap_or(' '), letter });
    }

    /// The letters, with all of ASCII, and the sequences that the collator takes as one.
    async fn units(&self, compare: Compare<'_>, pace: Pace<'_>) -> Vec<String> {
        let letters: FxHashSet<char> = self.0.iter().map(|pair| pair.letter).collect();
        let mut units: Vec<String> = ('\0'..='\x7f').chain(letters).map(String::from).collect();
        let mut meter = Meter::default();
        for sequence in self.candidates() {
            let is_joined_at = |at: usize| {
                let (before, after) = sequence.split_at(at);
                compare(&sequence, &format!("{before}{APART}{after}"), Strength::Letters).is_ne()
            };
            if sequence.char_indices().skip(1).all(|(at, _)| is_joined_at(at)) {
                units.push(sequence);
            }
            if meter.is_due_after(COMPARISON_COST) {
                pace().await;
            }
        }
        units
    }

    /// The known sequences, and the pairs. A known one may end in an accented letter: Hungarian finds its `ssz` in `ssž`.
    fn candidates(&self) -> Vec<String> {
        let mut candidates: Vec<String> = SEQUENCES.split(' ').flat_map(in_each_case).collect();
        let beginnings =
            candidates.iter().filter(|known| known.len() > 2).map(|known| known[..known.len() - 1].into());
        let beginnings: FxHashSet<String> = beginnings.collect();
        for Pair { before, letter } in self.0.iter().filter(|pair| pair.before != ' ') {
            candidates.push(String::from_iter([before, letter]));
            for beginning in beginnings.iter().filter(|beginning| beginning.ends_with(*before)) {
                candidates.push(format!("{beginning}{letter}"));
            }
        }
        candidates
    }
}

fn in_each_case(sequence: &str) -> impl Iterator<Item = String> {
    (0..1 << sequence.len()).map(move |capitals: u32| {
        let cased = |(at, letter): (usize, char)| match capitals >> at & 1 {
            1 => letter.to_ascii_uppercase(),
            _ => letter,
        };
        sequence.char_indices().map(cased).collect()
    })
}

/// Units that are the same letter.
struct Class<'a> {
    units: Vec<&'a str>,
    /// The class that it seems to begin with, as `ß` does with `s`.
    begins_with: Option<usize>,
}

/// In order. The first holds what the collator passes over.
async fn classes<'a>(units: &[&'a str], compare: Compare<'_>, pace: Pace<'_>) -> Vec<Class<'a>> {
    let mut classes = vec![Class { units: vec![""], begins_with: None }];
    let mut last_whole = 0;
    let mut meter = Meter::default();
    for at in order_of(units, Strength::Letters, compare, pace).await {
        let unit = units[at];
        let last = classes.len() - 1;
        if compare(classes[last].units[0], unit, Strength::Letters).is_eq() {
            classes[last].units.push(unit);
        } else {
            let after_whole = format!("{}{AFTER_ALL}", classes[last_whole].units[0]);
            let goes_on = last_whole > 0 && compare(unit, &after_whole, Strength::Letters).is_lt();
            let begins_with = if goes_on { Some(last_whole) } else { None };
            classes.push(Class { units: vec![unit], begins_with });
            if !goes_on {
                last_whole = last + 1;
            }
        }
        if meter.is_due_after(2 * COMPARISON_COST) {
            pace().await;
        }
    }
    classes
}

/// The classes that one sorts as, if all of them occur. `whole` has those that begin with no other.
fn spelling(class: &Class, classes: &[Class], whole: &[usize], compare: Compare) -> Option<Vec<usize>> {
    let mut spelling = vec![class.begins_with?];
    let mut spelled = classes[spelling[0]].units[0].to_owned();
    while spelling.len() < LONGEST_SPELLING {
        let with = |next: usize| format!("{spelled}{APART}{}", classes[next].units[0]);
        let order_with = |next: usize| compare(&with(next), class.units[0], Strength::Letters);
        let next = whole[whole.partition_point(|next| order_with(*next).is_le()).checked_sub(1)?];
        spelling.push(next);
        if order_with(next) == Ordering::Equal {
            return Some(spelling);
        }
        spelled = with(next);
        if compare(&format!("{spelled}{AFTER_ALL}"), class.units[0], Strength::Letters).is_le() {
            return None;
        }
    }
    None
}

/// The first ranks take a byte, and later ones three.
fn write_rank(rank: usize, key: &mut Vec<u8>) {
    const SHORT_RANKS: usize = 230;
    const BASE: usize = 253;
    let mut write = |digit: usize| key.push(LEAST_BYTE + digit as u8);
    let Some(later) = rank.checked_sub(SHORT_RANKS) else { return write(rank) };
    write(SHORT_RANKS + later / BASE / BASE);
    write(later / BASE % BASE);
    write(later % BASE);
}

struct Unit {
    text: String,
    key: Vec<u8>,
}

pub(super) struct Alphabet {
    /// The key of each letter in ASCII that has a single byte and begins no sequence. The others have 0.
    plain: [u8; 256],
    /// By their first letter, the longest first.
    units: FxHashMap<char, Vec<Unit>>,
}

impl Alphabet {
    pub async fn new(occurring: &Occurring, compare: Compare<'_>, pace: Pace<'_>) -> Self {
        let units = occurring.units(compare, pace).await;
        let units: Vec<&str> = units.iter().map(String::as_str).collect();
        let classes = classes(&units, compare, pace).await;
        let whole: Vec<usize> = (1..classes.len()).filter(|at| classes[*at].begins_with.is_none()).collect();

        let mut alphabet = Self { plain: [0; 256], units: FxHashMap::default() };
        for (at, class) in classes.iter().enumerate() {
            let mut key = Vec::new();
            for rank in spelling(class, &classes, &whole, compare).unwrap_or(vec![at]) {
                if rank > 0 {
                    write_rank(rank, &mut key);
                }
            }
            for text in &class.units {
                alphabet.insert(Unit { text: (*text).into(), key: key.clone() });
            }
            if class.begins_with.is_some() || at % 512 == 0 {
                pace().await;
            }
        }
        alphabet
    }

    fn insert(&mut self, unit: Unit) {
        let Some(first) = unit.text.chars().next() else { return };
        let units = self.units.entry(first).or_default();
        units.insert(units.partition_point(|other| other.text.len() > unit.text.len()), unit);
        if first.is_ascii() {
            self.plain[first as usize] = match &units[..] {
                [Unit { text, key }] if text.len() == 1 && key.len() == 1 => key[0],
                _ => 0,
            };
        }
    }

    /// Adds a text's key. A letter that was not known to occur is passed over.
    pub fn write(&self, text: &str, key: &mut Vec<u8>) {
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            let rank = self.plain[bytes[at] as usize];
            if rank == 0 {
                at += self.write_unit(&text[at..], key);
            } else {
                key.push(rank);
                at += 1;
            }
        }
    }

    /// Adds the key of a text's first unit, and gives that unit's length.
    fn write_unit(&self, text: &str, key: &mut Vec<u8>) -> usize {
        let first = text.chars().next().unwrap_or_default();
        let units = self.units.get(&first).map_or(&[][..], Vec::as_slice);
        let is_next = |unit: &&Unit| unit.text.len() == first.len_utf8() || text.starts_with(&unit.text);
        let Some(unit) = units.iter().find(is_next) else { return first.len_utf8() };
        for byte in &unit.key {
            key.push(*byte);
        }
        unit.text.len()
    }
}
