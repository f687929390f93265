//! The clauses that choose and order rows.

use super::{
    column::{Column, all_of, any_of, quoted},
    error::{MOST_TERMS, MOST_VALUES, QueryError},
};
use crate::{
    model::{Model, ValueKind},
    path::Id,
    query::{Comparison, Operand, Query, Test},
    text::{Date, DateOrder},
};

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
    /// What follows `ORDER BY`. It begins with any groups, and ends with the key, so that pages do not overlap.
    pub order: String,
    /// For `$1`, `$2` and so on, which are all in `filter`.
    pub values: Vec<String>,
}

impl Sql {
    /// The clauses for a query. Its search looks in the text fields.
    pub fn of<T: Model>(query: &Query) -> Result<Self, QueryError> {
        let words: Vec<&str> = query.search.split_whitespace().collect();
        let summarized = query.group.len() + query.totals.len();
        if query.sort.len() + query.filters.len() + words.len() + summarized > MOST_TERMS {
            return Err(QueryError::TooLarge);
        }
        let model = T::describe();
        let columns = Column::all_of(&model);
        let named = |field: &Id| Column::named(&columns, field);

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
        for (place, sort) in query.order().iter().enumerate() {
            let column = named(&sort.field)?;
            terms.push(column.order(sort.descends));
            if place < query.group.len() {
                terms.push(column.group());
            }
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
