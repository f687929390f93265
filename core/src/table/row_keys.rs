//! Where an added row stands, which its key alone says. So rows that are inserted at the same time merge with no conflict.
//!
//! A key that begins `^0000012^` stands above the base's row 12. Any other stands below the whole base.
//! Those in one place are in the order of their bytes.

use crate::sync::protocol::{base_row, is_id};

const MARK: char = '^';
const DIGITS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// All keys that stand above a row of the base lie between these two.
pub const ANCHORED_KEYS: std::ops::Range<&str> = "^".."_";

fn prefix(anchor: u64) -> String {
    format!("{MARK}{anchor:07}{MARK}")
}

/// The row of the base that an added row stands above.
pub fn anchor_of(key: &str, base_rows: u64) -> Option<u64> {
    let (digits, _) = key.strip_prefix(MARK)?.split_once(MARK)?;
    let is_plain = digits.len() == 7 && digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|row| is_plain && *row < base_rows)
}

/// Whether a key was made by [`key_above`].
pub fn is_inserted(key: &str) -> bool {
    key.contains(MARK)
}

/// The key for a row straight above another. `added` has all added rows' keys, and `unique` sets it apart from others'.
///
/// There is none after some hundreds of rows in one place, since a key has at most 200 bytes.
pub fn key_above<'a>(
    below: &str,
    base_rows: u64,
    added: impl Iterator<Item = &'a str>,
    unique: &str,
) -> Option<String> {
    let base = base_row(below, base_rows);
    let anchor = base.or_else(|| anchor_of(below, base_rows));
    let prefix = anchor.map(prefix).unwrap_or_default();
    let is_above = |key: &&str| anchor_of(key, base_rows) == anchor && (base.is_some() || *key < below);
    let lower = added.filter(is_above).max().map_or("", |key| &key[prefix.len()..]);
    let upper = if base.is_some() { None } else { Some(&below[prefix.len()..]) };
    let key = format!("{prefix}{}{MARK}{unique}", between(lower, upper)?);
    if is_id(&key) { Some(key) } else { None }
}

/// A text that sorts between two others, whatever is put after it.
fn between(lower: &str, upper: Option<&str>) -> Option<String> {
    let mut text = String::new();
    let mut lower = lower.chars();
    let mut upper = upper.map(str::chars);
    loop {
        // Nothing ends in the first digit, so there is always room below.
        let low = lower.next();
        let high = match &mut upper {
            Some(rest) => rest.next()?,
            None => char::MAX,
        };
        let free: Vec<char> =
            DIGITS.chars().filter(|digit| low.unwrap_or('0') < *digit && *digit < high).collect();
        if let Some(middle) = free.get(free.len() / 2) {
            text.push(*middle);
            return Some(text);
        }
        let same = low.unwrap_or(high.min('0'));
        text.push(same);
        if same < high {
            upper = None;
        }
    }
}
