//! A field's value in JSON, and in the store with the text that was typed for it.
//!
//! A whole number is a JSON number. Any other is a string such as `"12.50"`, so that it never
//! passes through a float. A date is a string such as `"2026-12-31"`.

use crate::text::{Date, Decimal, split_number};
use serde_json::{Value, json};
use std::{borrow::Cow, cmp::Ordering};

const READ: &str = "fw:read";
const TYPED: &str = "fw:typed";
const WANTS: &str = "fw:wants";

/// What unreadable text was meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A number.
    Number,
    /// A date.
    Date,
    /// One of a list.
    Choice,
    /// What this message asks for, in English.
    Other(&'static str),
}

impl Wanted {
    fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Date => "date",
            Self::Choice => "choice",
            Self::Other(message) => message,
        }
    }
}

/// The stored form of typed text with what it was read as.
///
/// The reading is stored too, so it holds in a row that is not built and after a switch of culture.
pub fn typed(text: &str, read: Result<Value, Wanted>) -> Value {
    match read {
        Ok(value) => json!({ READ: value, TYPED: text }),
        Err(wanted) => json!({ TYPED: text, WANTS: wanted.name() }),
    }
}

/// The text that was typed for a stored value, if it has one.
pub fn typed_text(stored: &Value) -> Option<&str> {
    stored.get(TYPED)?.as_str()
}

/// A stored value without its typed text. Unreadable text stays as it is stored.
pub fn reading(mut stored: Value) -> Value {
    stored.get_mut(READ).map(Value::take).unwrap_or(stored)
}

/// As [`reading`], on JSON text, for code that must not carry a JSON tree.
pub fn reading_json(stored: &str) -> &str {
    let read = stored.strip_prefix("{\"fw:read\":").and_then(|rest| rest.rsplit_once(",\"fw:typed\":"));
    read.map_or(stored, |(value, _)| value)
}

/// The name of what was wanted, if a value is unreadable text.
pub(super) fn unreadable(value: &Value) -> Option<&str> {
    value.get(WANTS)?.as_str()
}

/// A number as a form holds it.
pub fn of_number(number: Decimal) -> Value {
    // Past this, JavaScript would round it on its way.
    let is_safe = |whole: &i64| whole.unsigned_abs() < 1 << 53;
    let text = number.to_string();
    text.parse().ok().filter(is_safe).map_or(Value::String(text), Value::from)
}

/// The text of a string, a number or a truth value.
pub fn text(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::String(text) => Some(text.into()),
        Value::Number(number) => Some(number.to_string().into()),
        Value::Bool(truth) => Some(if *truth { "true" } else { "false" }.into()),
        _ => None,
    }
}

/// The number in a number or a string.
pub fn number(value: &Value) -> Option<Decimal> {
    let text = text(value).filter(|text| !text.contains('_'))?;
    if text.contains('e') && value.is_number() {
        Decimal::from_scientific(&text).ok()
    } else {
        Decimal::from_str_exact(&text).ok()
    }
}

/// The date in a string.
pub fn date(value: &Value) -> Option<Date> {
    value.as_str()?.parse().ok()
}

/// Whether nothing is entered: null, blank text, no tick or an empty list.
pub fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => true,
        Value::String(text) => text.trim().is_empty(),
        Value::Array(items) => items.is_empty(),
        _ => false,
    }
}

/// Whether two values mean the same. Two strings are compared as text, so `007` is not `7`.
pub fn same(a: &Value, b: &Value) -> bool {
    let is_nothing = |value: &Value| is_empty(value) && value.as_str().is_none_or(str::is_empty);
    match (a, b) {
        _ if is_nothing(a) || is_nothing(b) => is_nothing(a) && is_nothing(b),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Value::Object(left), Value::Object(right)) => {
            left.keys().chain(right.keys()).all(|name| same(&a[name], &b[name]))
        }
        (Value::Number(_), _) | (_, Value::Number(_)) => {
            a == b || significant(a).is_some_and(|a| Some(a) == significant(b))
        }
        _ => text(a).is_some_and(|a| Some(a) == text(b)),
    }
}

/// A number's sign, its digits with no zero at either end, and the last one's power of ten.
///
/// Equal numbers have the same, so a form with no number in it needs no [`Decimal`].
fn significant(value: &Value) -> Option<(bool, String, i64)> {
    let text = text(value)?;
    let (text, power) = match text.split_once('e') {
        Some((text, power)) if value.is_number() => (text, power.parse().ok()?),
        _ => (&*text, 0),
    };
    let (is_negative, whole, fraction) = split_number(text)?;
    let digits = [whole, fraction].concat();
    let kept = digits.trim_end_matches('0');
    let power = power + whole.len() as i64 - kept.len() as i64;
    Some(if kept.is_empty() {
        Default::default()
    } else {
        (is_negative, kept.trim_start_matches('0').into(), power)
    })
}

/// Numbers by size, and else text by its characters, which puts dates in order too.
pub(super) fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (number(a), number(b)) {
        (None, None) => Some(a.as_str()?.cmp(b.as_str()?)),
        (a, b) => Some(a?.cmp(&b?)),
    }
}
