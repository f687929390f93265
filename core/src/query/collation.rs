//! Sort keys in a culture's order.
//!
//! Asking the browser's collator about each pair of a million texts would take many seconds. So it
//! is asked only about the letters that occur, and a text's key is its letters' ranks: first as
//! letters, then by accent, then by case.

use rustc_hash::FxHashMap;
use std::{cmp::Ordering, collections::BTreeSet};

/// What a comparison heeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Only the letters.
    Letters,
    /// Accents too.
    Accents,
    /// Case too.
    Case,
}

/// A culture's collator.
pub type Compare<'a> = &'a dyn Fn(&str, &str, Strength) -> Ordering;

/// Pairs that some languages sort as one letter.
const PAIRS: [&str; 14] =
    ["aa", "ch", "cs", "dz", "dž", "gy", "lj", "ll", "ly", "nj", "ny", "sz", "ty", "zs"];

/// Letters that some languages sort as two.
const LIGATURES: [(&str, &str); 6] =
    [("ßẞ", "ss"), ("æÆäÄ", "ae"), ("œŒöÖ", "oe"), ("üÜ", "ue"), ("þÞ", "th"), ("ĳĲ", "ij")];

/// One or two ranks as a letter, of which 0 is none, and the ranks by accent and by case.
#[derive(Clone, Copy, Default)]
struct Weight([u16; 2], u8, u8);

/// The ranks of some letters.
pub struct Collation {
    ascii: [Weight; 128],
    others: FxHashMap<char, Weight>,
    pairs: FxHashMap<(char, char), Weight>,
    is_wide: bool,
}

impl Collation {
    /// Ranks these letters, and all of ASCII.
    pub fn new(letters: &BTreeSet<char>, compare: Compare) -> Self {
        let spellings =
            |pair: &str| [pair.to_owned(), pair[..1].to_uppercase() + &pair[1..], pair.to_uppercase()];
        let is_one_letter =
            |pair: &&str| compare(pair, &format!("{}\u{ffff}", &pair[..1]), Strength::Letters).is_gt();
        let mut units: Vec<String> = ('\0'..='\x7f')
            .chain(letters.iter().copied().filter(|it| !it.is_ascii()))
            .map(String::from)
            .collect();
        units.extend(PAIRS.into_iter().filter(is_one_letter).flat_map(spellings));
        units.sort_by(|a, b| compare(a, b, Strength::Case));

        let mut collation = Self {
            ascii: [Weight::default(); 128],
            others: FxHashMap::default(),
            pairs: FxHashMap::default(),
            is_wide: false,
        };
        let (mut before, mut weight) = ("", Weight::default());
        for unit in &units {
            let Weight([letter, _], accent, case) = weight;
            weight = match [Strength::Letters, Strength::Accents, Strength::Case]
                .into_iter()
                .find(|it| compare(before, unit, *it).is_ne())
            {
                Some(Strength::Letters) => Weight([letter.saturating_add(1), 0], 0, 0),
                Some(Strength::Accents) => Weight([letter, 0], accent.saturating_add(1), 0),
                Some(Strength::Case) => Weight([letter, 0], accent, case.saturating_add(1)),
                None => weight,
            };
            match unit.chars().collect::<Vec<_>>()[..] {
                [letter] if letter.is_ascii() => collation.ascii[letter as usize] = weight,
                [letter] => _ = collation.others.insert(letter, weight),
                [first, second, ..] => _ = collation.pairs.insert((first, second), weight),
                [] => {}
            }
            before = unit;
        }
        collation.is_wide = weight.0[0] > 255;
        for (ligature, spelled) in LIGATURES
            .into_iter()
            .flat_map(|(ligatures, spelled)| ligatures.chars().map(move |it| (it, spelled)))
        {
            if letters.contains(&ligature)
                && compare(&ligature.to_string(), spelled, Strength::Letters).is_eq()
            {
                let ranks = [0, 1].map(|at| collation.ascii[usize::from(spelled.as_bytes()[at])].0[0]);
                collation.others.insert(ligature, Weight(ranks, 1, ligature.is_uppercase().into()));
            }
        }
        collation
    }

    /// Adds a text's key, which ends itself. `finer` is room to work in.
    pub fn write(&self, text: &str, key: &mut Vec<u8>, finer: &mut [Vec<u8>; 2]) {
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            let pair = if self.pairs.is_empty() {
                None
            } else {
                letters.clone().next().and_then(|next| self.pairs.get(&(letter, next)))
            };
            pair.inspect(|_| _ = letters.next());
            let Weight(ranks, accent, case) = pair
                .or(self.ascii.get(letter as usize))
                .or_else(|| self.others.get(&letter))
                .copied()
                .unwrap_or_default();
            for rank in ranks {
                if rank > 0 && self.is_wide {
                    key.push((rank >> 8) as u8);
                }
                if rank > 0 {
                    key.push(rank as u8);
                }
            }
            finer[0].push(accent.saturating_add(1));
            finer[1].push(case.saturating_add(1));
        }
        key.extend_from_slice(if self.is_wide { &[0, 0] } else { &[0] });
        for level in finer {
            // Most texts have no accent, and their keys need none of this.
            key.extend_from_slice(
                &level[..level.iter().rposition(|rank| *rank > 1).map_or(0, |last| last + 1)],
            );
            key.push(0);
            level.clear();
        }
    }
}
