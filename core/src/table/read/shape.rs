//! What a cell looks like, in any country's notation. Rows of one table look alike, and titles look otherwise.

use crate::text::{Date, DateOrder};

/// No number or date is longer.
const LONGEST_VALUE: usize = 48;

const MISSING: [&str; 11] = ["", "-", "--", "?", ".", "na", "n/a", "#n/a", "nan", "null", "none"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Missing,
    Number,
    /// A date, a time, or both.
    Moment,
    Truth,
    /// Of a mailbox or a web page.
    Address,
    Text,
}

impl Shape {
    pub fn of(cell: &str) -> Self {
        let cell = cell.trim();
        let is_one_of = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        let may_be_value = cell.len() <= LONGEST_VALUE && cell.bytes().any(|byte| byte.is_ascii_digit());
        if is_one_of(&MISSING) {
            Self::Missing
        } else if may_be_value && is_number(cell) {
            Self::Number
        } else if may_be_value && is_moment(cell) {
            Self::Moment
        } else if is_one_of(&["true", "false"]) {
            Self::Truth
        } else if is_address(cell) {
            Self::Address
        } else {
            Self::Text
        }
    }

    /// Whether it is something that a title seldom is.
    pub fn is_value(self) -> bool {
        !matches!(self, Self::Missing | Self::Text)
    }

    /// The shape that four in five of a column's cells have, without the missing ones. Else it is text.
    pub fn usual(column: impl Iterator<Item = Self>) -> Self {
        const VALUES: [Shape; 4] = [Shape::Number, Shape::Moment, Shape::Truth, Shape::Address];
        let shapes: Vec<Self> = column.filter(|shape| *shape != Self::Missing).collect();
        if shapes.is_empty() {
            return Self::Missing;
        }
        let is_usual = |value: &Self| shapes.iter().filter(|it| *it == value).count() * 5 >= shapes.len() * 4;
        VALUES.into_iter().find(is_usual).unwrap_or(Self::Text)
    }
}

/// `1,234.5` and `(1 234,50 €)` are numbers, and `1,2,3` is not.
fn is_number(cell: &str) -> bool {
    let bare = cell.trim_matches(|sign: char| "+-−()%$€£¥₹".contains(sign) || sign.is_whitespace());
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (digits, power) = bare.split_once(['e', 'E']).unwrap_or((bare, "0"));
    let power = power.strip_prefix(['+', '-']).unwrap_or(power);
    if digits.is_empty() || power.is_empty() || !is_digits(power) {
        return false;
    }
    let (whole, fraction) = digits.rsplit_once(['.', ',']).unwrap_or((digits, ""));
    let mut groups = whole.split(['.', ',', '\'', '’', ' ', '\u{a0}', '\u{202f}']);
    let first = groups.next().unwrap_or_default();
    let is_group = |group: &str| first.len() <= 3 && group.len() == 3 && is_digits(group);
    is_digits(fraction) && is_digits(first) && groups.all(is_group)
}

/// The comma of `March 2, 2026` or of a sentence has a space after it.
pub(super) fn has_bare_comma(cell: &str) -> bool {
    cell.matches(',').count() > cell.matches(", ").count()
}

fn is_moment(cell: &str) -> bool {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    let is_date = |order| Date::read_loosely(cell, order).is_some();
    let is_spaced_numbers = cell.bytes().all(|byte| byte.is_ascii_digit() || b" ,".contains(&byte));
    is_time(cell) || (!has_bare_comma(cell) && !is_spaced_numbers && orders.into_iter().any(is_date))
}

fn is_time(cell: &str) -> bool {
    let clock = cell.trim_end_matches([' ', 'a', 'p', 'm', 'A', 'P', 'M']);
    let Some((hours, rest)) = clock.split_once(':') else { return false };
    let minutes_and_seconds = rest.split_once('.').map_or(rest, |(whole, _)| whole);
    let is_part = |part: &str| part.len() == 2 && part.parse::<u8>().is_ok_and(|number| number < 60);
    let is_bare = rest.bytes().all(|byte| byte.is_ascii_digit() || b":.".contains(&byte));
    hours.parse::<u16>().is_ok() && is_bare && minutes_and_seconds.split(':').all(is_part)
}

fn is_address(cell: &str) -> bool {
    let is_host = |host: &str| {
        host.rsplit_once('.')
            .is_some_and(|(name, top)| !name.is_empty() && top.starts_with(char::is_alphabetic))
    };
    let is_mailbox = cell
        .split_once('@')
        .is_some_and(|(name, host)| name.starts_with(char::is_alphanumeric) && is_host(host));
    let is_page = cell.starts_with("http://") || cell.starts_with("https://");
    (is_mailbox || is_page) && !cell.contains([' ', ',', ';', '\t', '|', '"'])
}

/// How a short text with digits is built: `AB-9` for `AB-1001`. After a first digit, as in `1. März 2026`, any word is the same.
pub(super) fn pattern(cell: &str) -> Option<String> {
    let cell = cell.trim();
    if cell.len() > LONGEST_VALUE || !cell.contains(|sign: char| sign.is_ascii_digit()) {
        return None;
    }
    let starts_with_digit = cell.starts_with(|sign: char| sign.is_ascii_digit());
    let mut pattern = String::new();
    for sign in cell.chars() {
        let class = match sign {
            '0'..='9' => '9',
            '.' | ',' | ' ' if pattern.ends_with('9') => '9',
            _ if starts_with_digit && sign.is_alphabetic() => 'a',
            other => other,
        };
        if !pattern.ends_with(class) {
            pattern.push(class);
        }
    }
    Some(pattern)
}
