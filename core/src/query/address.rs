//! A query as the parameters of an address: `sort=age.desc&town.in=Oslo&town.in=Lund&search=ada`.
//!
//! | Parameter | Stands for |
//! |---|---|
//! | `sort=FIELD.asc`, `sort=FIELD.desc` | A sort |
//! | `search=WORDS` | The search |
//! | `group.by=FIELD` | A field to group by |
//! | `FIELD.total=sum`, `average`, `least`, `most`, `count` | A total |
//! | `FIELD.has=WORDS` | [`Test::Words`] |
//! | `FIELD.eq`, `.ne`, `.lt`, `.le`, `.gt`, `.ge` | [`Test::Compare`] |
//! | `FIELD.from`, `FIELD.to` | [`Test::Range`] |
//! | `FIELD.in`, `FIELD.not`, once for each text | [`Test::OneOf`], [`Test::NoneOf`] |
//! | `FIELD.is=empty`, `filled`, `none` | [`Test::Empty`], [`Test::NotEmpty`], one of no texts |
//!
//! An operand is a number, a date or a tick if it reads as one. A leading `'` makes it text.

use super::{
    filter::{Comparison, Filter, Operand, Test},
    request::{Query, Sort},
    total::{Aggregate, Total},
};
use crate::{
    link::{decode_parameter, encode},
    path::Id,
    text::Decimal,
};

/// An app may well have a parameter `group` of its own.
const GROUP: &str = "group.by";

const AGGREGATES: [(Aggregate, &str); 5] = [
    (Aggregate::Sum, "sum"),
    (Aggregate::Average, "average"),
    (Aggregate::Min, "min"),
    (Aggregate::Max, "max"),
    (Aggregate::Count, "count"),
];

fn name_of(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "eq",
        Comparison::NotEqual => "ne",
        Comparison::Less => "lt",
        Comparison::AtMost => "le",
        Comparison::Greater => "gt",
        Comparison::AtLeast => "ge",
    }
}

fn read_operand(text: &str) -> Operand {
    if let Some(text) = text.strip_prefix('\'') {
        return text.into();
    }
    let number = Decimal::from_str_exact(text).ok().filter(|number| number.to_string() == text);
    let date = || text.parse().ok().map(Operand::Date);
    let tick = || text.parse().ok().map(Operand::Tick);
    number.map(Operand::Number).or_else(date).or_else(tick).unwrap_or_else(|| text.into())
}

fn write_operand(operand: &Operand) -> String {
    let text = operand.to_string();
    if read_operand(&text) == *operand { text } else { format!("'{text}") }
}

/// Each parameter's ending and value.
fn write_test(test: &Test) -> Vec<(&'static str, String)> {
    let each = |ending, texts: &[String]| texts.iter().map(|text| (ending, text.clone())).collect();
    match test {
        Test::Words(words) => vec![("has", words.clone())],
        Test::Compare(comparison, operand) => vec![(name_of(*comparison), write_operand(operand))],
        Test::Range { from, to } => {
            let from = from.iter().map(|from| ("from", write_operand(from)));
            from.chain(to.iter().map(|to| ("to", write_operand(to)))).collect()
        }
        Test::Empty => vec![("is", "empty".into())],
        Test::NotEmpty => vec![("is", "filled".into())],
        Test::OneOf(texts) if texts.is_empty() => vec![("is", "none".into())],
        Test::OneOf(texts) => each("in", texts),
        Test::NoneOf(texts) => each("not", texts),
    }
}

fn read_test(ending: &str, value: &str) -> Option<Test> {
    Some(match (ending, value) {
        ("has", _) => Test::Words(value.into()),
        ("from", _) => Test::Range { from: Some(read_operand(value)), to: None },
        ("to", _) => Test::Range { from: None, to: Some(read_operand(value)) },
        ("in", _) => Test::OneOf(vec![value.into()]),
        ("not", _) => Test::NoneOf(vec![value.into()]),
        ("is", "empty") => Test::Empty,
        ("is", "filled") => Test::NotEmpty,
        ("is", "none") => Test::OneOf(Vec::new()),
        _ => {
            let comparison = Comparison::ALL.into_iter().find(|it| name_of(*it) == ending)?;
            Test::Compare(comparison, read_operand(value))
        }
    })
}

/// One parameter of a query.
enum Part {
    Sort(Sort),
    Filter(Filter),
    Search(String),
    Group(Id),
    Total(Total),
}

fn read_part(parameter: &str, prefix: &str) -> Option<Part> {
    let (name, value) = decode_parameter(parameter)?;
    match name.strip_prefix(prefix)? {
        "search" => Some(Part::Search(value)),
        "sort" => match value.rsplit_once('.')? {
            (field, "asc") => Some(Part::Sort(Sort { field: field.into(), descends: false })),
            (field, "desc") => Some(Part::Sort(Sort { field: field.into(), descends: true })),
            _ => None,
        },
        GROUP => Some(Part::Group(value.into())),
        name => match name.rsplit_once('.')? {
            (field, "total") => {
                let (aggregate, _) = AGGREGATES.into_iter().find(|(_, name)| *name == value)?;
                Some(Part::Total(Total { field: field.into(), aggregate }))
            }
            (field, ending) => {
                Some(Part::Filter(Filter { field: field.into(), test: read_test(ending, &value)? }))
            }
        },
    }
}

/// A set and a range take several parameters, one after the other.
fn add_filter(filters: &mut Vec<Filter>, next: Filter) {
    let last = filters.last_mut().filter(|last| last.field == next.field);
    match (last.map(|last| &mut last.test), next.test) {
        (Some(Test::OneOf(texts)), Test::OneOf(more)) | (Some(Test::NoneOf(texts)), Test::NoneOf(more)) => {
            texts.extend(more);
        }
        (Some(Test::Range { to: open @ None, .. }), Test::Range { from: None, to }) => *open = to,
        (_, test) => filters.push(Filter { field: next.field, test }),
    }
}

impl Query {
    /// The parameters for an address, with no `?`. Each name begins with `prefix`.
    pub fn to_address(&self, prefix: &str) -> String {
        let mut parameters = Vec::new();
        let mut add = |name: &str, value: &str| {
            parameters.push(format!("{}{}={}", encode(prefix), encode(name), encode(value)));
        };
        for sort in &self.sort {
            add("sort", &format!("{}.{}", sort.field, if sort.descends { "desc" } else { "asc" }));
        }
        for filter in &self.filters {
            for (ending, value) in write_test(&filter.test) {
                add(&format!("{}.{ending}", filter.field), &value);
            }
        }
        if !self.search.is_empty() {
            add("search", &self.search);
        }
        for field in &self.group {
            add(GROUP, field.as_str());
        }
        for total in &self.totals {
            if let Some((_, name)) = AGGREGATES.iter().find(|(aggregate, _)| *aggregate == total.aggregate) {
                add(&format!("{}.total", total.field), name);
            }
        }
        parameters.join("&")
    }

    /// Reads what follows an address's `?`. Parameters that are no part of a query are passed over.
    pub fn from_address(parameters: &str, prefix: &str) -> Self {
        let mut query = Self::new();
        for part in parameters.split('&').filter_map(|parameter| read_part(parameter, prefix)) {
            match part {
                Part::Sort(sort) => query.sort.push(sort),
                Part::Filter(filter) => add_filter(&mut query.filters, filter),
                Part::Search(words) => query.search = words,
                Part::Group(field) => query.group.push(field),
                Part::Total(total) => query.totals.push(total),
            }
        }
        query
    }
}

/// An address's parameters with another query in them. The other parameters stay as they are.
pub fn with_query(parameters: &str, prefix: &str, query: &Query) -> String {
    let own = query.to_address(prefix);
    let others = parameters.split('&').filter(|parameter| read_part(parameter, prefix).is_none());
    others.chain([own.as_str()]).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("&")
}

/// Whether two queries differ only as they do while a user types on in one filter or in the search.
pub fn is_refinement(before: &Query, after: &Query) -> bool {
    let fields = |query: &Query| query.filters.iter().map(|filter| filter.field.clone()).collect::<Vec<_>>();
    before.sort == after.sort
        && before.group == after.group
        && before.totals == after.totals
        && fields(before) == fields(after)
        && before.search.is_empty() == after.search.is_empty()
}
