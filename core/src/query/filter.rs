//! What a field must hold for its row to be wanted.

use crate::{
    path::Id,
    text::{Date, Decimal},
};
use serde::{Deserialize, Serialize};
use std::{cmp::Ordering, fmt};

/// A test of one field.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Filter {
    /// The field's id.
    pub field: Id,
    /// What it must hold.
    pub test: Test,
}

/// What a field must hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Test {
    /// Each of these words, whatever the case and accents.
    Words(String),
    /// A value that compares so. One of another kind than the operand is only ever not equal.
    Compare(Comparison, Operand),
    /// A value between two others, or equal to one of them.
    Range {
        /// The least, if there is one.
        from: Option<Operand>,
        /// The most, if there is one.
        to: Option<Operand>,
    },
    /// Nothing, or only spaces.
    Empty,
    /// Anything else.
    NotEmpty,
    /// Exactly one of these texts, but for spaces around it. The empty text stands for no value.
    OneOf(Vec<String>),
    /// None of these texts.
    NoneOf(Vec<String>),
}

/// How a value must stand to an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Comparison {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Comparison {
    /// Those whose signs have two letters come first.
    pub(super) const ALL: [Self; 6] =
        [Self::NotEqual, Self::AtMost, Self::AtLeast, Self::Less, Self::Greater, Self::Equal];

    /// Its sign, as a user types it and as SQL has it.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    /// Whether a value passes that stands so to the operand.
    #[doc(hidden)]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

/// What a value is compared with. As text, a number is like `-1234.5` and a date like `2026-12-31`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Operand {
    /// Compared whatever the case and accents. It is also what a user typed that is not of the field's kind.
    Text(String),
    /// A number.
    Number(Decimal),
    /// A whole day, which each time on that day is equal to.
    Date(Date),
    /// Ticked or not.
    Tick(bool),
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Tick(is_ticked) => is_ticked.fmt(f),
        }
    }
}

impl From<&str> for Operand {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<i64> for Operand {
    fn from(number: i64) -> Self {
        Self::Number(number.into())
    }
}

impl From<Decimal> for Operand {
    fn from(number: Decimal) -> Self {
        Self::Number(number)
    }
}

impl From<Date> for Operand {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl From<bool> for Operand {
    fn from(is_ticked: bool) -> Self {
        Self::Tick(is_ticked)
    }
}
