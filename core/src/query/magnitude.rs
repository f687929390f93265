//! Reads numbers and dates quickly in their plain forms, and leaves all other forms to [`Kind::magnitude`].

use crate::{
    table::Kind,
    text::{Date, DateOrder, Decimal, Texts},
};

/// The most digits of a [`Magnitude::Short`].
pub(super) const SHORT_DIGITS: usize = 16;

pub(super) const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
    let mut at = 1;
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// What a cell sorts and adds up by.
#[derive(Clone, Copy)]
pub(super) enum Magnitude {
    Empty,
    /// Text that is not of the column's kind.
    Other,
    /// `mantissa` divided by ten to the power of `scale`.
    Short {
        mantissa: i64,
        scale: usize,
    },
    Long(Decimal),
}

impl Magnitude {
    #[inline(always)]
    pub fn at(texts: &Texts, at: usize, kind: &Kind) -> Self {
        match plain(texts.bytes(at), kind) {
            Some(plain) => plain,
            None => Self::of_any_form(texts.get(at), kind),
        }
    }

    pub fn of(text: &str, kind: &Kind) -> Self {
        plain(text.as_bytes(), kind).unwrap_or_else(|| Self::of_any_form(text, kind))
    }

    fn of_any_form(text: &str, kind: &Kind) -> Self {
        let text = text.trim();
        if text.is_empty() {
            return Self::Empty;
        }
        kind.magnitude(text).map_or(Self::Other, Self::from)
    }

    pub fn decimal(self) -> Option<Decimal> {
        match self {
            Self::Empty | Self::Other => None,
            Self::Short { mantissa, scale } => Some(Decimal::new(mantissa, scale as u32)),
            Self::Long(number) => Some(number),
        }
    }
}

impl From<Decimal> for Magnitude {
    fn from(number: Decimal) -> Self {
        let scale = number.scale() as usize;
        if scale > SHORT_DIGITS || number.mantissa().abs() >= POWERS_OF_TEN[SHORT_DIGITS].into() {
            return Self::Long(number);
        }
        Self::Short { mantissa: number.mantissa() as i64, scale }
    }
}

#[inline(always)]
fn plain(bytes: &[u8], kind: &Kind) -> Option<Magnitude> {
    match kind {
        Kind::Number(point @ ('.' | ',')) => plain_number(bytes, *point as u8),
        Kind::Date(order) => plain_date(bytes, *order),
        _ => None,
    }
}

/// Such as `-1234.5`.
#[inline(always)]
fn plain_number(bytes: &[u8], point: u8) -> Option<Magnitude> {
    let first = usize::from(!bytes.is_empty() && bytes[0] == b'-');
    if bytes.len() == first || bytes.len() > SHORT_DIGITS {
        return None;
    }
    let mut mantissa = 0;
    let mut scale = 0;
    let mut at = first;
    while at < bytes.len() {
        let digit = bytes[at].wrapping_sub(b'0');
        if digit < 10 {
            mantissa = mantissa * 10 + i64::from(digit);
        } else if bytes[at] == point && scale == 0 && at > first && at + 1 < bytes.len() {
            scale = bytes.len() - at - 1;
        } else {
            return None;
        }
        at += 1;
    }
    Some(Magnitude::Short { mantissa: if first == 1 { -mantissa } else { mantissa }, scale })
}

/// Such as `2026-12-31` or `31.12.2026`.
fn plain_date(bytes: &[u8], order: DateOrder) -> Option<Magnitude> {
    let bytes: &[u8; 10] = bytes.try_into().ok()?;
    let is_between = |at: usize| matches!(bytes[at], b'-' | b'.' | b'/');
    let pair = |at: usize| {
        let tens = bytes[at].wrapping_sub(b'0');
        let ones = bytes[at + 1].wrapping_sub(b'0');
        if tens < 10 && ones < 10 { Some(tens * 10 + ones) } else { None }
    };
    let year = |at: usize| Some(u16::from(pair(at)?) * 100 + u16::from(pair(at + 2)?));
    let date = match order {
        _ if is_between(4) && is_between(7) => Date::new(year(0)?, pair(5)?, pair(8)?),
        _ if !is_between(2) || !is_between(5) => None,
        DateOrder::DayFirst => Date::new(year(6)?, pair(3)?, pair(0)?),
        DateOrder::MonthFirst => Date::new(year(6)?, pair(0)?, pair(3)?),
        DateOrder::YearFirst => None,
    };
    Some(Magnitude::Short { mantissa: date?.magnitude(0), scale: 0 })
}
