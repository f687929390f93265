//! Brings a database's schema up to date.

use super::{DatabaseError, Store, token};
use sqlx::AssertSqlSafe;

/// The schema's version is the number of these that have run. A released one never changes.
const MIGRATIONS: [&str; 2] =
    [include_str!("../../migrations/1.sql"), include_str!("../../migrations/2.sql")];

pub(super) const LATEST: usize = MIGRATIONS.len();

impl Store {
    /// In one transaction, which servers that start together take in turn.
    pub(super) async fn migrated(self, to: usize) -> Result<Self, DatabaseError> {
        let mut tx = self.begin_locked("migrations").await?;
        sqlx::query("CREATE TABLE IF NOT EXISTS migrations (version BIGINT PRIMARY KEY)")
            .execute(&mut *tx)
            .await?;
        let done: i64 = sqlx::query_scalar("SELECT COUNT(*) FROM migrations").fetch_one(&mut *tx).await?;
        let due = MIGRATIONS.get(done as usize..to).ok_or(DatabaseError::TooNew(done as usize))?;
        for (version, migration) in (done + 1..).zip(due) {
            let migration = migration.replace(" BLOB ", if self.is_postgres { " BYTEA " } else { " BLOB " });
            sqlx::raw_sql(AssertSqlSafe(migration)).execute(&mut *tx).await?;
            sqlx::query("INSERT INTO migrations VALUES ($1)").bind(version).execute(&mut *tx).await?;
        }
        sqlx::query("INSERT INTO epoch SELECT $1 WHERE NOT EXISTS (SELECT 1 FROM epoch)")
            .bind(token())
            .execute(&mut *tx)
            .await?;
        let epoch = sqlx::query_scalar("SELECT id FROM epoch").fetch_one(&mut *tx).await?;
        tx.commit().await?;
        if done == 1 && !due.is_empty() && !self.is_postgres {
            self.clear_free_pages().await;
        }
        Ok(Self { epoch, ..self })
    }

    /// A SQLite file of schema 1 still holds the text of all that was deleted from it.
    async fn clear_free_pages(&self) {
        let rewrite = "VACUUM; PRAGMA wal_checkpoint(TRUNCATE)";
        if let Err(error) = sqlx::raw_sql(rewrite).execute(&self.writers).await {
            tracing::warn!(%error, "the file still holds the text of tables that were deleted: run VACUUM on it");
        }
    }
}
