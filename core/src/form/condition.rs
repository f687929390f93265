//! When a section applies.

use super::value;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A question about a form's data.
///
/// Its paths start beside the section: `same` is a sibling, `../kind` is one further up, and
/// `/country` is at the form's root. A field that does not apply itself counts as empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Condition(Question);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Question {
    Filled(String),
    Equals(String, Value),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// The field is not empty, or is ticked.
    pub fn filled(path: &str) -> Self {
        Self(Question::Filled(path.into()))
    }

    /// The field has this value or, if it is a list, includes it.
    pub fn equals(path: &str, value: impl Into<Value>) -> Self {
        Self(Question::Equals(path.into(), value.into()))
    }

    /// Both hold.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self(Question::All(vec![self, other]))
    }

    /// Either holds.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self(Question::Any(vec![self, other]))
    }

    pub(super) fn holds(&self, read: &dyn Fn(&str) -> Value) -> bool {
        match &self.0 {
            Question::Filled(path) => !value::is_empty(&read(path)),
            Question::Equals(path, wanted) => match read(path) {
                Value::Array(items) if !wanted.is_array() => {
                    items.iter().any(|item| value::same(item, wanted))
                }
                found => value::same(&found, wanted),
            },
            Question::Not(condition) => !condition.holds(read),
            Question::All(conditions) => conditions.iter().all(|condition| condition.holds(read)),
            Question::Any(conditions) => conditions.iter().any(|condition| condition.holds(read)),
        }
    }
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        Self(Question::Not(Box::new(self)))
    }
}
