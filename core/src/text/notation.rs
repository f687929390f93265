//! How a culture writes numbers and dates.

use super::{Date, DateOrder, Decimal, plain};

/// A culture's separators and order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// Before the fraction.
    pub decimal: char,
    /// Between thousands.
    pub group: char,
    /// Of a date's parts.
    pub order: DateOrder,
    /// Between a date's parts.
    pub date_separator: char,
}

impl Default for Notation {
    fn default() -> Self {
        Self { decimal: '.', group: ',', order: DateOrder::YearFirst, date_separator: '-' }
    }
}

impl Notation {
    /// Reads a number exactly, or not at all.
    ///
    /// Group separators must stand where they could belong, so that a German `1.5` is never 15.
    pub fn read_number(&self, text: &str) -> Option<Decimal> {
        let text: String = text.chars().filter_map(plain).collect();
        let text = text.trim().replace('٫', &self.decimal.to_string()).replace('٬', " ");
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
        let (whole, fraction) = unsigned.split_once(self.decimal).unwrap_or((unsigned, ""));
        let groups: Vec<&str> = whole.split([plain(self.group)?, ' ']).collect();
        let is_grouped_well = match &groups[..] {
            // India groups by two above the thousands.
            [first, middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && middle.iter().all(|group| (2..=3).contains(&group.len()))
                    && last.len() == 3
            }
            _ => true,
        };
        let whole = groups.concat();
        let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
        let is_number = digits.peek().is_some() && digits.all(|digit| digit.is_ascii_digit());
        if !is_grouped_well || !is_number {
            return None;
        }
        let sign = if text.starts_with('-') { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        Decimal::from_str_exact(&[sign, "0", &whole, point, fraction].concat()).ok()
    }

    /// A number with at least `places` digits of fraction. It is never rounded.
    pub fn number(&self, number: Decimal, places: u32, is_grouped: bool) -> String {
        let text = if number.is_zero() { number.abs() } else { number }.to_string();
        self.digits(&text, places, is_grouped).unwrap_or(text)
    }

    /// As [`number`](Self::number), for text such as `-1234.5`.
    pub fn digits(&self, number: &str, places: u32, is_grouped: bool) -> Option<String> {
        let (is_negative, whole, fraction) = split_number(number)?;
        let mut written = String::from(if is_negative { "-" } else { "" });
        for (at, digit) in whole.char_indices() {
            if is_grouped && at > 0 && (whole.len() - at).is_multiple_of(3) {
                written.push(self.group);
            }
            written.push(digit);
        }
        if places > 0 || !fraction.is_empty() {
            written.push(self.decimal);
            written.push_str(fraction);
            written.extend((fraction.len()..places.min(28) as usize).map(|_| '0'));
        }
        Some(written)
    }

    /// Reads a date in this culture's order, or with the year first.
    pub fn read_date(&self, text: &str) -> Option<Date> {
        Date::read(text, self.order)
    }

    /// A date in digits, which [`read_date`](Self::read_date) reads back.
    pub fn date(&self, date: Date) -> String {
        let year = date.year();
        let month = date.month();
        let day = date.day();
        let between = self.date_separator;
        match self.order {
            DateOrder::DayFirst => format!("{day:02}{between}{month:02}{between}{year:04}"),
            DateOrder::MonthFirst => format!("{month:02}{between}{day:02}{between}{year:04}"),
            DateOrder::YearFirst => format!("{year:04}{between}{month:02}{between}{day:02}"),
        }
    }
}

/// Whether text such as `-1234.5` is negative, with its digits before and after the point.
pub(crate) fn split_number(text: &str) -> Option<(bool, &str, &str)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_number = unsigned != "."
        && !unsigned.is_empty()
        && whole.bytes().chain(fraction.bytes()).all(|it| it.is_ascii_digit());
    if is_number { Some((text.starts_with('-'), whole, fraction)) } else { None }
}
