//! Statements that work on many rows at once.
//!
//! A statement has `?` for each value, and reads the rows that it is given as the table `given`.
//! PostgreSQL gets them as one array for each column. SQLite gets them as lists of values.

use super::{Db, is_postgres};
use sqlx::{
    Any, AssertSqlSafe, FromRow,
    any::{AnyArguments, AnyRow},
    query::Query,
};
use std::fmt::Write;

/// SQLite prepares a statement anew for each number of rows, so there are only these. Rows of nulls fill a list up.
const LIST_SIZES: [usize; 5] = [1, 4, 16, 64, 256];
const JOINED_VALUES: usize = 64;

#[derive(Clone)]
pub(crate) enum Cell {
    Text(String),
    Number(i64),
    /// Only as a statement's own value, and not in its rows.
    Bytes(Vec<u8>),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<i64> for Cell {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<Vec<u8>> for Cell {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes)
    }
}

/// The cells of a row, from texts and numbers.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { [$($cell.into()),+] };
}
pub(crate) use row;

pub(crate) struct Rows {
    columns: &'static [&'static str],
    /// Row after row.
    cells: Vec<Cell>,
}

impl Rows {
    pub fn new(columns: &'static [&'static str]) -> Self {
        Self { columns, cells: Vec::new() }
    }

    pub fn push<const N: usize>(&mut self, row: [Cell; N]) {
        debug_assert_eq!(N, self.columns.len());
        self.cells.extend(row);
    }

    fn len(&self) -> usize {
        self.cells.len() / self.columns.len()
    }

    /// A column as the text of a PostgreSQL array.
    fn array(&self, column: usize) -> String {
        let mut array = String::from("{");
        for (row, cell) in self.cells[column..].iter().step_by(self.columns.len()).enumerate() {
            if row > 0 {
                array.push(',');
            }
            match cell {
                Cell::Number(number) => _ = write!(array, "{number}"),
                Cell::Text(text) => quote(text, &mut array),
                Cell::Bytes(_) => unreachable!("rows hold no bytes"),
            }
        }
        array.push('}');
        array
    }
}

fn quote(text: &str, array: &mut String) {
    array.push('"');
    let mut start = 0;
    for (at, _) in text.match_indices(['"', '\\']) {
        array.push_str(&text[start..at]);
        array.push('\\');
        start = at;
    }
    array.push_str(&text[start..]);
    array.push('"');
}

#[must_use]
pub(crate) struct Sql {
    text: String,
    values: Vec<Cell>,
    given: Option<Rows>,
}

impl Sql {
    /// The text must hold nothing that a user has supplied.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), values: Vec::new(), given: None }
    }

    pub fn bind(mut self, value: impl Into<Cell>) -> Self {
        self.values.push(value.into());
        self
    }

    /// Puts its text between two others. Bind the values of the second afterwards, and give the first none.
    pub fn between(self, before: &str, after: &str) -> Self {
        Self { text: [before, &self.text, after].concat(), ..self }
    }

    /// With no rows the statement does not run.
    pub fn given(self, rows: Rows) -> Self {
        Self { given: Some(rows), ..self }
    }

    /// A join that looks up each row of `given` in a table, as `found`, and never the other way round.
    pub fn lookup(db: &Db, table: &str, condition: &str) -> String {
        if is_postgres(db) {
            format!(
                "given CROSS JOIN LATERAL (SELECT * FROM {table} AS found WHERE {condition} OFFSET 0) AS found"
            )
        } else {
            format!("given CROSS JOIN {table} AS found ON {condition}")
        }
    }

    /// Gives the number of rows that it changed.
    pub async fn run(self, db: &mut Db) -> sqlx::Result<u64> {
        let mut changed = 0;
        for statement in self.statements(is_postgres(db)) {
            changed += statement.query(is_postgres(db)).execute(&mut *db).await?.rows_affected();
        }
        Ok(changed)
    }

    /// Runs writes that do not depend on each other. On PostgreSQL that is one round trip, and for a few rows on SQLite too.
    pub async fn run_all(db: &mut Db, writes: Vec<Self>) -> sqlx::Result<()> {
        let is_postgres = is_postgres(db);
        let statements: Vec<Statement> =
            writes.into_iter().flat_map(|write| write.statements(is_postgres)).collect();
        // Each other sequence of lists would be a text of its own to prepare.
        let is_long = statements.iter().map(|it| it.values.len()).sum::<usize>() > JOINED_VALUES;
        if statements.len() < 2 || (is_long && !is_postgres) {
            for statement in statements {
                statement.query(is_postgres).execute(&mut *db).await?;
            }
            return Ok(());
        }
        Statement::joined(statements, is_postgres).query(is_postgres).execute(db).await?;
        Ok(())
    }

    pub async fn fetch<T: for<'a> FromRow<'a, AnyRow>>(self, db: &mut Db) -> sqlx::Result<Vec<T>> {
        self.rows(db, usize::MAX).await?.iter().map(T::from_row).collect()
    }

    /// On SQLite a `LIMIT` counts for each list of rows. This runs no further list once it has `enough`.
    pub async fn rows(self, db: &mut Db, enough: usize) -> sqlx::Result<Vec<AnyRow>> {
        let mut found = Vec::new();
        for statement in self.statements(is_postgres(db)) {
            found.extend(statement.query(is_postgres(db)).fetch_all(&mut *db).await?);
            if found.len() >= enough {
                break;
            }
        }
        Ok(found)
    }

    fn statements(self, is_postgres: bool) -> Vec<Statement> {
        match self.given {
            None => vec![Statement { text: self.text, values: self.values.into_iter().map(Some).collect() }],
            Some(rows) if rows.cells.is_empty() => Vec::new(),
            Some(rows) if is_postgres => vec![Statement::over_arrays(&self.text, self.values, &rows)],
            Some(rows) => Statement::over_lists(&self.text, &self.values, rows),
        }
    }
}

/// What goes to the database in one call.
struct Statement {
    text: String,
    values: Vec<Option<Cell>>,
}

impl Statement {
    fn over_arrays(text: &str, own: Vec<Cell>, rows: &Rows) -> Self {
        let cast = |cell: &Cell| match cell {
            Cell::Number(_) => "CAST(? AS BIGINT[])",
            _ => "CAST(? AS TEXT[])",
        };
        let width = rows.columns.len();
        let arrays: Vec<&str> = rows.cells[..width].iter().map(cast).collect();
        let names = rows.columns.join(", ");
        Self {
            text: format!("WITH given ({names}) AS (SELECT * FROM unnest({})) {text}", arrays.join(", ")),
            values: (0..width).map(|column| rows.array(column).into()).chain(own).map(Some).collect(),
        }
    }

    fn over_lists(text: &str, own: &[Cell], rows: Rows) -> Vec<Self> {
        let width = rows.columns.len();
        let names = rows.columns.join(", ");
        let one_row = format!("({})", vec!["?"; width].join(","));
        let mut left = rows.len();
        let mut cells = rows.cells.into_iter();
        let mut statements = Vec::new();
        while left > 0 {
            let count = left.min(LIST_SIZES[LIST_SIZES.len() - 1]);
            let size = LIST_SIZES.into_iter().find(|size| *size >= count).unwrap_or(count);
            let list = vec![one_row.as_str(); size].join(",");
            let mut values: Vec<Option<Cell>> = cells.by_ref().take(count * width).map(Some).collect();
            values.resize(size * width, None);
            values.extend(own.iter().cloned().map(Some));
            let given = format!("SELECT * FROM (VALUES {list}) WHERE column1 IS NOT NULL");
            statements.push(Self { text: format!("WITH given ({names}) AS ({given}) {text}"), values });
            left -= count;
        }
        statements
    }

    fn joined(statements: Vec<Self>, is_postgres: bool) -> Self {
        let mut texts = Vec::new();
        let mut values = Vec::new();
        for (step, statement) in statements.into_iter().enumerate() {
            texts.push(if is_postgres {
                format!("step{step} AS ({})", statement.text)
            } else {
                statement.text
            });
            values.extend(statement.values);
        }
        let text = if is_postgres { format!("WITH {} SELECT 1", texts.join(", ")) } else { texts.join("; ") };
        Self { text, values }
    }

    fn query(self, is_postgres: bool) -> Query<'static, Any, AnyArguments> {
        // SQLite looks at a bare value to choose its plan, and then prepares the statement anew at each run.
        let text = if is_postgres { numbered(&self.text) } else { self.text.replace("= ?", "= +?") };
        let mut query = sqlx::query(AssertSqlSafe(text));
        for value in self.values {
            query = match value {
                Some(Cell::Text(text)) => query.bind(text),
                Some(Cell::Number(number)) => query.bind(number),
                Some(Cell::Bytes(bytes)) => query.bind(bytes),
                None => query.bind(None::<i64>),
            };
        }
        query
    }
}

/// With `$1`, `$2` and so on for each `?`.
fn numbered(text: &str) -> String {
    let mut pieces = text.split('?');
    let mut numbered = pieces.next().unwrap_or_default().to_owned();
    for (number, piece) in (1..).zip(pieces) {
        _ = write!(numbered, "${number}{piece}");
    }
    numbered
}
