//! A day in the Gregorian calendar.

use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// A day, with no time or zone. As text and in JSON it is `2026-12-31`, as in chrono, time and jiff.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

/// A text is not a date in the form `2026-12-31`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a date: write it like `2026-12-31`")]
#[non_exhaustive]
pub struct NotADate;

/// The order in which a date's parts are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    /// `31.12.2026`
    DayFirst,
    /// `12/31/2026`
    MonthFirst,
    /// `2026-12-31`
    YearFirst,
}

impl Date {
    /// The day, if there is such a one in the years 1 to 9999.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let days = match month {
            2 => 28 + u8::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        if (1..=9999).contains(&year) && (1..=days).contains(&day) {
            Some(Self { year, month, day })
        } else {
            None
        }
    }

    /// The year.
    pub fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1.
    pub fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u8 {
        self.day
    }

    /// A number that sorts as this day does at a second of it.
    pub(crate) fn magnitude(self, second: u32) -> i64 {
        let digits = i64::from(self.year) * 10_000 + i64::from(self.month) * 100 + i64::from(self.day);
        digits * 100_000 + i64::from(second)
    }

    /// The day of a [`magnitude`](Self::magnitude).
    pub(crate) fn of_magnitude(magnitude: i128) -> Option<Self> {
        let digits = i64::try_from(magnitude).ok()? / 100_000;
        Self::new((digits / 10_000).try_into().ok()?, (digits / 100 % 100) as u8, (digits % 100) as u8)
    }

    /// Reads three numbers. A year that comes first is known by its four digits, in any `order`.
    ///
    /// A year needs all four digits: `1.2.20` may be on its way to `1.2.2026`.
    pub fn read(text: &str, order: DateOrder) -> Option<Self> {
        let text: String = text.chars().filter_map(super::plain).collect();
        let is_between =
            |it: char| matches!(it, '.' | '/' | '-' | ' ' | '年' | '月' | '日' | '년' | '월' | '일');
        let parts: Vec<&str> = text.split(is_between).filter(|part| !part.is_empty()).collect();
        let [year, month, day] = match (&parts[..], order) {
            (&[year, month, day], _) if year.len() == 4 => [year, month, day],
            (&[day, month, year], DateOrder::DayFirst) | (&[month, day, year], DateOrder::MonthFirst) => {
                [year, month, day]
            }
            _ => return None,
        };
        if year.len() != 4 || text.contains('+') {
            return None;
        }
        Self::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
    }

    /// Reads a date as files hold it, with the second of the day: also `3 Apr 26` and `April 3rd, 2026 2:30 PM`.
    ///
    /// As in a spreadsheet, a year of two digits lies from 1930 to 2029. A time's zone is passed over.
    #[doc(hidden)]
    pub fn read_loosely(text: &str, order: DateOrder) -> Option<(Self, u32)> {
        let text = text.trim();
        let (text, second) = match text.find(':') {
            Some(colon) => text[..colon]
                .rfind([' ', 'T'])
                .and_then(|at| Some((&text[..at], second_of(&text[at + 1..])?)))?,
            None => (text, 0),
        };
        let mut parts =
            text.split(['.', '/', '-', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty());
        let first_three = [parts.next()?, parts.next()?, parts.next()?];
        if parts.next().is_some() {
            return None;
        }
        let parts = first_three;
        let [year, month, day] = match (parts, parts.map(|part| month_named(part).is_some()), order) {
            ([year, month, day], ..) if year.len() == 4 && year.bytes().all(|it| it.is_ascii_digit()) => {
                [year, month, day]
            }
            ([month, day, year], [true, ..], _) | ([day, month, year], [_, true, _], _) => [year, month, day],
            ([day, month, year], _, DateOrder::DayFirst) | ([month, day, year], _, DateOrder::MonthFirst) => {
                [year, month, day]
            }
            _ => return None,
        };
        let year = match (year.len(), digits(year)?) {
            (4, year) => year,
            (2, year) => year + if year < 30 { 2000 } else { 1900 },
            _ => return None,
        };
        let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
        Some((Self::new(year, month_named(month).or_else(|| digits(month))?, digits(day)?)?, second))
    }
}

fn digits<N: FromStr>(text: &str) -> Option<N> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

fn month_named(word: &str) -> Option<u8> {
    let mut months = "january february march april may june july august september october november december"
        .split(' ')
        .zip(1..);
    if word.len() < 3 || word.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    months
        .find(|(name, _)| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)))
        .map(|(_, month)| month)
}

fn second_of(time: &str) -> Option<u32> {
    let (clock, rest) =
        time.split_at(time.find(|it: char| !it.is_ascii_digit() && it != ':').unwrap_or(time.len()));
    let mut parts = clock.split(':').map(digits::<u32>);
    let hour = parts.next()??;
    let minute = parts.next()??;
    let second = parts.next().unwrap_or(Some(0))?;
    let hour = match rest.trim().to_ascii_lowercase().as_str() {
        "am" => hour % 12,
        "pm" => hour % 12 + 12,
        rest if rest.chars().all(|it| it.is_ascii_digit() || ".:+-zutc".contains(it)) => hour,
        _ => return None,
    };
    if hour < 24 && minute < 60 && second <= 60 { Some(hour * 3_600 + minute * 60 + second) } else { None }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl FromStr for Date {
    type Err = NotADate;

    fn from_str(text: &str) -> Result<Self, NotADate> {
        Self::read(text, DateOrder::YearFirst).filter(|date| date.to_string() == text).ok_or(NotADate)
    }
}

impl TryFrom<String> for Date {
    type Error = NotADate;

    fn try_from(text: String) -> Result<Self, NotADate> {
        text.parse()
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}
