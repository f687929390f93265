//! The database: one set of statements for SQLite and PostgreSQL.

pub(crate) mod backup;
mod connect;
mod group;
mod health;
mod migrate;
mod sets;
mod slices;
mod sweep;
mod transaction;

pub(crate) use sets::{Rows, Sql, row};
pub(crate) use slices::Slice;
pub(crate) use sweep::sweep;
pub(crate) use transaction::Transaction;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use connect::Address;
use sha2::{Digest, Sha256};
use sqlx::AnyPool;
use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    time::Duration,
};

/// Their pages are well under the 1,000 at which SQLite flushes its log by itself.
const FLUSH_EDITS: usize = 2_000;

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
    writers: AnyPool,
    pub is_postgres: bool,
    pub epoch: String,
    turns: transaction::Turns,
    group: group::Group,
    health: health::Probe,
    /// The edits of large writes since the log was last flushed.
    unflushed: AtomicUsize,
}

impl Store {
    /// Creates or upgrades the database if need be.
    pub async fn open(url: &str) -> Result<Self, DatabaseError> {
        Self::connect(&Address::parse(url)?).await?.migrated(migrate::LATEST).await
    }

    async fn connect(address: &Address) -> Result<Self, DatabaseError> {
        Ok(Self {
            writers: address.writers().await?,
            readers: address.readers().await?,
            is_postgres: matches!(address, Address::Postgres(_)),
            epoch: String::new(),
            turns: transaction::Turns::default(),
            group: group::Group::default(),
            health: health::Probe::default(),
            unflushed: AtomicUsize::new(0),
        })
    }

    /// A listener on another database would hear nothing, and nobody would know.
    pub async fn check_is_same(&self, url: &str) -> Result<(), DatabaseError> {
        let other = Address::parse(url)?.read_only().await?;
        let epoch = sqlx::query_scalar::<_, String>("SELECT id FROM epoch").fetch_one(&other).await;
        other.close().await;
        if epoch.ok().as_ref() != Some(&self.epoch) {
            return Err(DatabaseError::Refused("the listener's URL leads to another database".into()));
        }
        Ok(())
    }

    pub fn busy_connections(&self) -> u32 {
        [&self.readers, &self.writers]
            .iter()
            .map(|pool| pool.size().saturating_sub(pool.num_idle() as u32))
            .sum()
    }

    /// Call it after a large write. SQLite would otherwise flush its log in some later commit, and hold up all writers.
    pub async fn note_large_write(&self, edits: usize) -> sqlx::Result<()> {
        if self.unflushed.fetch_add(edits, Relaxed) + edits < FLUSH_EDITS {
            return Ok(());
        }
        self.unflushed.store(0, Relaxed);
        self.flush_log().await
    }

    /// Moves what it can of SQLite's log into the file, while writers go on.
    async fn flush_log(&self) -> sqlx::Result<()> {
        if !self.is_postgres {
            sqlx::raw_sql("PRAGMA wal_checkpoint(PASSIVE)").execute(&self.readers).await?;
        }
        Ok(())
    }

    /// Moves all that SQLite's log holds into the file, and empties the log.
    pub async fn empty_log(&self) -> sqlx::Result<()> {
        if self.is_postgres {
            return Ok(());
        }
        self.flush_log().await?;
        // It would hold up all writers for as long as it waits for a long read.
        let briefly =
            "PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = 30000";
        sqlx::raw_sql(briefly).execute(&self.writers).await?;
        Ok(())
    }

    /// The last connection to a SQLite file removes the log, and only one that is alone knows that it is the last.
    pub async fn close(&self) {
        if let Err(error) = self.empty_log().await {
            tracing::warn!(%error, "the database's log was not emptied");
        }
        self.readers.close().await;
        self.writers.close().await;
    }
}

pub(crate) fn is_postgres(db: &Db) -> bool {
    db.backend_name() == "PostgreSQL"
}

/// Microseconds since 1970.
pub(crate) fn now() -> i64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, micros)
}

pub(crate) fn micros(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX)
}

/// 144 random bits, as text that is safe in a URL.
pub(crate) fn token() -> String {
    let mut bytes = [0; 18];
    getrandom::fill(&mut bytes).expect("the system has a source of randomness");
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

pub(crate) fn digest(bytes: impl AsRef<[u8]>) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(bytes))
}
