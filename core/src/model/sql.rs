//! A query as SQL that both SQLite and PostgreSQL take.

use super::{Member, Model, TypeInfo, ValueKind};
use crate::{
    form::rule::Rule,
    path::Id,
    query::{Comparison, Matcher, Operand, Query, Test},
    text::{Date, DateOrder, Folder},
};
use std::borrow::Cow;

/// A query from an address must not cost without limit.
const MOST_VALUES: usize = 1000;
const MOST_TERMS: usize = 32;

/// Why a query cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// The model has no such field, or it is hidden, a secret, or more than one value.
    #[error("there is no field `{0}` to sort or filter by")]
    UnknownField(Id),
    /// As when a text is compared with a date.
    #[error("the field `{0}` cannot be compared with a value of that kind")]
    WrongKind(Id),
    /// It is past a limit.
    #[error("a query may have {MOST_TERMS} sorts, filters and words, and {MOST_VALUES} values: ask for less")]
    TooLarge,
}

/// The clauses for a query over a table whose columns are named as a model's fields are in JSON.
///
/// Names are checked against the model. No value is in the text: bind [`values`](Self::values) as text, in order.
///
/// ```
/// # use formwork_core::{model::{Model, Sql}, query::Query};
/// # #[derive(Clone, serde::Serialize, serde::Deserialize, Model)] struct Town { id: u32, name: String, people: u32 }
/// let query = Query::new().search("os").sort_descending(Town::PEOPLE);
/// let Sql { filter, order, values, .. } = Sql::of::<Town>(&query)?;
/// let statement = format!("SELECT * FROM towns WHERE {filter} ORDER BY {order} LIMIT 100");
/// assert_eq!(order, r#""people" DESC, "id""#);
/// assert_eq!(values, ["%os%"]);
/// # Ok::<(), formwork_core::model::QueryError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sql {
    /// What follows `WHERE`. It is never empty.
    pub filter: String,
    /// What follows `ORDER BY`. It ends with the key, so that pages do not overlap.
    pub order: String,
    /// For `$1`, `$2` and so on, which are all in `filter`.
    pub values: Vec<String>,
}

struct Column {
    member: Member,
    info: TypeInfo,
    /// Quoted.
    name: String,
}

impl Sql {
    /// The clauses for a query. Its search looks in the text fields.
    pub fn of<T: Model>(query: &Query) -> Result<Self, QueryError> {
        let words: Vec<&str> = query.search.split_whitespace().collect();
        if query.sort.len() + query.filters.len() + words.len() > MOST_TERMS {
            return Err(QueryError::TooLarge);
        }
        let model = T::describe();
        let columns: Vec<Column> = model.members().iter().filter_map(Column::of).collect();
        let named = |field: &Id| {
            let found = columns.iter().find(|column| column.member.name == field.as_str());
            found.ok_or_else(|| QueryError::UnknownField(field.clone()))
        };

        let mut sql = Self::default();
        let mut conditions = Vec::new();
        for filter in &query.filters {
            conditions.push(sql.test(named(&filter.field)?, &filter.test)?);
        }
        let searched =
            columns.iter().filter(|it| matches!(it.info.kind, ValueKind::Text) && !it.member.is_key);
        for word in words {
            conditions.push(any_of(searched.clone().map(|column| sql.holds(column, word)).collect()));
        }
        if sql.values.len() > MOST_VALUES {
            return Err(QueryError::TooLarge);
        }
        sql.filter = all_of(conditions);

        let mut terms = Vec::new();
        for sort in &query.sort {
            terms.push(named(&sort.field)?.order(sort.descends));
        }
        terms.push(model.key().map_or("1".into(), |key| quoted(key.name, '"')));
        sql.order = terms.join(", ");
        Ok(sql)
    }

    fn bind(&mut self, value: impl Into<String>) -> String {
        // PostgreSQL refuses a NUL, and so stores none.
        self.values.push(value.into().replace('\0', "\u{fffd}"));
        format!("${}", self.values.len())
    }

    fn test(&mut self, column: &Column, test: &Test) -> Result<String, QueryError> {
        if let Some(cases) = column.cases() {
            return Ok(column.passing(&cases, test));
        }
        Ok(match test {
            Test::Words(words) if words.split_whitespace().count() > MOST_TERMS => {
                return Err(QueryError::TooLarge);
            }
            Test::Words(words) => {
                all_of(words.split_whitespace().map(|word| self.holds(column, word)).collect())
            }
            Test::Compare(comparison, operand) => self.compare(column, *comparison, operand)?,
            Test::Range { from, to } => {
                let mut bounds = Vec::new();
                if let Some(from) = from {
                    bounds.push(self.compare(column, Comparison::AtLeast, from)?);
                }
                if let Some(to) = to {
                    bounds.push(self.compare(column, Comparison::AtMost, to)?);
                }
                all_of(bounds)
            }
            Test::Empty => format!("{} = ''", column.text()),
            Test::NotEmpty => format!("{} <> ''", column.text()),
            Test::OneOf(texts) => self.is_among(column, texts),
            Test::NoneOf(texts) => format!("NOT ({})", self.is_among(column, texts)),
        })
    }

    fn holds(&mut self, column: &Column, word: &str) -> String {
        let escaped = word.replace('!', "!!").replace('%', "!%").replace('_', "!_");
        let pattern = self.bind(format!("%{escaped}%"));
        format!("LOWER(CAST({} AS TEXT)) LIKE LOWER({pattern}) ESCAPE '!'", column.name)
    }

    fn is_among(&mut self, column: &Column, texts: &[String]) -> String {
        if texts.is_empty() {
            return any_of(Vec::new());
        }
        let places: Vec<String> = texts.iter().map(|text| self.bind(text.trim())).collect();
        format!("{} IN ({})", column.text(), places.join(", "))
    }

    fn compare(
        &mut self,
        column: &Column,
        comparison: Comparison,
        operand: &Operand,
    ) -> Result<String, QueryError> {
        let sign = comparison.sign();
        let text = operand.to_string();
        let number = column.info.column_kind().magnitude(&text).filter(|_| column.is_number());
        let date = Date::read_loosely(&text, DateOrder::YearFirst).filter(|_| column.is_date());
        let compared = match (operand, number, date) {
            (Operand::Number(_) | Operand::Text(_), Some(number), _) => {
                let is_whole = number.to_string().parse::<i64>().is_ok();
                let cast = if is_whole { "BIGINT" } else { "NUMERIC" };
                format!("{} {sign} CAST({} AS {cast})", column.number(), self.bind(number.to_string()))
            }
            (Operand::Date(_) | Operand::Text(_), _, Some((date, _))) => {
                format!("SUBSTR(CAST({} AS TEXT), 1, 10) {sign} {}", column.name, self.bind(date))
            }
            (Operand::Text(_), ..) => {
                return Ok(format!("LOWER({}) {sign} LOWER({})", column.text(), self.bind(text)));
            }
            _ => return Err(QueryError::WrongKind(column.member.name.into())),
        };
        // An empty field is only ever not equal.
        Ok(match comparison {
            Comparison::NotEqual => format!("({compared} OR {} IS NULL)", column.name),
            _ => compared,
        })
    }
}

/// A value that a choice or a checkbox can have.
struct Case {
    /// As a cell shows it.
    text: &'static str,
    literal: String,
}

impl Column {
    fn of(member: &Member) -> Option<Self> {
        let info = member.info();
        let is_offered = info.is_single() && !member.is_hidden && !member.is_secret();
        is_offered.then(|| Self { member: member.clone(), info, name: quoted(member.name, '"') })
    }

    fn is_number(&self) -> bool {
        matches!(self.info.kind, ValueKind::Whole { .. } | ValueKind::Number)
    }

    fn is_date(&self) -> bool {
        matches!(self.info.kind, ValueKind::Date | ValueKind::DateTime | ValueKind::Instant)
    }

    fn text(&self) -> String {
        format!("TRIM(COALESCE(CAST({} AS TEXT), ''))", self.name)
    }

    /// In SQLite an exact number may be stored as text.
    fn number(&self) -> Cow<'_, str> {
        match self.info.kind {
            ValueKind::Number => format!("CAST({} AS NUMERIC)", self.name).into(),
            _ => self.name.as_str().into(),
        }
    }

    /// What [`Case::literal`] is compared with.
    fn case(&self) -> String {
        let cast = if matches!(self.info.kind, ValueKind::Tick) { "INTEGER" } else { "TEXT" };
        format!("CAST({} AS {cast})", self.name)
    }

    fn cases(&self) -> Option<Vec<Case>> {
        match &self.info.kind {
            ValueKind::Tick => Some(vec![
                Case { text: "false", literal: "0".into() },
                Case { text: "true", literal: "1".into() },
            ]),
            ValueKind::Choice(variants) => Some(
                variants.iter().map(|it| Case { text: it.label, literal: quoted(it.name, '\'') }).collect(),
            ),
            _ => None,
        }
    }

    /// There are few cases, so the local engine can try each.
    fn passing(&self, cases: &[Case], test: &Test) -> String {
        let mut folder = Folder::new(String::from);
        let matcher = Matcher::new(test, &self.info.column_kind(), &mut folder);
        let mut conditions = Vec::new();
        for case in cases {
            if matcher.passes(case.text, &mut folder) {
                conditions.push(format!("{} = {}", self.case(), case.literal));
            }
        }
        if matcher.passes("", &mut folder) {
            conditions.push(format!("{} IS NULL", self.name));
        }
        any_of(conditions)
    }

    /// Empty fields come last in both directions. Where there can be none, an index serves.
    fn order(&self, descends: bool) -> String {
        let is_text = matches!(self.info.kind, ValueKind::Text);
        let value = match self.cases() {
            Some(cases) => {
                let place = |(at, case): (usize, &Case)| format!(" WHEN {} THEN {at}", case.literal);
                format!("CASE {}{} END", self.case(), cases.iter().enumerate().map(place).collect::<String>())
            }
            None if is_text => format!("LOWER(TRIM(CAST({} AS TEXT)))", self.name),
            None => self.number().into(),
        };
        let direction = if descends { " DESC" } else { "" };
        let is_required = self.member.is_key || self.member.rules.iter().any(Rule::is_required);
        match (is_text, self.info.is_optional) {
            (true, _) if !is_required => format!("NULLIF({value}, ''){direction} NULLS LAST"),
            (_, true) => format!("{value}{direction} NULLS LAST"),
            _ => format!("{value}{direction}"),
        }
    }
}

fn quoted(name: &str, quote: char) -> String {
    format!("{quote}{}{quote}", name.replace(quote, &format!("{quote}{quote}")))
}

fn all_of(conditions: Vec<String>) -> String {
    if conditions.is_empty() { "1 = 1".into() } else { format!("({})", conditions.join(" AND ")) }
}

fn any_of(conditions: Vec<String>) -> String {
    if conditions.is_empty() { "1 = 0".into() } else { format!("({})", conditions.join(" OR ")) }
}
