//! A database that is copied from, and the checks that it is one of ours and whole.

use super::{Copied, copy, refused};
use crate::store::{
    DatabaseError, Db, Transaction,
    connect::{Address, beside},
    is_postgres,
    migrate::LATEST,
    transaction::begin_reading,
};
use sqlx::AnyPool;
use std::{
    io::Read,
    path::{Path, PathBuf},
    time::SystemTime,
};

/// Where a SQLite file's header says that its newest data may be in a `-wal` file, and the value that says so.
const JOURNAL_AT: usize = 18;
const JOURNAL_IS_WAL: u8 = 2;

pub(super) struct Source {
    pool: AnyPool,
    pub rows: Transaction,
    pub schema: usize,
    holds: Copied,
    unlocked: Option<Unlocked>,
}

/// A SQLite file that no server had open, which is read with no lock.
struct Unlocked {
    file: PathBuf,
    modified: Option<SystemTime>,
}

fn modified(file: &Path) -> Option<SystemTime> {
    file.metadata().and_then(|it| it.modified()).ok()
}

async fn has_table(db: &mut Db, name: &str) -> sqlx::Result<bool> {
    let query = if is_postgres(db) {
        "SELECT 1 WHERE to_regclass($1) IS NOT NULL"
    } else {
        "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = $1"
    };
    Ok(sqlx::query(query).bind(name).fetch_optional(db).await?.is_some())
}

async fn count(db: &mut Db, query: &'static str) -> sqlx::Result<u64> {
    Ok(sqlx::query_scalar::<_, i64>(query).fetch_one(db).await? as u64)
}

impl Source {
    pub async fn open(address: &Address) -> Result<Self, DatabaseError> {
        let unlocked = match address {
            Address::Sqlite(file) if !beside(file, "-wal").exists() => {
                Some(Unlocked { file: file.clone(), modified: modified(file) })
            }
            _ => None,
        };
        let pool = address.read_only().await?;
        let mut rows = begin_reading(&pool, matches!(address, Address::Postgres(_))).await?;
        let refusal = |why: &str| Err(DatabaseError::Backup(why.into()));
        for table in copy::tables(1).chain(["migrations"]) {
            if !has_table(&mut rows, table).await? {
                return refusal("the database is not Formwork's: check its name");
            }
        }
        let schema = count(&mut rows, "SELECT COUNT(*) FROM migrations").await? as usize;
        if schema > LATEST {
            return Err(DatabaseError::TooNew(schema));
        }
        let holds = Copied {
            accounts: count(&mut rows, "SELECT COUNT(*) FROM accounts").await?,
            collections: count(&mut rows, "SELECT COUNT(*) FROM collections WHERE id NOT LIKE '~%'").await?,
            revisions: count(&mut rows, "SELECT COUNT(*) FROM revisions").await?,
        };
        if holds.accounts == 0 && holds.revisions == 0 {
            return refusal("the database holds no account and no table: check its name");
        }
        Ok(Self { pool, rows, schema, holds, unlocked })
    }

    pub async fn of_backup(file: &Path) -> Result<Self, DatabaseError> {
        let mut head = [0; JOURNAL_AT + 1];
        let read = std::fs::File::open(file).map_err(|error| refused(file, error))?.read_exact(&mut head);
        if read.is_err() || !head.starts_with(b"SQLite format 3\0") {
            return Err(refused(file, "it is not a backup"));
        }
        if head[JOURNAL_AT] == JOURNAL_IS_WAL {
            return Err(refused(
                file,
                "it is not a backup but a server's own file, whose newest data may be in its -wal file: run `backup` on it",
            ));
        }
        let checked = async {
            let mut source = Self::open(&Address::Sqlite(file.into())).await?;
            source.check_whole().await?;
            Ok(source)
        };
        checked.await.map_err(|error| match error {
            DatabaseError::TooNew(_) => error,
            _ => refused(file, format!("it is not a whole backup ({error})")),
        })
    }

    async fn check_whole(&mut self) -> Result<(), DatabaseError> {
        let damaged = || DatabaseError::Backup("it is damaged".into());
        let verdict: String =
            sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut *self.rows).await?;
        if verdict != "ok" {
            return Err(damaged());
        }
        // The first release sealed none.
        if self.schema == 1 && !has_table(&mut self.rows, "seal").await? {
            return Ok(());
        }
        let seal: String = sqlx::query_scalar("SELECT digest FROM seal").fetch_one(&mut *self.rows).await?;
        if copy::copy(&mut self.rows, self.schema, None).await? != seal {
            return Err(damaged());
        }
        Ok(())
    }

    pub fn check_unchanged(&self) -> Result<(), DatabaseError> {
        match &self.unlocked {
            Some(it) if modified(&it.file) != it.modified => {
                Err(refused(&it.file, "a server began to write it during the backup: try again"))
            }
            _ => Ok(()),
        }
    }

    /// Says what it held.
    pub async fn close(self) -> Copied {
        drop(self.rows);
        self.pool.close().await;
        self.holds
    }
}
