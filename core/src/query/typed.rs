//! A filter as a user types it: words, or a comparison such as `>5`, `<=2026-12-31` or `=Leeds`.
//!
//! `=` alone finds the empty cells, and `<>` alone the others.

use super::filter::{Comparison, Operand, Test};
use crate::{table::Kind, text::Date};

impl Operand {
    /// What a text stands for in a column of a kind.
    #[doc(hidden)]
    pub fn from_typed(typed: &str, kind: &Kind) -> Self {
        let has_time = typed.contains(':');
        let read = match kind {
            Kind::Number(_) => kind.magnitude(typed).map(Self::Number),
            Kind::Date(order) if !has_time => {
                Date::read_loosely(typed, *order).map(|(date, _)| Self::Date(date))
            }
            Kind::Tick => Kind::tick(typed).map(Self::Tick),
            _ => None,
        };
        read.unwrap_or_else(|| typed.into())
    }

    /// What a user would type for it.
    #[doc(hidden)]
    pub fn to_typed(&self, kind: &Kind) -> String {
        match (self, kind) {
            (Self::Number(number), Kind::Number(',')) => number.to_string().replace('.', ","),
            _ => self.to_string(),
        }
    }
}

impl Test {
    /// Gives `None` for a blank text, and for a comparison whose operand is still to come.
    #[doc(hidden)]
    pub fn from_typed(typed: &str, kind: &Kind) -> Option<Self> {
        let typed = typed.trim();
        let Some(comparison) = Comparison::ALL.into_iter().find(|it| typed.starts_with(it.sign())) else {
            return if typed.is_empty() { None } else { Some(Self::Words(typed.into())) };
        };
        match (comparison, typed[comparison.sign().len()..].trim()) {
            (Comparison::Equal, "") => Some(Self::Empty),
            (Comparison::NotEqual, "") => Some(Self::NotEmpty),
            (_, "") => None,
            (_, operand) => Some(Self::Compare(comparison, Operand::from_typed(operand, kind))),
        }
    }

    /// The text that stands for exactly this, if there is one.
    #[doc(hidden)]
    pub fn to_typed(&self, kind: &Kind) -> Option<String> {
        let typed = match self {
            Self::Words(words) => words.clone(),
            Self::Compare(comparison, operand) => [comparison.sign(), &operand.to_typed(kind)].concat(),
            Self::Empty => Comparison::Equal.sign().into(),
            Self::NotEmpty => Comparison::NotEqual.sign().into(),
            Self::Range { .. } | Self::OneOf(_) | Self::NoneOf(_) => return None,
        };
        if Self::from_typed(&typed, kind).as_ref() != Some(self) {
            return None;
        }
        Some(typed)
    }
}
