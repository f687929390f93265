//! Stands in for a database of 10,000,000 orders, which answers a `Query` at once.
//!
//! Orders differ only in their number from those of the first 2,000, so only these few are filtered and sorted.

use formwork::{
    Date, Decimal,
    query::{Aggregate, Comparison, Group, Operand, Query, Sort, Subtotal, Test, Total, ValueCount},
};
use std::{cmp::Ordering, collections::BTreeMap, ops::Range};

const PATTERNS: u32 = 2_000;
const REPEATS: u32 = 5_000;
const CUSTOMERS: [&str; 7] = ["Abara", "Bauer", "Costa", "Dubois", "Eriksen", "Fujita", "Garcia"];
const TRADES: [&str; 3] = ["Bakery", "Books", "Timber"];
const TOWNS: [&str; 6] = ["Bergen", "Graz", "Leeds", "Lyon", "Porto", "Turin"];

#[derive(Clone)]
pub struct Order {
    pub number: u32,
    pub customer: String,
    pub town: &'static str,
    pub amount: Decimal,
    pub due: Date,
    pub note: String,
}

fn order(index: u32) -> Option<Order> {
    let pattern = index % PATTERNS;
    let pick = |names: &[&'static str], step: u32| names[(pattern / step) as usize % names.len()];
    Some(Order {
        number: index + 1,
        customer: format!("{} {}", pick(&CUSTOMERS, 1), pick(&TRADES, 2)),
        town: TOWNS[(pattern * pattern % 41) as usize % TOWNS.len()],
        amount: Decimal::new((pattern * 7_919 % 99_500 + 500).into(), 2),
        due: Date::new(2027, (pattern * 5 % 12 + 1) as u8, (pattern * 11 % 28 + 1) as u8)?,
        note: String::new(),
    })
}

fn value(order: &Order, field: &str) -> Operand {
    match field {
        "customer" => order.customer.as_str().into(),
        "town" => order.town.into(),
        "amount" => order.amount.into(),
        "due" => order.due.into(),
        _ => "".into(),
    }
}

/// Values of two kinds do not compare.
fn compare(one: &Operand, other: &Operand) -> Option<Ordering> {
    match (one, other) {
        (Operand::Text(one), Operand::Text(other)) => Some(one.to_lowercase().cmp(&other.to_lowercase())),
        (Operand::Number(one), Operand::Number(other)) => Some(one.cmp(other)),
        (Operand::Date(one), Operand::Date(other)) => Some(one.cmp(other)),
        _ => None,
    }
}

fn order_by(sorts: &[Sort], one: &Order, other: &Order) -> Ordering {
    let by_field = sorts.iter().filter_map(|sort| {
        let order = compare(&value(one, sort.field.as_str()), &value(other, sort.field.as_str()))?;
        Some(if sort.descends { order.reverse() } else { order })
    });
    by_field.fold(Ordering::Equal, Ordering::then)
}

/// What all repeats of some patterns come to.
fn subtotal(patterns: &[Order], total: &Total) -> Subtotal {
    let count = patterns.len() * REPEATS as usize;
    let amounts = patterns.iter().map(|order| order.amount);
    let dates = patterns.iter().map(|order| order.due);
    match (total.field.as_str(), total.aggregate) {
        (_, Aggregate::Count) => Subtotal::of_count(count),
        ("due", Aggregate::Min) => Subtotal::of_dates(count, dates.min()),
        ("due", _) => Subtotal::of_dates(count, dates.max()),
        (_, Aggregate::Min) => Subtotal::of_numbers(count, amounts.min()),
        (_, Aggregate::Max) => Subtotal::of_numbers(count, amounts.max()),
        _ => Subtotal::of_numbers(count, Some(amounts.sum::<Decimal>() * Decimal::from(REPEATS))),
    }
}

fn holds_words(text: &str, words: &str) -> bool {
    let text = text.to_lowercase();
    words.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

fn passes(value: &Operand, test: &Test) -> bool {
    let stands = |comparison: Comparison, other: &Operand| {
        compare(value, other).map_or(comparison == Comparison::NotEqual, |order| comparison.holds(order))
    };
    match test {
        Test::Words(words) => holds_words(&value.to_string(), words),
        Test::Compare(comparison, other) => stands(*comparison, other),
        Test::Range { from, to } => {
            from.iter().all(|from| stands(Comparison::AtLeast, from))
                && to.iter().all(|to| stands(Comparison::AtMost, to))
        }
        Test::OneOf(texts) => texts.contains(&value.to_string()),
        Test::NoneOf(texts) => !texts.contains(&value.to_string()),
        Test::NotEmpty => true,
        _ => false,
    }
}

fn matching(query: &Query) -> Vec<Order> {
    let matches = |order: &Order| {
        let is_found = query.search.is_empty()
            || holds_words(&format!("{} {}", order.customer, order.town), &query.search);
        is_found
            && query.filters.iter().all(|filter| passes(&value(order, filter.field.as_str()), &filter.test))
    };
    (0..PATTERNS).filter_map(order).filter(matches).collect()
}

/// The saved notes, by order number.
#[derive(Default)]
pub struct Database {
    pub notes: BTreeMap<u32, String>,
}

impl Database {
    /// Some of the orders that match, and the number of them all.
    pub fn page(&self, query: &Query, range: Range<usize>) -> (Vec<Order>, usize) {
        let by_number = query.sort.iter().position(|sort| sort.field.as_str() == "number");
        let number_descends = by_number.is_some_and(|at| query.sort[at].descends);
        let before_number = &query.sort[..by_number.unwrap_or(query.sort.len())];
        let order_of = |one: &Order, other: &Order| order_by(before_number, one, other);
        let mut patterns = matching(query);
        patterns.sort_by(order_of);

        let mut orders = Vec::new();
        let mut start = 0;
        for equals in patterns.chunk_by(|one, other| order_of(one, other).is_eq()) {
            let end = start + equals.len() * REPEATS as usize;
            for index in range.start.max(start)..range.end.min(end) {
                let place = if number_descends { end - 1 - index } else { index - start };
                let mut order = equals[place % equals.len()].clone();
                order.number += (place / equals.len()) as u32 * PATTERNS;
                order.note = self.notes.get(&order.number).cloned().unwrap_or_default();
                orders.push(order);
            }
            start = end;
        }
        (orders, start)
    }

    /// The innermost groups of the orders that match, in the order of their rows.
    pub fn groups(&self, query: &Query) -> Vec<Group> {
        let levels = &query.order()[..query.group.len()];
        let mut patterns = matching(query);
        patterns.sort_by(|one, other| order_by(levels, one, other));
        let group = |equals: &[Order]| {
            let values = query.group.iter().map(|field| value(&equals[0], field.as_str()).to_string());
            let subtotals = query.totals.iter().map(|total| subtotal(equals, total));
            Group::new(values.collect(), equals.len() * REPEATS as usize, subtotals.collect())
        };
        patterns.chunk_by(|one, other| order_by(levels, one, other).is_eq()).map(group).collect()
    }

    /// A field's values in the orders that match.
    pub fn values(&self, field: &str, query: &Query) -> Vec<ValueCount> {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        for order in matching(query) {
            *counts.entry(value(&order, field).to_string()).or_default() += REPEATS as usize;
        }
        counts.into_iter().map(|(text, count)| ValueCount::new(text, count)).collect()
    }
}
