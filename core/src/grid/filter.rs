//! A column's filter.

use crate::{
    table::Kind,
    text::{Decimal, Folder},
};
use std::cmp::Ordering;

type Holds = fn(Ordering) -> bool;

const SIGNS: [(&str, Holds); 6] = [
    ("<>", Ordering::is_ne),
    ("<=", Ordering::is_le),
    (">=", Ordering::is_ge),
    ("<", Ordering::is_lt),
    (">", Ordering::is_gt),
    ("=", Ordering::is_eq),
];

enum Test {
    Words(Vec<String>),
    Text(Holds, String),
    Magnitude(Holds, Decimal),
}

/// Words that a cell must all hold, whatever the case and accents, or a comparison: `>5`, `<=2026-12-31`, `=Leeds`.
///
/// `=` alone finds the empty cells, and `<>` alone the others.
pub struct Filter(Kind, Test);

impl Filter {
    /// Gives `None` for a blank text, which lets all through.
    pub fn new(typed: &str, kind: &Kind, folder: &mut Folder) -> Option<Self> {
        let typed = Some(typed.trim()).filter(|typed| !typed.is_empty())?;
        let test =
            match SIGNS.iter().find_map(|(sign, holds)| Some((*holds, typed.strip_prefix(sign)?.trim()))) {
                Some((holds, other)) => match kind.magnitude(other).filter(|_| !other.is_empty()) {
                    Some(magnitude) => Test::Magnitude(holds, magnitude),
                    None => Test::Text(holds, folder.fold(other).into()),
                },
                None => Test::Words(folder.fold(typed).split_whitespace().map(String::from).collect()),
            };
        Some(Self(kind.clone(), test))
    }

    /// Whether a cell passes.
    pub fn passes(&self, cell: &str, folder: &mut Folder) -> bool {
        match &self.1 {
            Test::Words(words) => words.iter().all(|word| folder.holds(cell, word)),
            Test::Text(holds, other) => holds(folder.fold(cell.trim()).cmp(other)),
            Test::Magnitude(holds, other) => self
                .0
                .magnitude(cell)
                .map_or(holds(Ordering::Less) && holds(Ordering::Greater), |own| holds(own.cmp(other))),
        }
    }
}
