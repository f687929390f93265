//! The statement that gives a query's groups and totals.

use super::{clauses::Sql, column::Column, error::QueryError};
use crate::{
    model::Model,
    query::{Aggregate, Group, MAX_GROUPS, Query, Subtotal},
    table::Kind,
    text::Decimal,
};

/// The statement for a query's groups and totals, in the order of the rows that [`Sql`] gives.
///
/// Bind [`values`](Self::values) as text. Each column of the result is text or null: give a row's to [`group`](Self::group).
///
/// ```
/// # use formwork_core::{model::{GroupsSql, Model}, query::{Aggregate, Query}};
/// # #[derive(Clone, serde::Serialize, serde::Deserialize, Model)] struct Town { id: u32, county: String, people: u32 }
/// let query = Query::new().group_by(Town::COUNTY).total(Town::PEOPLE, Aggregate::Count);
/// let sql = GroupsSql::of::<Town>(&query, "towns")?;
/// // Run `sql.statement`, and then for each row:
/// let group = sql.group(["Kent", "12", "11"].map(|text| Some(text.into())));
/// assert_eq!((group.values, group.count), (vec!["Kent".into()], 12));
/// # Ok::<(), formwork_core::model::QueryError>(())
/// ```
#[non_exhaustive]
pub struct GroupsSql {
    /// The whole `SELECT`. It gives one row more than [`MAX_GROUPS`] at most.
    pub statement: String,
    /// For `$1`, `$2` and so on.
    pub values: Vec<String>,
    levels: Vec<Column>,
    totals: Vec<Reading>,
}

/// What follows a total's count in a row.
#[derive(Clone, Copy)]
enum Reading {
    Nothing,
    /// The number, and the most decimal places of those that it is made of.
    Number,
    Date,
}

impl GroupsSql {
    /// `table` follows `FROM` as it is, so it must never come from a user.
    pub fn of<T: Model>(query: &Query, table: &str) -> Result<Self, QueryError> {
        let Sql { filter, values, .. } = Sql::of::<T>(query)?;
        let columns = Column::all_of(&T::describe());
        let mut levels = Vec::new();
        let mut selected = Vec::new();
        let mut grouped = Vec::new();
        let mut ordered = Vec::new();
        for sort in query.order().iter().take(query.group.len()) {
            let column = Column::named(&columns, &sort.field)?;
            selected.push(column.group());
            grouped.extend([column.rank(), column.group()]);
            ordered.extend([column.order(sort.descends), column.group()]);
            levels.push(column.clone());
        }
        selected.push(as_text("COUNT(*)"));
        let mut totals = Vec::new();
        for total in &query.totals {
            totals.push(select_total(
                Column::named(&columns, &total.field)?,
                total.aggregate,
                &mut selected,
            )?);
        }

        // Else PostgreSQL would name them itself, and `ORDER BY "count"` could mean one of them.
        let named = |(at, value): (usize, &String)| format!(r#"{value} AS "fw:{at}""#);
        let selected: Vec<String> = selected.iter().enumerate().map(named).collect();
        let mut statement = format!("SELECT {} FROM {table} WHERE {filter}", selected.join(", "));
        if !levels.is_empty() {
            let limit = MAX_GROUPS + 1;
            statement +=
                &format!(" GROUP BY {} ORDER BY {} LIMIT {limit}", grouped.join(", "), ordered.join(", "));
        }
        Ok(Self { statement, values, levels, totals })
    }

    /// The group that a row of the result stands for.
    pub fn group(&self, row: impl IntoIterator<Item = Option<String>>) -> Group {
        let mut row = row.into_iter();
        let mut next = || row.next().flatten().unwrap_or_default();
        let values = self.levels.iter().map(|column| shown(column, next())).collect();
        let count = next().parse().unwrap_or(0);
        let subtotal = |reading: &Reading| {
            let count = next().parse().unwrap_or(0);
            match reading {
                Reading::Nothing => Subtotal::of_count(count),
                Reading::Number => Subtotal::of_numbers(count, number(&next(), &next())),
                Reading::Date => Subtotal::of_dates(count, next().parse().ok()),
            }
        };
        Group::new(values, count, self.totals.iter().map(subtotal).collect())
    }
}

fn as_text(value: &str) -> String {
    format!("CAST({value} AS TEXT)")
}

fn select_total(
    column: &Column,
    aggregate: Aggregate,
    selected: &mut Vec<String>,
) -> Result<Reading, QueryError> {
    if !Aggregate::all_for(&column.info.column_kind()).contains(&aggregate) {
        return Err(QueryError::WrongKind(column.member.name.into()));
    }
    let text = column.text();
    selected.push(as_text(&format!("COUNT(NULLIF({text}, ''))")));
    let function = match aggregate {
        Aggregate::Count => return Ok(Reading::Nothing),
        Aggregate::Sum | Aggregate::Average => "SUM",
        Aggregate::Min => "MIN",
        Aggregate::Max => "MAX",
    };
    if column.is_date() {
        selected.push(format!("{function}(NULLIF(SUBSTR({text}, 1, 10), ''))"));
        return Ok(Reading::Date);
    }
    selected.push(as_text(&format!("{function}({})", column.number())));
    let after_point = format!("LENGTH({text}) - LENGTH(RTRIM({text}, '0123456789'))");
    let places =
        format!("CASE WHEN {text} LIKE '%e%' THEN 28 WHEN {text} LIKE '%.%' THEN {after_point} ELSE 0 END");
    selected.push(as_text(&format!("MAX({places})")));
    Ok(Reading::Number)
}

/// SQLite adds decimals as floats. Rounded to their own places, a sum of up to 15 digits is exact again.
fn number(text: &str, places: &str) -> Option<Decimal> {
    Some(Kind::Number('.').magnitude(text)?.round_dp(places.parse().ok()?))
}

/// A group's value, as a cell shows it.
fn shown(column: &Column, stored: String) -> String {
    let case = column.cases().and_then(|cases| cases.into_iter().find(|case| case.stored == stored));
    case.map_or(stored, |case| case.text.into())
}
