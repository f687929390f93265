//! The database: one set of statements for SQLite and PostgreSQL.

mod backup;
mod migrate;
mod sweep;

pub(crate) use backup::{backup, restore};
pub(crate) use sweep::sweep;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sha2::{Digest, Sha256};
use sqlx::{AnyPool, any::AnyPoolOptions};
use std::{path::Path, time::Duration};

pub(crate) type Transaction = sqlx::Transaction<'static, sqlx::Any>;
pub(crate) type Db = sqlx::AnyConnection;

/// Why a database cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DatabaseError {
    /// The URL is of a kind that this server does not know.
    #[error("the database URL must have the form sqlite://FILE or postgres://USER@HOST/NAME")]
    Url,
    /// A later release has upgraded the database.
    #[error("the database has schema {0}, which is from a later release: upgrade the server")]
    TooNew(usize),
    /// The database refused.
    #[error("cannot use the database: {0}")]
    Refused(String),
    /// A backup cannot be written or read back.
    #[error("{0}")]
    Backup(String),
}

impl From<sqlx::Error> for DatabaseError {
    fn from(error: sqlx::Error) -> Self {
        Self::Refused(error.to_string())
    }
}

pub(crate) struct Store {
    pub readers: AnyPool,
    /// On SQLite one connection: it has one writer, and a queue here is fairer than its busy handler.
    pub writers: AnyPool,
    pub is_postgres: bool,
    pub epoch: String,
}

impl Store {
    pub async fn open(url: &str) -> Result<Self, DatabaseError> {
        match url.split_once("://") {
            Some(("sqlite", file)) if !file.is_empty() => Self::open_file(Path::new(file)).await,
            Some(("postgres" | "postgresql", _)) => {
                // Apart, so that writers who wait for one collection's lock do not hold up readers.
                let (readers, writers) = (pool(8, "").connect(url).await?, pool(8, "").connect(url).await?);
                Self { readers, writers, is_postgres: true, epoch: String::new() }.migrated().await
            }
            _ => Err(DatabaseError::Url),
        }
    }

    async fn open_file(file: &Path) -> Result<Self, DatabaseError> {
        const SET_UP: &str =
            "PRAGMA busy_timeout = 30000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL";
        let file = std::path::absolute(file).map_err(|error| DatabaseError::Refused(error.to_string()))?;
        let parts = file
            .to_string_lossy()
            .split('/')
            .map(|part| utf8_percent_encode(part, NON_ALPHANUMERIC).to_string())
            .collect::<Vec<_>>();
        let url = format!("sqlite://{}?mode=rwc", parts.join("/"));
        let writers = pool(1, SET_UP).connect(&url).await?;
        Self {
            readers: pool(4, SET_UP).connect(&url).await?,
            writers,
            is_postgres: false,
            epoch: String::new(),
        }
        .migrated()
        .await
    }

    pub async fn begin(&self) -> sqlx::Result<Transaction> {
        self.writers
            .begin_with(if self.is_postgres {
                "BEGIN ISOLATION LEVEL READ COMMITTED"
            } else {
                "BEGIN IMMEDIATE"
            })
            .await
    }

    /// Begins with one name locked. What is read afterwards is as the last holder left it.
    pub async fn begin_locked(&self, name: &str) -> sqlx::Result<Transaction> {
        let mut tx = self.begin().await?;
        if self.is_postgres {
            sqlx::query("SELECT 1 FROM pg_advisory_xact_lock(hashtextextended($1, 0))")
                .bind(name)
                .execute(&mut *tx)
                .await?;
        }
        Ok(tx)
    }
}

fn pool(connections: u32, set_up: &'static str) -> AnyPoolOptions {
    sqlx::any::install_default_drivers();
    AnyPoolOptions::new().max_connections(connections).test_before_acquire(false).after_connect(
        move |db, _| {
            Box::pin(async move {
                if set_up.is_empty() { Ok(()) } else { sqlx::raw_sql(set_up).execute(db).await.map(drop) }
            })
        },
    )
}

/// Microseconds since 1970.
pub(crate) fn now() -> i64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, micros)
}

pub(crate) fn micros(duration: Duration) -> i64 {
    duration.as_micros() as i64
}

/// 144 random bits, as text that is safe in a URL.
pub(crate) fn token() -> String {
    let mut bytes = [0; 18];
    getrandom::fill(&mut bytes).expect("the system has a source of randomness");
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

pub(crate) fn digest(text: &str) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(text))
}
