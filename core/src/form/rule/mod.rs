//! The rules that a [`Schema`](super::Schema) puts on fields.
//!
//! An empty field breaks only [`required`] and [`equal_to`]. A field shows its first broken rule.

mod code;
mod files;
mod judge;

pub(super) use code::Code;
pub use code::{Around, Portable, custom, custom_async, pattern};
pub use files::{file_size, file_types};

use super::value;
use crate::text::{Date, DateTime, Decimal, Time};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::ops::{Bound, RangeBounds};

/// One thing that must hold of a field. In JSON it is an object such as `{"rule": "length", "max": 80}`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub(super) rule: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    min: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    max: Option<Value>,
    /// The number or date at `max` is itself too much.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    below_max: bool,
    /// A pattern, another field's path or a custom rule's name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) of: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    choices: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip)]
    pub(super) code: Code,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Required,
    ReadOnly,
    Secret,
    Number,
    Places,
    Date,
    Range,
    Length,
    Pattern,
    Email,
    OneOf,
    EqualTo,
    OtherThan,
    AtLeast,
    AtMost,
    MoreThan,
    LessThan,
    Custom,
    TimeRange,
    FileSize,
    FileTypes,
}

impl Rule {
    /// Inlined, so that an app carries the judges of just the kinds that it names.
    #[inline(always)]
    fn new(rule: Kind, of: &str) -> Self {
        let choices = Vec::new();
        let code = Code::BuiltIn(rule.judge());
        Self { rule, min: None, max: None, below_max: false, of: of.into(), choices, message: None, code }
    }

    /// Replaces the rule's message. It is translated, and filled, as the rule's own would be.
    #[must_use]
    pub fn message(self, english: impl Into<String>) -> Self {
        Self { message: Some(english.into()), ..self }
    }

    #[doc(hidden)]
    pub fn is_required(&self) -> bool {
        self.rule == Kind::Required
    }

    #[doc(hidden)]
    pub fn is_read_only(&self) -> bool {
        self.rule == Kind::ReadOnly
    }

    #[doc(hidden)]
    pub fn is_secret(&self) -> bool {
        self.rule == Kind::Secret
    }

    #[doc(hidden)]
    pub fn repeats_another(&self) -> bool {
        self.rule == Kind::EqualTo
    }

    #[doc(hidden)]
    pub fn forbids_negatives(&self) -> bool {
        let least = self.min.as_ref().and_then(value::number);
        self.rule == Kind::Range && least.is_some_and(|least| least >= Decimal::ZERO)
    }
}

/// Text that is not blank, a tick, a choice, or a list with a row.
pub fn required() -> Rule {
    Rule::new(Kind::Required, "")
}

/// The field, and all below it, cannot be edited. A server refuses a change to it,
/// so in a new row it must be empty.
pub fn read_only() -> Rule {
    Rule::new(Kind::ReadOnly, "")
}

/// What is entered in the field, or below it, reaches no storage, log or trace of the browser's.
///
/// Unlike an input's `secret` prop, it holds where code fills a field whose input is not built.
pub fn secret() -> Rule {
    Rule::new(Kind::Secret, "")
}

/// A number.
pub fn number() -> Rule {
    Rule::new(Kind::Number, "")
}

/// A number with at most this many digits of fraction: 0 for a count, and 2 for most money.
pub fn places(most: u32) -> Rule {
    Rule { max: Some(most.into()), ..Rule::new(Kind::Places, "") }
}

/// A date.
pub fn date() -> Rule {
    Rule::new(Kind::Date, "")
}

/// A type that a [`range`] can be of: a whole number, a [`Decimal`], a [`Date`], a [`Time`] or a [`DateTime`].
#[diagnostic::on_unimplemented(
    note = "a limit is a whole number, a `Date`, a `Time`, a `DateTime`, or a `Decimal` such as `Decimal::new(1, 2)` for 0.01"
)]
pub trait Limit: sealed::AsJson {}

#[diagnostic::do_not_recommend]
impl<T: sealed::AsJson> Limit for T {}

mod sealed {
    pub trait AsJson: Copy {
        const HAS_TIME: bool = false;

        fn json(self) -> serde_json::Value;
    }
}

impl sealed::AsJson for Date {
    fn json(self) -> Value {
        self.to_string().into()
    }
}

macro_rules! time_limit {
    ($($time:ty),*) => {$(
        impl sealed::AsJson for $time {
            const HAS_TIME: bool = true;

            fn json(self) -> Value {
                self.to_string().into()
            }
        }
    )*};
}
time_limit!(Time, DateTime);

macro_rules! number_limit {
    ($($number:ty),*) => {$(
        impl sealed::AsJson for $number {
            fn json(self) -> Value {
                value::of_number(self.into())
            }
        }
    )*};
}
number_limit!(Decimal, i32, i64, u8, u16, u32, u64, usize);

/// A number, a date or a time in a range, such as `1..=999` or `first_day..`.
pub fn range<T: Limit>(range: impl RangeBounds<T>) -> Rule {
    let json = |bound: Bound<&T>| match bound {
        Bound::Included(limit) | Bound::Excluded(limit) => Some(limit.json()),
        Bound::Unbounded => None,
    };
    let below_max = matches!(range.end_bound(), Bound::Excluded(_));
    Rule {
        min: json(range.start_bound()),
        max: json(range.end_bound()),
        below_max,
        ..Rule::new(if T::HAS_TIME { Kind::TimeRange } else { Kind::Range }, "")
    }
}

/// Text with this many characters, or a list with this many items.
pub fn length(count: impl RangeBounds<usize>) -> Rule {
    let min = match count.start_bound() {
        Bound::Included(min) => Some(*min),
        Bound::Excluded(before) => Some(before.saturating_add(1)),
        Bound::Unbounded => None,
    };
    let max = match count.end_bound() {
        Bound::Included(max) => Some(*max),
        Bound::Excluded(end) => Some(end.saturating_sub(1)),
        Bound::Unbounded => None,
    };
    Rule { min: min.map(Value::from), max: max.map(Value::from), ..Rule::new(Kind::Length, "") }
}

/// An address of the form `name@example.com`.
pub fn email() -> Rule {
    Rule::new(Kind::Email, "")
}

/// One of these values or, for a list, only these.
pub fn one_of(choices: impl IntoIterator<Item = impl Into<String>>) -> Rule {
    Rule { choices: choices.into_iter().map(Into::into).collect(), ..Rule::new(Kind::OneOf, "") }
}

/// The same as another field. The path starts beside this one, as a [`Condition`](super::Condition)'s does.
pub fn equal_to(other: &str) -> Rule {
    Rule::new(Kind::EqualTo, other)
}

/// Not the same as another field.
pub fn other_than(other: &str) -> Rule {
    Rule::new(Kind::OtherThan, other)
}

/// No less, or no earlier, than another field.
pub fn at_least(other: &str) -> Rule {
    Rule::new(Kind::AtLeast, other)
}

/// No more, or no later, than another field.
pub fn at_most(other: &str) -> Rule {
    Rule::new(Kind::AtMost, other)
}

/// More, or later, than another field.
pub fn more_than(other: &str) -> Rule {
    Rule::new(Kind::MoreThan, other)
}

/// Less, or earlier, than another field.
pub fn less_than(other: &str) -> Rule {
    Rule::new(Kind::LessThan, other)
}
