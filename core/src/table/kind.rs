//! What a column holds. It guides sorting, editing and rules, and never changes a cell's text.

use super::Table;
use crate::text::{Date, DateOrder, Decimal, Notation};
use serde::{Deserialize, Serialize};

/// A column's kind is guessed from this many of its first cells that are not empty.
const SAMPLE: usize = 500;

const TICKS: [(&str, &str); 5] = [("true", "false"), ("yes", "no"), ("y", "n"), ("1", "0"), ("x", "")];

/// What a column holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Any text.
    #[default]
    Text,
    /// A number with this decimal separator, `.` or `,`.
    Number(char),
    /// A date whose numbers are in this order. One with the year first, or with an English month's name, is read too.
    Date(DateOrder),
    /// `TRUE` or `FALSE`, `yes` or `no`, `1` or `0`, or `x`.
    Tick,
    /// One of these texts.
    Choice(Vec<String>),
}

/// What a column seems to hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guess {
    /// Text, if nothing else fits or the user has to be asked.
    pub kind: Kind,
    /// A cell of a column of dates in which none settles the order of day and month.
    pub unsettled: Option<String>,
}

impl Kind {
    /// The kinds that need nothing more said, each with its name in English.
    pub const NAMED: [(Self, &'static str); 7] = [
        (Self::Text, "Text"),
        (Self::Number('.'), "Number, like 1,234.5"),
        (Self::Number(','), "Number, like 1.234,5"),
        (Self::Date(DateOrder::YearFirst), "Date, year first"),
        (Self::Date(DateOrder::DayFirst), "Date, day first"),
        (Self::Date(DateOrder::MonthFirst), "Date, month first"),
        (Self::Tick, "Checkbox"),
    ];

    /// What a text sorts and compares by, unless it is not of this kind, or this is text.
    #[doc(hidden)]
    pub fn magnitude(&self, text: &str) -> Option<Decimal> {
        match self {
            Self::Text => None,
            Self::Number(decimal) => number(text, *decimal),
            Self::Date(order) => {
                Date::read_loosely(text, *order).map(|(date, second)| date.magnitude(second).into())
            }
            Self::Tick => Self::tick(text).map(|is_ticked| u8::from(is_ticked).into()),
            Self::Choice(choices) => {
                choices.iter().position(|choice| choice == text.trim()).map(Decimal::from)
            }
        }
    }

    /// A text as a form's rules take it, or the message for one that is not of this kind.
    #[doc(hidden)]
    pub fn value(&self, text: &str) -> Result<serde_json::Value, &'static str> {
        match self {
            _ if text.trim().is_empty() => Ok(text.into()),
            Self::Text => Ok(text.into()),
            Self::Number(decimal) => {
                number(text, *decimal).map(crate::form::value::of_number).ok_or("Enter a number.")
            }
            Self::Date(order) => Date::read_loosely(text, *order)
                .map(|(date, _)| date.to_string().into())
                .ok_or("Enter a date."),
            Self::Tick => Self::tick(text).map(Into::into).ok_or("Enter TRUE or FALSE."),
            Self::Choice(_) => self.magnitude(text).map(|_| text.into()).ok_or("Choose one from the list."),
        }
    }

    /// Whether a text is a tick or none, if it is either.
    #[doc(hidden)]
    pub fn tick(text: &str) -> Option<bool> {
        let is = |word: &str| text.trim().eq_ignore_ascii_case(word);
        let (on, _) = TICKS.iter().find(|(on, off)| is(on) || is(off))?;
        Some(is(on))
    }

    /// The opposite of a tick, in the same words.
    #[doc(hidden)]
    pub fn toggled(text: &str) -> String {
        let text = text.trim();
        let other = |&(on, off): &(&'static str, &'static str)| {
            [(on, off), (off, on)].into_iter().find(|(it, _)| text.eq_ignore_ascii_case(it))
        };
        match TICKS.iter().find_map(other).map(|(_, other)| other) {
            Some(other) if !text.is_empty() && !text.contains(char::is_uppercase) => other.into(),
            Some(other) if text.contains(char::is_lowercase) => other[..1].to_uppercase() + &other[1..],
            Some(other) if !text.is_empty() => other.to_uppercase(),
            _ => "TRUE".into(),
        }
    }
}

/// A currency's sign, a per cent sign, an exponent and an accountant's brackets are allowed.
fn number(text: &str, decimal: char) -> Option<Decimal> {
    let notation = Notation { decimal, group: if decimal == ',' { '.' } else { ',' }, ..Notation::default() };
    if decimal == '.'
        && !text.contains('_')
        && let Ok(plain) = Decimal::from_str_exact(text)
    {
        return Some(plain);
    }
    let bare = text.replace(['$', '€', '£', '¥', '%'], "").replace(['\'', '’'], " ");
    let bare = bare.trim();
    match (
        bare.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or(bare.strip_suffix('-')),
        bare.split_once(['e', 'E']),
    ) {
        (Some(negative), _) => notation.read_number(negative).map(|number| -number),
        (_, Some((digits, power))) => Decimal::from_scientific(&format!(
            "{}e{}",
            notation.read_number(digits)?,
            power.parse::<i8>().ok()?
        ))
        .ok(),
        _ => notation.read_number(bare),
    }
}

impl Guess {
    /// Where both decimal separators fit, as in `1.234`, the comma is taken for a file that has semicolons.
    pub(super) fn of(table: &Table, column: usize, has_semicolons: bool) -> Self {
        let cells =
            || (0..table.rows()).map(|row| table.cell(row, column).trim()).filter(|cell| !cell.is_empty());
        let sample: Vec<&str> = cells().take(SAMPLE).collect();
        let fitting = |kind: &Kind| sample.iter().filter(|cell| kind.magnitude(cell).is_some()).count();
        // A table that needs cleaning has a few cells that do not fit.
        let fits = |kind: &Kind| !sample.is_empty() && fitting(kind) * 20 >= sample.len() * 19;
        let is_code = |cell: &&str| {
            matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
                || (cell.starts_with('+') && cell.contains(' '))
        };
        let decimals = if has_semicolons { ['.', ','] } else { [',', '.'] };
        let number = decimals
            .map(Kind::Number)
            .into_iter()
            .max_by_key(fitting)
            .filter(|kind| fits(kind) && !sample.iter().any(is_code));
        let tick = Some(Kind::Tick).filter(|kind| fits(kind) && sample.iter().all(|cell| cell.len() > 1));
        let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst].map(Kind::Date);
        // A column that mixes the two orders is one of dates too.
        let dates =
            sample.iter().filter(|cell| day_first.magnitude(cell).or(month_first.magnitude(cell)).is_some());
        let settled = |kind| Self { kind, unsettled: None };
        if let Some(kind) = number.or(tick) {
            return settled(kind);
        } else if sample.is_empty() || dates.count() * 20 < sample.len() * 19 {
            return settled(Kind::Text);
        } else if fits(&Kind::Date(DateOrder::YearFirst)) {
            return settled(Kind::Date(DateOrder::YearFirst));
        }
        let mut votes = [0, 0];
        let mut example = None;
        for cell in cells() {
            match (day_first.magnitude(cell), month_first.magnitude(cell)) {
                (Some(_), None) => votes[0] += 1,
                (None, Some(_)) => votes[1] += 1,
                (Some(one), Some(other)) if one != other => _ = example.get_or_insert(cell),
                _ => {}
            }
            if votes[0] + votes[1] >= SAMPLE {
                break;
            }
        }
        match (votes[0], votes[1], example) {
            (_, 0, None) | (1.., 0, _) => settled(day_first),
            (0, 1.., _) => settled(month_first),
            (.., example) => {
                Self { kind: Kind::Text, unsettled: example.or(sample.first().copied()).map(String::from) }
            }
        }
    }
}
