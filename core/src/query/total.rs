//! Totals: what is asked for, and what a group's rows come to.

use super::{filter::Operand, magnitude::Magnitude};
use crate::{
    path::Id,
    table::Kind,
    text::{Date, Decimal},
};
use serde::{Deserialize, Serialize};

/// What a total says of a field's values. Empty cells never count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Aggregate {
    /// The sum of the numbers.
    Sum,
    /// Their sum, divided by how many they are.
    Average,
    /// The smallest number, or the earliest date.
    Min,
    /// The largest number, or the latest date.
    Max,
    /// How many cells are not empty.
    Count,
}

impl Aggregate {
    /// Those that a column of a kind can have.
    #[doc(hidden)]
    pub fn all_for(kind: &Kind) -> &'static [Self] {
        match kind {
            Kind::Number(_) => &[Self::Sum, Self::Average, Self::Min, Self::Max, Self::Count],
            Kind::Date(_) => &[Self::Min, Self::Max, Self::Count],
            _ => &[Self::Count],
        }
    }

    /// What a cell adds to a total, if it counts.
    pub(super) fn amount_of(self, text: &str, kind: &Kind) -> Option<Decimal> {
        match self {
            Self::Count if text.trim().is_empty() => None,
            Self::Count => Some(Decimal::ZERO),
            _ => Magnitude::of(text, kind).decimal(),
        }
    }
}

/// A total to work out, for all rows and for each group.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Total {
    /// The field's id.
    pub field: Id,
    /// What is wanted of it.
    pub aggregate: Aggregate,
}

/// What some rows come to for one [`Total`], in a form that can be merged with other rows'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subtotal {
    count: usize,
    /// The sum, the least or the most. Though values were counted, it is `None` if it is not known.
    value: Option<Decimal>,
}

impl Subtotal {
    /// For [`Aggregate::Count`].
    pub fn of_count(count: usize) -> Self {
        Self::of_numbers(count, Some(Decimal::ZERO))
    }

    /// `value` is the least or the most of `count` numbers, or else their sum, also for an average.
    pub fn of_numbers(count: usize, value: Option<Decimal>) -> Self {
        Self { count, value }
    }

    /// `value` is the earliest or the latest of `count` dates.
    pub fn of_dates(count: usize, value: Option<Date>) -> Self {
        Self::of_numbers(count, value.map(|date| date.magnitude(0).into()))
    }

    pub(super) fn places(self) -> u32 {
        self.value.map_or(0, |value| value.scale())
    }

    /// With so many decimal places, or with those that it needs.
    pub(super) fn with_places(mut self, places: u32) -> Self {
        if let Some(value) = &mut self.value {
            value.normalize_assign();
            value.rescale(value.scale().max(places));
        }
        self
    }

    pub(super) fn is_known(self) -> bool {
        self.count == 0 || self.value.is_some()
    }

    pub(super) fn merge(&mut self, other: Self, aggregate: Aggregate) {
        if other.count == 0 {
            return;
        }
        self.value = match (self.value, other.value, aggregate) {
            _ if self.count == 0 => other.value,
            (Some(own), Some(other), Aggregate::Min) => Some(own.min(other)),
            (Some(own), Some(other), Aggregate::Max) => Some(own.max(other)),
            (Some(own), Some(other), _) => exact_sum(own, other),
            _ => None,
        };
        self.count = self.count.saturating_add(other.count);
    }

    /// Takes in one more value.
    #[doc(hidden)]
    pub fn add(&mut self, amount: Decimal, aggregate: Aggregate) {
        self.merge(Self::of_numbers(1, Some(amount)), aggregate);
    }

    /// Without its least or its most, only the other values can tell which is next.
    pub(super) fn remove(&mut self, amount: Decimal, aggregate: Aggregate) {
        self.count = self.count.saturating_sub(1);
        self.value = match aggregate {
            _ if self.count == 0 => None,
            Aggregate::Min | Aggregate::Max => self.value.filter(|value| *value != amount),
            _ => self.value.and_then(|value| exact_sum(value, -amount)),
        };
    }

    /// What a column of a kind shows for it.
    #[doc(hidden)]
    pub fn figure(self, aggregate: Aggregate, kind: &Kind) -> Figure {
        let value = match (aggregate, self.value, kind) {
            (Aggregate::Count, ..) => Some(Operand::Number(self.count.into())),
            (Aggregate::Sum, ..) if self.count == 0 => Some(Operand::Number(Decimal::ZERO)),
            _ if self.count == 0 => return Figure::Nothing,
            (_, None, _) => None,
            (Aggregate::Average, Some(sum), _) => average(sum, self.count).map(Operand::Number),
            (_, Some(day), Kind::Date(_)) => Date::of_magnitude(day.mantissa()).map(Operand::Date),
            (_, Some(number), _) => Some(Operand::Number(number)),
        };
        value.map_or(Figure::Unknown, Figure::Value)
    }
}

/// A decimal that has no room for all its digits drops some places, with no error.
fn exact_sum(one: Decimal, other: Decimal) -> Option<Decimal> {
    let places = one.normalize().scale().max(other.normalize().scale());
    one.checked_add(other).filter(|sum| sum.is_zero() || sum.scale() >= places)
}

/// With up to two more decimal places than the numbers have. A half is rounded away from zero, as in a spreadsheet.
fn average(sum: Decimal, count: usize) -> Option<Decimal> {
    let exact = sum.checked_div(count.into())?;
    let rounding = rust_decimal::RoundingStrategy::MidpointAwayFromZero;
    let mut rounded = exact.round_dp_with_strategy(sum.scale() + 2, rounding).normalize();
    rounded.rescale(rounded.scale().max(sum.scale()));
    Some(rounded)
}

/// A total, as it shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Figure {
    /// There are no values.
    Nothing,
    /// It is too large, or an unsaved change has taken away a server's least or most.
    Unknown,
    /// A number or a date.
    Value(Operand),
}

/// Rows that have the same text in each of a query's [`group`](super::Query::group) fields.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Group {
    /// Those texts. The empty text stands for no value.
    pub values: Vec<String>,
    /// The number of rows.
    pub count: usize,
    /// One for each of the query's [`totals`](super::Query::totals).
    pub subtotals: Vec<Subtotal>,
}

impl Group {
    /// A query with totals and no grouping has one group, with no values.
    pub fn new(values: Vec<String>, count: usize, subtotals: Vec<Subtotal>) -> Self {
        Self { values, count, subtotals }
    }
}
