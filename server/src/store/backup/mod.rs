//! Copies all data between databases of either kind. A backup is a SQLite database.

mod copy;
mod source;

use super::{
    DatabaseError, Store,
    connect::{Address, beside, create_private},
    migrate::LATEST,
    token,
};
use source::Source;
use std::{fmt, fs::File, path::Path};

/// What a backup holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Copied {
    /// The built-in accounts.
    pub accounts: u64,
    /// Tables and other collections, without the private ones.
    pub collections: u64,
    /// The steps of all histories.
    pub revisions: u64,
}

impl fmt::Display for Copied {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let counted =
            |count: u64, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
        let accounts = counted(self.accounts, "account");
        let tables = counted(self.collections, "table");
        let revisions = counted(self.revisions, "revision");
        write!(out, "{accounts}, {tables} and {revisions}")
    }
}

fn refused(file: &Path, why: impl fmt::Display) -> DatabaseError {
    DatabaseError::Backup(format!("{}: {why}", file.display()))
}

/// Writes one consistent copy of a database to a new file. Servers can go on meanwhile.
///
/// It only reads the database, which may be of an earlier release. It refuses one that holds no data of Formwork's.
pub async fn backup(url: &str, file: &Path) -> Result<Copied, DatabaseError> {
    if file.exists() {
        return Err(refused(file, "it exists, and a backup replaces nothing: give a new name"));
    }
    let mut source = Source::open(&Address::parse(url)?).await?;
    // The file gets its name only once it is whole.
    let partial = file.with_added_extension(format!("{}.partial", token()));
    create_private(&partial).map_err(|error| refused(file, error))?;
    let written = async {
        write_backup(&mut source, &partial).await?;
        source.check_unchanged()?;
        std::fs::rename(&partial, file).map_err(|error| refused(file, error))
    };
    let written = written.await;
    if written.is_err() {
        remove_database(&partial);
    }
    let copied = source.close().await;
    written.map(|()| copied)
}

async fn write_backup(source: &mut Source, file: &Path) -> Result<(), DatabaseError> {
    let target = Store::connect(&Address::Sqlite(file.into())).await?.migrated(source.schema).await?;
    let written = async {
        let mut tx = target.begin().await?;
        let seal = copy::copy(&mut source.rows, source.schema, Some(&mut tx)).await?;
        sqlx::query("CREATE TABLE seal (digest TEXT NOT NULL)").execute(&mut *tx).await?;
        sqlx::query("INSERT INTO seal VALUES ($1)").bind(seal).execute(&mut *tx).await?;
        tx.commit().await?;
        target.readers.close().await;
        // Out of WAL mode, all is in the one file.
        sqlx::raw_sql("PRAGMA journal_mode = DELETE").execute(&target.writers).await
    };
    let written = written.await;
    target.readers.close().await;
    target.writers.close().await;
    Ok(written.map(drop)?)
}

/// Fills a new database, of either kind, from a [`backup`]. It is done whole or not at all.
///
/// It refuses a file that is not a whole backup, and a database that holds data.
pub async fn restore(url: &str, file: &Path) -> Result<Copied, DatabaseError> {
    let address = Address::parse(url)?;
    let source = Source::of_backup(file).await?;
    if source.schema == LATEST {
        return fill(&address, source).await;
    }
    source.close().await;
    // The upgrade must not happen to the backup itself.
    let scratch = std::env::temp_dir().join(format!("formwork-{}.db", token()));
    let filled = async {
        let copied =
            File::open(file).and_then(|mut from| std::io::copy(&mut from, &mut create_private(&scratch)?));
        copied.map_err(|error| refused(&scratch, error))?;
        let upgraded = Address::Sqlite(scratch.clone());
        Store::connect(&upgraded).await?.migrated(LATEST).await?.close().await;
        fill(&address, Source::open(&upgraded).await?).await
    };
    let filled = filled.await;
    remove_database(&scratch);
    filled
}

async fn fill(address: &Address, mut source: Source) -> Result<Copied, DatabaseError> {
    let target = Store::connect(address).await?.migrated(LATEST).await?;
    let filled = async {
        let mut tx = target.begin_locked(crate::accounts::ADMIN_LOCK).await?;
        let held = "SELECT (SELECT COUNT(*) FROM accounts) + (SELECT COUNT(*) FROM collections)";
        if sqlx::query_scalar::<_, i64>(held).fetch_one(&mut *tx).await? > 0 {
            return Err(DatabaseError::Backup("the database holds data: restore into a new one".into()));
        }
        copy::copy(&mut source.rows, LATEST, Some(&mut tx)).await?;
        Ok(tx.commit().await?)
    };
    let filled = filled.await;
    target.close().await;
    let copied = source.close().await;
    filled.map(|()| copied)
}

fn remove_database(file: &Path) {
    for path in [beside(file, "-wal"), beside(file, "-shm"), file.into()] {
        _ = std::fs::remove_file(path);
    }
}
