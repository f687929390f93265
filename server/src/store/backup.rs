//! Copies all data between databases of either kind. A backup is a SQLite database.

use super::{DatabaseError, Store, token};
use futures::TryStreamExt;
use sqlx::{AssertSqlSafe, Row};
use std::{io::Read, path::Path};

/// Sessions are left out, so that a restore cannot bring back one that was ended.
const TABLES: [&str; 12] = [
    "epoch",
    "accounts",
    "invitations",
    "collections",
    "members",
    "uploads",
    "chunks",
    "fields",
    "mutations",
    "revisions",
    "changes",
    "actions",
];

fn refused(file: &Path, why: impl std::fmt::Display) -> DatabaseError {
    DatabaseError::Backup(format!("{}: {why}", file.display()))
}

/// The file gets its name only once it is whole.
pub(crate) async fn backup(store: &Store, file: &Path) -> Result<(), DatabaseError> {
    if file.exists() {
        return Err(refused(file, "it exists, and a backup replaces nothing: give a new name"));
    }
    let partial = file.with_added_extension(format!("{}.partial", token()));
    let mut options = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(&partial).map_err(|error| refused(file, error))?;
    let written = async {
        let target = Store::open_file(&partial).await?;
        let copied = copy(store, &target).await;
        target.readers.close().await;
        // Out of WAL mode, all is in the one file.
        sqlx::raw_sql("PRAGMA journal_mode = DELETE").execute(&target.writers).await?;
        target.writers.close().await;
        copied.and_then(|()| std::fs::rename(&partial, file).map_err(|error| refused(file, error)))
    };
    written.await.inspect_err(|_| _ = std::fs::remove_file(&partial))
}

pub(crate) async fn restore(store: &Store, file: &Path) -> Result<(), DatabaseError> {
    let mut head = [0; 16];
    let read = std::fs::File::open(file).map_err(|error| refused(file, error))?.read_exact(&mut head);
    if read.is_err() || head != *b"SQLite format 3\0" {
        return Err(refused(file, "it is not a backup"));
    }
    let held = "SELECT (SELECT COUNT(*) FROM accounts) + (SELECT COUNT(*) FROM collections)";
    if sqlx::query_scalar::<_, i64>(held).fetch_one(&store.readers).await? > 0 {
        return Err(DatabaseError::Backup("the database holds data: restore into a new one".into()));
    }
    // Opening may upgrade the schema, which must not happen to the backup itself.
    let scratch = std::env::temp_dir().join(format!("formwork-{}.db", token()));
    std::fs::copy(file, &scratch).map_err(|error| refused(file, error))?;
    let copied = async {
        let source = Store::open_file(&scratch).await?;
        let copied = copy(&source, store).await;
        source.readers.close().await;
        source.writers.close().await;
        copied
    };
    let copied = copied.await;
    _ = std::fs::remove_file(&scratch);
    copied
}

async fn copy(from: &Store, to: &Store) -> Result<(), DatabaseError> {
    let mut snapshot = from
        .readers
        .begin_with(if from.is_postgres {
            "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        } else {
            "BEGIN"
        })
        .await?;
    let mut tx = to.begin().await?;
    sqlx::query("DELETE FROM epoch").execute(&mut *tx).await?;
    for table in TABLES {
        let mut rows = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table}"))).fetch(&mut *snapshot);
        while let Some(row) = rows.try_next().await? {
            let places: Vec<String> = (1..=row.len()).map(|place| format!("${place}")).collect();
            let mut insert =
                sqlx::query(AssertSqlSafe(format!("INSERT INTO {table} VALUES ({})", places.join(", "))));
            for column in 0..row.len() {
                insert = match (row.try_get::<i64, _>(column), row.try_get::<String, _>(column)) {
                    (Ok(number), _) => insert.bind(number),
                    (_, Ok(text)) => insert.bind(text),
                    _ => insert.bind(row.try_get::<Vec<u8>, _>(column)?),
                };
            }
            insert.execute(&mut *tx).await?;
        }
    }
    Ok(tx.commit().await?)
}
