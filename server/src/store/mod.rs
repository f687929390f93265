//! The database: opening and upgrading it. Bases are in `base`, and overlays in `overlay`.

mod base;
mod overlay;

use crate::problem::Problem;
use formwork_core::sync::protocol::MAX_ID_BYTES;
use sqlx::{
    SqlitePool,
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};

/// The schema's version is the number of these that have run. A released one never changes.
const MIGRATIONS: [&str; 1] = [include_str!("../../migrations/1.sql")];

/// Why a database cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// The URL is of a kind that this server does not know.
    #[error("the database URL must have the form sqlite://FILE")]
    Url,
    /// A later release has upgraded the database.
    #[error("the database has schema {0}, which is from a later release: upgrade the server")]
    TooNew(usize),
    /// The database refused.
    #[error("cannot open the database: {0}")]
    Database(String),
}

impl From<sqlx::Error> for OpenError {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error.to_string())
    }
}

#[derive(Clone)]
pub(crate) struct Store {
    readers: SqlitePool,
    /// One connection: SQLite has one writer, and a queue here is fairer than its busy handler.
    writer: SqlitePool,
    epoch: String,
}

impl Store {
    pub async fn open(url: &str) -> Result<Self, OpenError> {
        let file = url.strip_prefix("sqlite://").filter(|file| !file.is_empty()).ok_or(OpenError::Url)?;
        let options = SqliteConnectOptions::new()
            .filename(file)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full);
        let writer = SqlitePoolOptions::new().max_connections(1).connect_with(options.clone()).await?;
        let epoch = migrate(&writer).await?;
        Ok(Self { readers: SqlitePool::connect_with(options).await?, writer, epoch })
    }

    pub async fn check(&self) -> Result<(), Problem> {
        sqlx::query("SELECT id FROM epoch").fetch_one(&self.readers).await?;
        Ok(())
    }

    async fn begin(&self) -> sqlx::Result<sqlx::SqliteTransaction<'static>> {
        self.writer.begin_with("BEGIN IMMEDIATE").await
    }
}

/// Brings the schema up to date in one transaction, and returns the database's epoch.
async fn migrate(writer: &SqlitePool) -> Result<String, OpenError> {
    let mut tx = writer.begin_with("BEGIN IMMEDIATE").await?;
    sqlx::query("CREATE TABLE IF NOT EXISTS migrations (version BIGINT PRIMARY KEY)")
        .execute(&mut *tx)
        .await?;
    let done: i64 = sqlx::query_scalar("SELECT COUNT(*) FROM migrations").fetch_one(&mut *tx).await?;
    let due = MIGRATIONS.get(done as usize..).ok_or(OpenError::TooNew(done as usize))?;
    for (version, &migration) in (done + 1..).zip(due) {
        sqlx::raw_sql(migration).execute(&mut *tx).await?;
        sqlx::query("INSERT INTO migrations VALUES ($1)").bind(version).execute(&mut *tx).await?;
    }
    sqlx::query("INSERT INTO epoch SELECT $1 WHERE NOT EXISTS (SELECT 1 FROM epoch)")
        .bind(uuid::Uuid::new_v4().to_string())
        .execute(&mut *tx)
        .await?;
    let epoch = sqlx::query_scalar("SELECT id FROM epoch").fetch_one(&mut *tx).await?;
    tx.commit().await?;
    Ok(epoch)
}

fn check_id(what: &str, id: &str) -> Result<(), String> {
    if (1..=MAX_ID_BYTES).contains(&id.len()) {
        return Ok(());
    }
    Err(format!("The id of a {what} must have 1 to {MAX_ID_BYTES} bytes."))
}
