//! Hand-written SQL that stores the rows which the server stores. It checks nothing, and has no HTTP before it.
//!
//! It has as many writing connections as the server, and commits as durably.

use crate::support::Database;
use sqlx::{
    PgPool, QueryBuilder, SqlitePool,
    postgres::PgPoolOptions,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};
use std::fmt::Write;

const OUTCOME: &str = r#"{"number":1,"mark":{"version":1,"stamp":1800000000000000},"refused":[]}"#;
const SQLITE_LIST_ROWS: usize = 100;

pub enum ByHand {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

pub struct Cell {
    pub record: String,
    pub field: String,
    pub json: String,
}

/// The same statements for either driver.
macro_rules! one_push {
    ($pool:expr, $id:expr, $client:expr, $number:expr, $cell:expr) => {{
        let mut tx = $pool.begin().await?;
        let advance = sqlx::query_scalar("UPDATE collections SET version = version + 1, stamp = 1 WHERE id = $1 RETURNING version");
        let version: i64 = advance.bind($id).fetch_all(&mut *tx).await?[0];
        for statement in [
            "INSERT INTO fields VALUES ($1, $3, $4, $5, $2) ON CONFLICT (collection, record, field) DO UPDATE SET value = $5, version = $2",
            "INSERT INTO changes VALUES ($1, $2, 0, $3, $4, $5, $5, 'applied')",
        ] {
            let write = sqlx::query(statement).bind($id).bind(version);
            write.bind(&$cell.record).bind(&$cell.field).bind(&$cell.json).execute(&mut *tx).await?;
        }
        let revision = sqlx::query("INSERT INTO revisions VALUES ($1, $2, 1, 'ada@example.com', 'save', 0)");
        revision.bind($id).bind(version).execute(&mut *tx).await?;
        let answer = sqlx::query("INSERT INTO mutations VALUES ($1, 'ada', $2, $3, $4, '', 1, $3)");
        answer.bind($id).bind($client).bind($number).bind(OUTCOME).execute(&mut *tx).await?;
        tx.commit().await
    }};
}

impl ByHand {
    pub async fn open(database: &Database, url: &str) -> Self {
        if database.is_postgres() {
            let pool = PgPoolOptions::new().max_connections(8).test_before_acquire(false);
            return Self::Postgres(pool.connect(url).await.unwrap());
        }
        let options = SqliteConnectOptions::new()
            .filename(database.file())
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full);
        let pool = SqlitePoolOptions::new().max_connections(1).test_before_acquire(false);
        Self::Sqlite(pool.connect_with(options).await.unwrap())
    }

    /// One transaction with the five rows of a push of one edit.
    pub async fn push(&self, id: &str, client: &str, number: i64, cell: &Cell) -> sqlx::Result<()> {
        match self {
            Self::Sqlite(pool) => one_push!(pool, id, client, number, cell),
            Self::Postgres(pool) => one_push!(pool, id, client, number, cell),
        }
    }

    /// One transaction with a row in `fields` and one in `changes` for each cell: by `COPY`, or by lists of values.
    pub async fn bulk_insert(&self, id: &str, cells: &[Cell]) -> sqlx::Result<()> {
        match self {
            Self::Sqlite(pool) => insert_lists(pool, id, cells).await,
            Self::Postgres(pool) => copy_in(pool, id, cells).await,
        }
    }
}

fn version_of(place: usize) -> i64 {
    1 + place as i64 / 1_000
}

async fn insert_lists(pool: &SqlitePool, id: &str, cells: &[Cell]) -> sqlx::Result<()> {
    let numbered: Vec<(usize, &Cell)> = cells.iter().enumerate().collect();
    let mut tx = pool.begin().await?;
    for list in numbered.chunks(SQLITE_LIST_ROWS) {
        let mut fields = QueryBuilder::new("INSERT INTO fields ");
        fields.push_values(list, |mut row, (place, cell)| {
            row.push_bind(id).push_bind(&cell.record).push_bind(&cell.field);
            row.push_bind(&cell.json).push_bind(version_of(*place));
        });
        fields.build().execute(&mut *tx).await?;
        let mut changes = QueryBuilder::new("INSERT INTO changes ");
        changes.push_values(list, |mut row, (place, cell)| {
            row.push_bind(id).push_bind(version_of(*place)).push_bind(*place as i64 % 1_000);
            row.push_bind(&cell.record)
                .push_bind(&cell.field)
                .push("''")
                .push_bind(&cell.json)
                .push("'applied'");
        });
        changes.build().execute(&mut *tx).await?;
    }
    tx.commit().await
}

async fn copy_in(pool: &PgPool, id: &str, cells: &[Cell]) -> sqlx::Result<()> {
    let mut fields = String::new();
    let mut changes = String::new();
    for (place, Cell { record, field, json }) in cells.iter().enumerate() {
        let version = version_of(place);
        _ = writeln!(fields, "{id}\t{record}\t{field}\t{json}\t{version}");
        _ = writeln!(changes, "{id}\t{version}\t{}\t{record}\t{field}\t\t{json}\tapplied", place % 1_000);
    }
    let mut tx = pool.begin().await?;
    for (statement, rows) in [("COPY fields FROM STDIN", fields), ("COPY changes FROM STDIN", changes)] {
        let mut copy = tx.copy_in_raw(statement).await?;
        copy.send(rows.into_bytes()).await?;
        copy.finish().await?;
    }
    tx.commit().await
}
