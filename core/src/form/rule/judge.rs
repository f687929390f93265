//! Whether a value keeps a rule.

use super::{Around, Code, Kind, Rule};
use crate::form::{Problem, value};
use serde_json::Value;
use std::cmp::Ordering;

impl Rule {
    /// The problem, if the rule is broken. A slow rule is not asked.
    pub(in crate::form) fn judge(&self, value: &Value, around: &Around) -> Option<Problem> {
        let problem = |message: &str| Problem::new(around.path, message);
        let unless = |holds: bool, message: &str| (!holds).then(|| problem(message));
        let found = match self.rule {
            Kind::Required if value.is_boolean() => unless(!value::is_empty(value), "This must be ticked."),
            Kind::Required => unless(!value::is_empty(value), "This is required."),
            Kind::EqualTo => self.compare(value, around),
            Kind::Length if value.as_str().is_some_and(|text| !text.is_empty()) => {
                self.length(value).map(problem)
            }
            _ if value::is_empty(value) => None,
            Kind::ReadOnly | Kind::Secret => None,
            Kind::Number => unless(value::number(value).is_some(), "Enter a number."),
            Kind::Date => unless(value::date(value).is_some(), "Enter a date."),
            Kind::Places => self.places(value).map(problem),
            Kind::Range => self.range(value).map(problem),
            Kind::Length => self.length(value).map(problem),
            Kind::Email => {
                unless(value.as_str().is_some_and(is_email), "Enter an email address, like name@example.com.")
            }
            Kind::OneOf => {
                let is_known =
                    |item| value::text(item).is_some_and(|text| self.choices.iter().any(|it| *it == text));
                unless(
                    value.as_array().map_or(is_known(value), |items| items.iter().all(is_known)),
                    "Choose one from the list.",
                )
            }
            Kind::OtherThan | Kind::AtLeast | Kind::AtMost | Kind::MoreThan | Kind::LessThan => {
                self.compare(value, around)
            }
            Kind::Pattern | Kind::Custom => match &self.code {
                Code::Quick(check) => check(value, around),
                Code::Slow(_) => None,
                // The rule's own message would blame the person.
                Code::Missing => {
                    let mend =
                        "The form's rule `{rule}` has no code: give its schema `define` or `with_patterns`.";
                    return Some(problem(mend).with("rule", &self.of));
                }
            },
        };
        found.map(|problem| self.worded(problem))
    }

    pub(in crate::form) fn worded(&self, mut problem: Problem) -> Problem {
        for (name, limit) in [("min", &self.min), ("max", &self.max)] {
            problem
                .values
                .extend(limit.as_ref().and_then(value::text).map(|limit| (name.into(), limit.into())));
        }
        Problem { message: self.message.clone().unwrap_or(problem.message), ..problem }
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

    fn length(&self, value: &Value) -> Option<&'static str> {
        let count = value.as_array().map(Vec::len).or_else(|| Some(value::text(value)?.chars().count()));
        let Some(count) = count else { return Some("This value does not fit here.") };
        let is_short = self.min.as_ref().and_then(Value::as_u64).is_some_and(|min| (count as u64) < min);
        (!self.is_within(&count.into())).then_some(match (value.is_array(), is_short) {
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
        let (holds, message) = match (self.rule, value::date(value).is_some()) {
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
        (!holds).then(|| Problem::new(around.path, message).with("other", around.beside(&self.of)))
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
