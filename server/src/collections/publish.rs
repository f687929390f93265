//! Makes collections. A base is staged chunk by chunk, published in one step, and never changed.

use super::{
    Client,
    access::check_id,
    base::{chunk_bytes, manifest_of},
    list, members,
};
use crate::{
    ApiError,
    store::{Db, Sql, Transaction, micros, now},
};
use axum::http::StatusCode;
use formwork_core::{
    sync::protocol::{Manifest, Role, private_parts},
    table::{Chunk, MAX_COLUMNS, MAX_ROWS},
};
use std::{collections::BTreeSet, time::Duration};

/// Staged chunks are removed this long after the last one came.
const UPLOAD_LIFE: Duration = Duration::from_secs(24 * 3600);
/// A table at the limits has under 500.
const MAX_CHUNKS: u32 = 2_000;
const MAX_MANIFEST_BYTES: usize = 2 << 20;

fn taken() -> ApiError {
    ApiError::conflict("This id belongs to another collection.")
}

async fn has_row(db: &mut Db, table: &str, id: &str) -> sqlx::Result<bool> {
    let query = Sql::new(format!("SELECT collection FROM {table} WHERE collection = ? LIMIT 1")).bind(id);
    Ok(!query.fetch::<(String,)>(db).await?.is_empty())
}

fn check_manifest(manifest: &Manifest, json: &str) -> Result<(), ApiError> {
    if manifest.fields.len() > MAX_COLUMNS
        || manifest.rows() > MAX_ROWS as u64
        || json.len() > MAX_MANIFEST_BYTES
    {
        return Err(ApiError::too_large(
            "A base may have 1,000 columns and 2,000,000 rows, and its name and titles 2 MB.",
        ));
    }
    let mut ids = BTreeSet::new();
    for field in &manifest.fields {
        check_id("field", &field.id)?;
        if !ids.insert(&field.id) {
            return Err(ApiError::invalid("Two fields have the same id."));
        }
    }
    Ok(())
}

/// Gives their bytes.
async fn check_staged(db: &mut Db, id: &str, manifest: &Manifest) -> Result<i64, ApiError> {
    let query = sqlx::query_as(
        "SELECT number, row_count, column_count, CAST(octet_length(bytes) AS BIGINT) FROM chunks WHERE collection = $1 ORDER BY number",
    );
    let staged: Vec<(i64, i64, i64, i64)> = query.bind(id).fetch_all(db).await?;
    let columns = manifest.fields.len() as i64;
    let expected = (0..).zip(&manifest.chunks).map(|(number, &rows)| (number, i64::from(rows), columns));
    if !expected.eq(staged.iter().map(|&(number, rows, columns, _)| (number, rows, columns))) {
        return Err(ApiError::invalid(
            "The staged chunks do not match the manifest. Send each of them first.",
        ));
    }
    Ok(staged.iter().map(|(.., bytes)| bytes).sum())
}

impl Client {
    /// Locks an id for this user's upload. Gives the manifest if it is published already, and they may read it.
    async fn claim(&self, id: &str) -> Result<(Transaction, Option<Manifest>), ApiError> {
        check_id("collection", id)?;
        if private_parts(id).is_some_and(|(_, account)| account != self.user.id) {
            return Err(ApiError::forbidden("This is the id of another account's private collection."));
        }
        let mut tx = self.store().begin_locked(id).await?;
        if let Some(manifest) = manifest_of(&mut tx, id).await? {
            return match self.access(&mut tx, id).await {
                Ok(_) => Ok((tx, Some(manifest))),
                Err(error) if error.status().is_client_error() => Err(taken()),
                Err(error) => Err(error),
            };
        }
        if self.role(id, Role::Owner.name()) != Some(Role::Owner) {
            return Err(ApiError::forbidden("You may not make this collection."));
        }
        // Its old members' browsers would take a new collection under a deleted one's id for that one.
        if private_parts(id).is_none() && has_row(&mut tx, "members", id).await? {
            return Err(ApiError::conflict("The collection with this id was deleted."));
        }
        if has_row(&mut tx, "deletions", id).await? {
            return Err(ApiError::unavailable(
                "What had this id is still being removed. Try again in a moment.",
            ));
        }
        let claim = Sql::new(
            "INSERT INTO uploads VALUES (?, ?, ?)
             ON CONFLICT (collection) DO UPDATE SET expires = excluded.expires WHERE uploads.account = excluded.account",
        );
        if claim.bind(id).bind(&self.user.id).bind(now() + micros(UPLOAD_LIFE)).run(&mut tx).await? == 0 {
            return Err(taken());
        }
        Ok((tx, None))
    }

    /// An upload that passes the quota is removed, so that its first chunks do not stop the account's saves.
    async fn within_quota(
        &self,
        mut tx: Transaction,
        id: &str,
        growth: usize,
    ) -> Result<Transaction, ApiError> {
        match self.server.check_quota(&mut tx, &self.user.id, growth as i64).await {
            Ok(()) => Ok(tx),
            Err(refusal) if refusal.status() == StatusCode::INSUFFICIENT_STORAGE => {
                self.server.delete_locked(tx, id).await?;
                Err(refusal)
            }
            Err(error) => Err(error),
        }
    }

    /// Stores a chunk of a collection that is not published yet.
    pub async fn stage(&self, id: &str, number: u32, bytes: &[u8]) -> Result<(), ApiError> {
        if number >= MAX_CHUNKS {
            return Err(ApiError::too_large(format!("A base may have {MAX_CHUNKS} chunks.")));
        }
        let chunk = Chunk::from_bytes(bytes).map_err(|_| ApiError::invalid("The body is not a chunk."))?;
        let (mut tx, published) = self.claim(id).await?;
        let number = i64::from(number);
        if published.is_some() {
            let is_same = chunk_bytes(&mut tx, id, number).await.is_ok_and(|stored| stored == bytes);
            return if is_same { Ok(()) } else { Err(taken()) };
        }
        let earlier = Sql::new("DELETE FROM chunks WHERE collection = ? AND number = ?");
        earlier.bind(id).bind(number).run(&mut tx).await?;
        let mut tx = self.within_quota(tx, id, bytes.len()).await?;
        let insert = Sql::new("INSERT INTO chunks VALUES (?, ?, ?, ?, ?)").bind(id).bind(number);
        insert
            .bind(chunk.rows() as i64)
            .bind(chunk.columns() as i64)
            .bind(bytes.to_vec())
            .run(&mut tx)
            .await?;
        Ok(tx.commit().await?)
    }

    /// Makes a collection that the user owns, with its staged chunks as its base. Doing it again changes nothing.
    pub async fn publish(&self, id: &str, manifest: &Manifest) -> Result<(), ApiError> {
        let json = serde_json::to_string(manifest)?;
        check_manifest(manifest, &json)?;
        let (mut tx, published) = self.claim(id).await?;
        if let Some(published) = published {
            return if published == *manifest { Ok(()) } else { Err(taken()) };
        }
        let user = &self.user;
        let bytes = check_staged(&mut tx, id, manifest).await? + json.len() as i64;
        let mut tx = self.within_quota(tx, id, json.len()).await?;
        let stamp = now();
        let collection = Sql::new("INSERT INTO collections VALUES (?, ?, ?, 0, ?, 0, '', ?, ?)");
        let creation = Sql::new("INSERT INTO revisions VALUES (?, 0, ?, ?, 'creation', 0)");
        let writes = vec![
            Sql::new("DELETE FROM uploads WHERE collection = ?").bind(id),
            collection
                .bind(id)
                .bind(json)
                .bind(manifest.rows() as i64)
                .bind(stamp)
                .bind(&user.id)
                .bind(bytes),
            creation.bind(id).bind(stamp).bind(&user.email),
            members::put(id, user, Some(Role::Owner)),
        ];
        Sql::run_all(&mut tx, writes).await?;
        list::check_length(&mut tx, &user.id).await?;
        Ok(self.server.commit_access(tx, id, vec![user.id.clone()]).await?)
    }
}
