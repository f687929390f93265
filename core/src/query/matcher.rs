//! Tries a test on the texts of cells.

use super::{
    filter::{Comparison, Operand, Test},
    magnitude::Magnitude,
    word::Word,
};
use crate::{
    table::Kind,
    text::{DateOrder, Decimal, Folder, Texts},
};
use rustc_hash::FxHashSet;
use std::{cmp::Ordering, ops::RangeInclusive};

/// A test, made ready for many cells.
pub struct Matcher(Prepared);

enum Prepared {
    Words(Vec<Word>),
    Bounds(Vec<Bound>),
    Set { texts: FxHashSet<String>, must_be_in: bool },
}

struct Bound {
    comparison: Comparison,
    other: Other,
}

enum Other {
    /// Folded.
    Text(String),
    /// How to read a cell, and the magnitudes that count as equal.
    Magnitude(Kind, RangeInclusive<Decimal>),
}

impl Matcher {
    /// For the cells of a column of this kind.
    pub fn new(test: &Test, kind: &Kind, folder: &mut Folder) -> Self {
        let set = |texts: &[String], must_be_in: bool| Prepared::Set {
            texts: texts.iter().map(|text| text.trim().to_owned()).collect(),
            must_be_in,
        };
        let mut bound =
            |comparison, operand: &Operand| Bound { comparison, other: Other::new(operand, kind, folder) };
        Self(match test {
            Test::Compare(comparison, operand) => Prepared::Bounds(vec![bound(*comparison, operand)]),
            Test::Range { from, to } => {
                let from = from.as_ref().map(|from| bound(Comparison::AtLeast, from));
                let to = to.as_ref().map(|to| bound(Comparison::AtMost, to));
                Prepared::Bounds(from.into_iter().chain(to).collect())
            }
            Test::Words(words) => Prepared::Words(Word::all_in(words, folder)),
            Test::Empty => set(&[String::new()], true),
            Test::NotEmpty => set(&[String::new()], false),
            Test::OneOf(texts) => set(texts, true),
            Test::NoneOf(texts) => set(texts, false),
        })
    }

    /// One for each word of a search.
    pub(super) fn for_each_word(search: &str, folder: &mut Folder) -> Vec<Self> {
        Word::all_in(search, folder).into_iter().map(|word| Self(Prepared::Words(vec![word]))).collect()
    }

    /// Whether a cell passes.
    pub fn passes(&self, cell: &str, folder: &mut Folder) -> bool {
        self.passes_at(&Texts::new(cell, 0, &[cell.len() as u32]), 0, folder)
    }

    /// Tries the cells that are `failing`, which those that pass then no longer are.
    pub(super) fn strike_passing(&self, cells: &Texts, failing: &mut [bool], folder: &mut Folder) {
        for (at, is_failing) in failing[..cells.count()].iter_mut().enumerate() {
            if *is_failing {
                *is_failing = !self.passes_at(cells, at, folder);
            }
        }
    }

    #[inline(always)]
    fn passes_at(&self, cells: &Texts, at: usize, folder: &mut Folder) -> bool {
        match &self.0 {
            Prepared::Words(words) => words.iter().all(|word| word.is_in(cells, at, folder)),
            Prepared::Bounds(bounds) => bounds.iter().all(|bound| bound.passes(cells.get(at), folder)),
            Prepared::Set { texts, must_be_in } => texts.contains(cells.get(at).trim()) == *must_be_in,
        }
    }
}

impl Other {
    fn new(operand: &Operand, column: &Kind, folder: &mut Folder) -> Self {
        let kind = match (operand, column) {
            (Operand::Text(_), _) | (Operand::Number(_), Kind::Number(_)) => column.clone(),
            (Operand::Date(_), Kind::Date(_)) => column.clone(),
            (Operand::Number(_), _) => Kind::Number('.'),
            (Operand::Date(_), _) => Kind::Date(DateOrder::YearFirst),
            (Operand::Tick(_), _) => Kind::Tick,
        };
        let text = operand.to_typed(&kind);
        let Some(least) = kind.magnitude(&text).filter(|_| !text.is_empty()) else {
            return Self::Text(folder.fold(&text).into());
        };
        let most = match operand {
            Operand::Date(_) => kind.magnitude(&format!("{text} 23:59:60")).unwrap_or(least),
            _ => least,
        };
        Self::Magnitude(kind, least..=most)
    }
}

impl Bound {
    fn passes(&self, cell: &str, folder: &mut Folder) -> bool {
        let order = match &self.other {
            Other::Text(other) => folder.fold(cell.trim()).cmp(other),
            Other::Magnitude(kind, equals) => match Magnitude::of(cell, kind).decimal() {
                Some(own) if own < *equals.start() => Ordering::Less,
                Some(own) if own > *equals.end() => Ordering::Greater,
                Some(_) => Ordering::Equal,
                None => return self.comparison == Comparison::NotEqual,
            },
        };
        self.comparison.holds(order)
    }
}
