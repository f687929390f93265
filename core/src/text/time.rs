//! A time of day, alone or on a date.

use super::{Date, Notation, plain};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// A time of day to the second, with no zone. As text and in JSON it is `14:30:00`, as in chrono and jiff.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Time {
    hour: u8,
    minute: u8,
    second: u8,
}

/// A date with a time of day, and no zone. As text and in JSON it is `2026-12-31T14:30:00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct DateTime {
    /// The day.
    pub date: Date,
    /// The time on that day.
    pub time: Time,
}

/// A text is not a time in the form `14:30:00`, or a date with one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a time: write it like `14:30:00`, or with its date like `2026-12-31T14:30:00`")]
#[non_exhaustive]
pub struct NotATime;

/// How a culture counts the hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// `2:30 PM`
    TwelveHours,
    /// `14:30`
    TwentyFourHours,
}

impl Time {
    /// The time, if a day has such a one.
    pub fn new(hour: u8, minute: u8, second: u8) -> Option<Self> {
        if hour < 24 && minute < 60 && second < 60 { Some(Self { hour, minute, second }) } else { None }
    }

    /// The hour, from 0 to 23.
    pub fn hour(self) -> u8 {
        self.hour
    }

    /// The minute.
    pub fn minute(self) -> u8 {
        self.minute
    }

    /// The second.
    pub fn second(self) -> u8 {
        self.second
    }

    /// Reads a time as users type it: `14:30`, `14.30`, `14h30`, `1430`, `2:30 pm` or `2pm`.
    ///
    /// A bare hour is no time: `1` may be on its way to `14:30`.
    pub fn read(text: &str) -> Option<Self> {
        let text: String = text.chars().filter_map(plain).filter(|letter| *letter != ' ').collect();
        let text = text.to_lowercase();
        let clock_ends = text.find(['a', 'p']).unwrap_or(text.len());
        let (clock, half) = text.split_at(clock_ends);
        let hours_ahead = match half.replace('.', "").as_str() {
            "" => None,
            "a" | "am" => Some(0),
            "p" | "pm" => Some(12),
            _ => return None,
        };

        let is_whole_hour = hours_ahead.is_some() || clock.ends_with('h');
        let parts: Vec<&str> = clock.strip_suffix('h').unwrap_or(clock).split([':', '.', 'h']).collect();
        if !parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit())) {
            return None;
        }
        let [hour, minute, second] = match parts[..] {
            [hour] if hour.len() <= 2 && is_whole_hour => [hour, "00", "00"],
            [digits] if digits.len() == 4 => [&digits[..2], &digits[2..], "00"],
            [hour, minute] => [hour, minute, "00"],
            [hour, minute, second] => [hour, minute, second],
            _ => return None,
        };
        if hour.len() > 2 || minute.len() != 2 || second.len() != 2 {
            return None;
        }
        let hour = match (hour.parse::<u8>().ok()?, hours_ahead) {
            (hour, None) => hour,
            (hour @ 1..=12, Some(ahead)) => hour % 12 + ahead,
            _ => return None,
        };
        Self::new(hour, minute.parse().ok()?, second.parse().ok()?)
    }

    /// As a user would write it, which [`read`](Self::read) reads back. Seconds show only if there are any.
    #[doc(hidden)]
    pub fn written(self, clock: Clock) -> String {
        let Self { hour, minute, second } = self;
        let seconds = if second > 0 { format!(":{second:02}") } else { String::new() };
        let half = if hour < 12 { "AM" } else { "PM" };
        match clock {
            Clock::TwentyFourHours => format!("{hour:02}:{minute:02}{seconds}"),
            Clock::TwelveHours => format!("{}:{minute:02}{seconds} {half}", (hour + 11) % 12 + 1),
        }
    }
}

impl DateTime {
    /// Reads a date in a culture's order, and then a time.
    #[doc(hidden)]
    pub fn read(text: &str, notation: &Notation) -> Option<Self> {
        text.match_indices([' ', 'T', '\u{3000}']).take(8).find_map(|(at, between)| {
            let date = notation.read_date(text[..at].trim_end_matches(','))?;
            let time = Time::read(&text[at + between.len()..])?;
            Some(Self { date, time })
        })
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}", self.date, self.time)
    }
}

/// It passes over a fraction of a second, as databases and other libraries write one.
impl FromStr for Time {
    type Err = NotATime;

    fn from_str(text: &str) -> Result<Self, NotATime> {
        let (clock, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_fraction = fraction.bytes().all(|byte| byte.is_ascii_digit());
        Self::read(clock).filter(|time| is_fraction && time.to_string() == clock).ok_or(NotATime)
    }
}

impl FromStr for DateTime {
    type Err = NotATime;

    fn from_str(text: &str) -> Result<Self, NotATime> {
        let (date, time) = text.split_once(['T', ' ']).ok_or(NotATime)?;
        Ok(Self { date: date.parse().map_err(|_| NotATime)?, time: time.parse()? })
    }
}

macro_rules! as_text {
    ($($type:ty),*) => {$(
        impl TryFrom<String> for $type {
            type Error = NotATime;

            fn try_from(text: String) -> Result<Self, NotATime> {
                text.parse()
            }
        }

        impl From<$type> for String {
            fn from(time: $type) -> Self {
                time.to_string()
            }
        }
    )*};
}
as_text!(Time, DateTime);
