//! Whether a value keeps a rule.

use super::{Around, Code, Kind, Rule};
use crate::form::{Problem, value};
use serde_json::Value;
use std::cmp::Ordering;

pub(super) type Judge = fn(&Rule, &Value, &Around) -> Option<Problem>;

fn unless(holds: bool, around: &Around, message: &str) -> Option<Problem> {
    if holds {
        return None;
    }
    Some(Problem::new(around.path, message))
}

impl Kind {
    #[inline(always)]
    pub(super) fn judge(self) -> Judge {
        match self {
            Self::Required => |_, value, around| {
                let message = if value.is_boolean() { "This must be ticked." } else { "This is required." };
                unless(!value::is_empty(value), around, message)
            },
            Self::ReadOnly | Self::Secret | Self::Pattern | Self::Custom => |_, _, _| None,
            Self::Number => {
                |_, value, around| unless(value::number(value).is_some(), around, "Enter a number.")
            }
            Self::Date => |_, value, around| unless(value::date(value).is_some(), around, "Enter a date."),
            Self::Places => |rule, value, around| Some(Problem::new(around.path, rule.places(value)?)),
            Self::Range => |rule, value, around| Some(Problem::new(around.path, rule.range(value)?)),
            Self::TimeRange => |rule, value, around| rule.time_range(value, around),
            Self::FileSize | Self::FileTypes => super::files::judge,
            Self::Length => |rule, value, around| Some(Problem::new(around.path, rule.length(value)?)),
            Self::Email => |_, value, around| {
                let message = "Enter an email address, like name@example.com.";
                unless(value.as_str().is_some_and(is_email), around, message)
            },
            Self::OneOf => {
                |rule, value, around| unless(rule.offers(value), around, "Choose one from the list.")
            }
            Self::EqualTo
            | Self::OtherThan
            | Self::AtLeast
            | Self::AtMost
            | Self::MoreThan
            | Self::LessThan => Rule::compare,
        }
    }
}

impl Rule {
    /// The problem, if the rule is broken. A slow rule is not asked.
    pub(in crate::form) fn judge(&self, value: &Value, around: &Around) -> Option<Problem> {
        let is_asked = match self.rule {
            Kind::Required | Kind::EqualTo => true,
            Kind::Length if value.as_str().is_some_and(|text| !text.is_empty()) => true,
            _ => !value::is_empty(value),
        };
        let found = match &self.code {
            _ if !is_asked => None,
            // The rule's own message would blame the user.
            Code::BuiltIn(_) if matches!(self.rule, Kind::Pattern | Kind::Custom) => {
                let mend =
                    "The form's rule `{rule}` has no code: give its schema `define` or `with_patterns`.";
                return Some(Problem::new(around.path, mend).with("rule", &self.of));
            }
            Code::BuiltIn(judge) => judge(self, value, around),
            Code::Quick(check) => check(value, around),
            Code::Slow(..) => None,
        };
        found.map(|problem| self.worded(problem))
    }

    pub(in crate::form) fn worded(&self, mut problem: Problem) -> Problem {
        for (name, limit) in [("min", &self.min), ("max", &self.max)] {
            if let Some(limit) = limit.as_ref().and_then(value::text) {
                problem = problem.with(name, limit);
            }
        }
        problem.message = self.message.clone().unwrap_or(problem.message);
        problem
    }

    fn offers(&self, value: &Value) -> bool {
        let is_known = |item| value::text(item).is_some_and(|text| self.choices.iter().any(|it| *it == text));
        value.as_array().map_or(is_known(value), |items| items.iter().all(is_known))
    }

    fn places(&self, value: &Value) -> Option<&'static str> {
        let most = self.max.as_ref().and_then(Value::as_u64).unwrap_or(0);
        match value::number(value) {
            None => Some("Enter a number."),
            Some(number) if u64::from(number.normalize().scale()) <= most => None,
            Some(_) if most == 0 => Some("Enter a whole number."),
            Some(_) => Some("Enter at most {max} decimal places."),
        }
    }

    fn is_within(&self, value: &Value) -> bool {
        let is_low = |max| {
            value::order(value, max).is_some_and(if self.below_max {
                Ordering::is_lt
            } else {
                Ordering::is_le
            })
        };
        self.min.as_ref().is_none_or(|min| value::order(value, min).is_some_and(Ordering::is_ge))
            && self.max.as_ref().is_none_or(is_low)
    }

    fn range(&self, value: &Value) -> Option<&'static str> {
        let is_date = self.min.iter().chain(&self.max).any(|limit| value::date(limit).is_some());
        Some(match (is_date, self.min.is_some(), self.max.is_some(), self.below_max) {
            (true, ..) if value::date(value).is_none() => "Enter a date.",
            (false, ..) if value::number(value).is_none() => "Enter a number.",
            _ if self.is_within(value) => return None,
            (true, true, true, false) => "Enter a date from {min} to {max}.",
            (true, true, true, true) => "Enter a date from {min}, and before {max}.",
            (true, true, false, _) => "Enter {min} or a later date.",
            (true, false, _, false) => "Enter {max} or an earlier date.",
            (true, false, _, true) => "Enter a date before {max}.",
            (false, true, true, false) => "Enter a number from {min} to {max}.",
            (false, true, true, true) => "Enter a number from {min}, and below {max}.",
            (false, true, false, _) => "Enter {min} or more.",
            (false, false, _, false) => "Enter {max} or less.",
            (false, false, _, true) => "Enter a number below {max}.",
        })
    }

    /// Times in JSON sort as text.
    fn time_range(&self, value: &Value, around: &Around) -> Option<Problem> {
        if self.is_within(value) {
            return None;
        }
        let is_early =
            self.min.as_ref().is_some_and(|min| value::order(value, min).is_none_or(Ordering::is_lt));
        let message = match (is_early, self.below_max) {
            (true, _) => "Enter {time} or a later time.",
            (false, false) => "Enter {time} or an earlier time.",
            (false, true) => "Enter a time before {time}.",
        };
        let limit = if is_early { &self.min } else { &self.max };
        let limit = limit.as_ref().and_then(Value::as_str).unwrap_or_default();
        let plain = limit.strip_suffix(":00").unwrap_or(limit).replace('T', " ");
        Some(Problem::new(around.path, message).with("time", plain))
    }

    fn length(&self, value: &Value) -> Option<&'static str> {
        let count = value.as_array().map(Vec::len).or_else(|| Some(value::text(value)?.chars().count()));
        let Some(count) = count else { return Some("This value does not fit here.") };
        let is_short = self.min.as_ref().and_then(Value::as_u64).is_some_and(|min| (count as u64) < min);
        if self.is_within(&count.into()) {
            return None;
        }
        Some(match (value.is_array(), is_short) {
            (false, true) => "Enter at least {min} characters.",
            (false, false) => "Enter at most {max} characters.",
            (true, true) => "At least {min} are needed.",
            (true, false) => "At most {max} are allowed.",
        })
    }

    /// `{other}` is the other field's path, which a form shows as its label.
    fn compare(&self, value: &Value, around: &Around) -> Option<Problem> {
        let other = around.value(&self.of);
        let is = |wanted: fn(Ordering) -> bool| {
            value::is_empty(&other)
                || value::unreadable(&other).is_some()
                || value::order(value, &other).is_some_and(wanted)
        };
        let has_time = value.as_str().is_some_and(|text| text.contains(':'));
        let (holds, message) = match (self.rule, has_time || value::date(value).is_some()) {
            (Kind::EqualTo, _) => (value::same(value, &other), "This must be the same as {other}."),
            (Kind::OtherThan, _) => (!value::same(value, &other), "This must differ from {other}."),
            (Kind::AtLeast, true) => (is(Ordering::is_ge), "This cannot be before {other}."),
            (Kind::AtLeast, false) => (is(Ordering::is_ge), "This cannot be less than {other}."),
            (Kind::AtMost, true) => (is(Ordering::is_le), "This cannot be after {other}."),
            (Kind::AtMost, false) => (is(Ordering::is_le), "This cannot be more than {other}."),
            (Kind::MoreThan, true) => (is(Ordering::is_gt), "This must be after {other}."),
            (Kind::MoreThan, false) => (is(Ordering::is_gt), "This must be more than {other}."),
            (_, true) => (is(Ordering::is_lt), "This must be before {other}."),
            (_, false) => (is(Ordering::is_lt), "This must be less than {other}."),
        };
        if holds {
            return None;
        }
        Some(Problem::new(around.path, message).with("other", around.beside(&self.of)))
    }
}

/// It catches slips, in any script. Only a message that arrives proves an address.
fn is_email(text: &str) -> bool {
    let is_label = |label: &str| {
        !label.is_empty() && label.chars().all(|it| it.is_ascii_alphanumeric() || it == '-' || !it.is_ascii())
    };
    let is_stray = |it: char| it.is_whitespace() || it.is_control() || "<>(),;:\"\\".contains(it);
    let text = text.trim();
    text.len() <= 254
        && !text.contains(is_stray)
        && text.split_once('@').is_some_and(|(name, host)| {
            !name.is_empty() && host.contains('.') && host.split('.').all(is_label)
        })
}
