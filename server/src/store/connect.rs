//! Where a database is, and the connections to it.

use super::DatabaseError;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::{AnyPool, any::AnyPoolOptions};
use std::{
    fs::{File, OpenOptions},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

/// `secure_delete` overwrites what is deleted, which would otherwise stay in the file's free pages.
const SQLITE_SET_UP: &str =
    "PRAGMA busy_timeout = 30000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 33554432";

/// Of each kind. Readers and writers are apart, so that neither can hold up the other.
const POSTGRES_CONNECTIONS: u32 = 8;
const SQLITE_READERS: u32 = 4;

/// A request that has no connection by now fails, and its client tries again.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) enum Address {
    Sqlite(PathBuf),
    Postgres(String),
}

impl Address {
    pub fn parse(url: &str) -> Result<Self, DatabaseError> {
        match url.split_once("://") {
            Some(("sqlite", file)) if !file.is_empty() => Ok(Self::Sqlite(file.into())),
            Some(("postgres" | "postgresql", _)) => Ok(Self::Postgres(url.into())),
            _ => Err(DatabaseError::Url),
        }
    }

    /// It makes a SQLite file that is not there.
    pub async fn writers(&self) -> Result<AnyPool, DatabaseError> {
        match self {
            Self::Postgres(url) => Ok(pool(POSTGRES_CONNECTIONS).connect(url).await?),
            Self::Sqlite(file) => {
                keep_private(file).map_err(|error| unusable(file, &error))?;
                Ok(sqlite_pool(1).connect(&sqlite_url(file, "mode=rw")?).await?)
            }
        }
    }

    pub async fn readers(&self) -> Result<AnyPool, DatabaseError> {
        Ok(match self {
            // A restart of PostgreSQL leaves the pool full of dead connections.
            Self::Postgres(url) => pool(POSTGRES_CONNECTIONS).test_before_acquire(true).connect(url).await?,
            Self::Sqlite(file) => sqlite_pool(SQLITE_READERS).connect(&sqlite_url(file, "mode=rw")?).await?,
        })
    }

    /// One connection, which changes nothing and makes no file.
    pub async fn read_only(&self) -> Result<AnyPool, DatabaseError> {
        let url = match self {
            Self::Postgres(url) => url.clone(),
            Self::Sqlite(file) if !file.is_file() => {
                return Err(DatabaseError::Backup(format!("there is no database at {}", file.display())));
            }
            Self::Sqlite(file) if beside(file, "-wal").exists() => sqlite_url(file, "mode=ro")?,
            // No server has it open. Any other mode would make a log beside it, and fail where it cannot.
            Self::Sqlite(file) => sqlite_url(file, "mode=ro&immutable=true")?,
        };
        Ok(pool(1).connect(&url).await?)
    }
}

fn unusable(file: &Path, error: &io::Error) -> DatabaseError {
    DatabaseError::Refused(format!("{}: {error}", file.display()))
}

/// A file that SQLite keeps with a database's own, which it finds by that file's real path.
pub(super) fn beside(file: &Path, ending: &str) -> PathBuf {
    let mut name = file.canonicalize().unwrap_or_else(|_| file.into()).into_os_string();
    name.push(ending);
    name.into()
}

fn sqlite_url(file: &Path, options: &str) -> Result<String, DatabaseError> {
    let whole = std::path::absolute(file).map_err(|error| unusable(file, &error))?;
    let escaped = |part| utf8_percent_encode(part, NON_ALPHANUMERIC).to_string();
    let text = whole.to_string_lossy();
    let parts: Vec<String> = text.split('/').map(escaped).collect();
    Ok(format!("sqlite://{}?{options}", parts.join("/")))
}

/// A new file that only its owner can read.
pub(super) fn create_private(file: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(file)
}

/// SQLite gives its other files the mode of the database's.
fn keep_private(file: &Path) -> io::Result<()> {
    match create_private(file) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
        _ => {}
    }
    #[cfg(unix)]
    for path in [file.to_owned(), beside(file, "-wal"), beside(file, "-shm")] {
        use std::{fs::Permissions, os::unix::fs::PermissionsExt};
        // A mode such as 640 is an operator's choice, and stays.
        let is_public = path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o007 != 0);
        if is_public && let Err(error) = std::fs::set_permissions(&path, Permissions::from_mode(0o600)) {
            tracing::warn!(%error, file = %path.display(), "anyone on this machine can read the database");
        }
    }
    Ok(())
}

fn pool(connections: u32) -> AnyPoolOptions {
    sqlx::any::install_default_drivers();
    AnyPoolOptions::new().max_connections(connections).acquire_timeout(PATIENCE).test_before_acquire(false)
}

fn sqlite_pool(connections: u32) -> AnyPoolOptions {
    pool(connections).after_connect(|db, _| {
        Box::pin(async move { sqlx::raw_sql(SQLITE_SET_UP).execute(db).await.map(drop) })
    })
}
