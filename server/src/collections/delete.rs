//! Deletes collections. One is gone for its members in one step, and its rows follow in slices.

use super::Client;
use crate::{
    ApiError, Server,
    store::{Slice, Sql, Transaction, now},
};
use formwork_core::sync::protocol::Role;

/// Each table that has rows of a collection, and an expression for a row's size.
const HOLDERS: [(&str, &str); 9] = [
    ("parts", "octet_length(bytes)"),
    ("chunks", "octet_length(bytes)"),
    ("fields", "octet_length(value)"),
    ("changes", "octet_length(old_value) + octet_length(new_value)"),
    ("mutations", "octet_length(outcome)"),
    ("stamps", "octet_length(bytes)"),
    ("revisions", "0"),
    ("settled", "0"),
    ("snapshots", "0"),
];

impl Client {
    /// Deletes a collection with its history, for all its members.
    pub async fn delete(&self, id: &str) -> Result<(), ApiError> {
        let (tx, _) = self.lock(id, Role::Owner).await?;
        self.server.delete_locked(tx, id).await
    }
}

impl Server {
    /// The transaction holds the collection's lock. Its staged chunks go too.
    pub(super) async fn delete_locked(&self, mut tx: Transaction, id: &str) -> Result<(), ApiError> {
        let writes = [
            "DELETE FROM collections WHERE id = ?",
            "DELETE FROM uploads WHERE collection = ?",
            "INSERT INTO deletions VALUES (?) ON CONFLICT DO NOTHING",
        ];
        Sql::run_all(&mut tx, writes.map(|write| Sql::new(write).bind(id)).into()).await?;
        let end_all =
            sqlx::query_scalar("UPDATE members SET role = '' WHERE collection = $1 RETURNING account");
        let members = end_all.bind(id).fetch_all(&mut *tx).await?;
        self.commit_access(tx, id, members).await?;

        let server = self.clone();
        let id = id.to_owned();
        // A task of its own, which goes on if the caller's connection drops.
        Ok(tokio::spawn(async move { server.remove_rows(&id).await }).await??)
    }

    async fn remove_rows(&self, id: &str) -> sqlx::Result<()> {
        let store = &self.0.store;
        let mut holders = HOLDERS.into_iter().peekable();
        loop {
            let mut tx = store.begin_locked(id).await?;
            // Another server may have finished, and the id may be a new collection's by now.
            let due = sqlx::query("SELECT 1 FROM deletions WHERE collection = $1").bind(id);
            if due.fetch_optional(&mut *tx).await?.is_none() {
                return Ok(());
            }
            while let Some(&(table, size)) = holders.peek() {
                let slice = Slice { table, condition: "collection = ?", size };
                if slice.delete(&mut tx, |sql| sql.bind(id)).await?.is_some() {
                    break;
                }
                holders.next();
            }
            if holders.peek().is_none() {
                Sql::new("DELETE FROM deletions WHERE collection = ?").bind(id).run(&mut tx).await?;
                tx.commit().await?;
                return store.empty_log().await;
            }
            tx.commit().await?;
        }
    }

    /// Finishes the deletions that a crash cut short, and removes the chunks that were never published.
    pub(crate) async fn finish_deletions(&self) -> Result<(), ApiError> {
        let store = &self.0.store;
        let cut_short = sqlx::query_scalar::<_, String>("SELECT collection FROM deletions");
        for id in cut_short.fetch_all(&store.readers).await? {
            self.remove_rows(&id).await?;
        }
        let abandoned = sqlx::query_scalar::<_, String>("SELECT collection FROM uploads WHERE expires < $1");
        for id in abandoned.bind(now()).fetch_all(&store.readers).await? {
            let mut tx = store.begin_locked(&id).await?;
            // It may have been published meanwhile.
            let still = sqlx::query("SELECT 1 FROM uploads WHERE collection = $1 AND expires < $2");
            if still.bind(&id).bind(now()).fetch_optional(&mut *tx).await?.is_some() {
                self.delete_locked(tx, &id).await?;
            }
        }
        Ok(())
    }
}
