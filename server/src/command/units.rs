//! Sizes, ages and times, as users write and read them.

use cookie::time::OffsetDateTime;
use std::time::Duration;

const SIZES: [(&str, f64); 5] = [("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("KB", 1e3), ("B", 1.0)];
const DAY: u64 = 24 * 3600;

/// Bytes, from a text such as `500MB`.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_uppercase();
    if text == "0" {
        return Ok(0);
    }
    let with_unit =
        |(unit, bytes): (&str, f64)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * bytes);
    let bytes = SIZES.into_iter().find_map(with_unit).filter(|bytes| (1.0..1e18).contains(bytes));
    bytes.map(|bytes| bytes as u64).ok_or("give a size such as 500MB or 2GB")
}

pub fn size_in_words(bytes: u64) -> String {
    let bytes = bytes as f64;
    match SIZES.into_iter().find(|(_, unit)| bytes >= *unit && *unit > 1.0) {
        Some((name, unit)) => format!("{:.1} {name}", bytes / unit),
        None => format!("{bytes} B"),
    }
}

/// An age, from a number of days.
pub fn days(text: &str) -> Result<Duration, &'static str> {
    let days = text.parse::<u64>().ok().filter(|days| (1..=100_000).contains(days));
    days.map(|days| Duration::from_secs(days * DAY)).ok_or("give a whole number of days, from 1")
}

/// The day in UTC of a time in milliseconds since 1970.
pub fn day_of(time: u64) -> String {
    let time = OffsetDateTime::from_unix_timestamp((time / 1000) as i64);
    time.map(|time| time.date().to_string()).unwrap_or_default()
}
