//! Making and deleting collections. A base is staged chunk by chunk, published in one step, and never changed.

use super::{Client, check_id};
use crate::{
    ApiError,
    hub::News,
    store::{Db, Transaction, micros, now},
};
use formwork_core::{
    sync::protocol::{Manifest, Role, base_row, private_parts},
    table::{Chunk, MAX_COLUMNS, MAX_ROWS},
};
use serde_json::{Map, Value};
use std::{collections::BTreeSet, time::Duration};

/// Staged chunks are removed this long after the last one came.
const UPLOAD_LIFE: Duration = Duration::from_secs(24 * 3600);
/// A table at the limits has under 500.
const MAX_CHUNKS: u32 = 2_000;

/// Reads a base's rows. It holds the chunk that it read last.
#[derive(Default)]
pub(super) struct Base {
    manifest: Option<Manifest>,
    chunk: Option<(usize, Chunk)>,
}

pub(super) async fn manifest_of(db: &mut Db, id: &str) -> Result<Option<Manifest>, ApiError> {
    let json: Option<String> = sqlx::query_scalar("SELECT manifest FROM collections WHERE id = $1")
        .bind(id)
        .fetch_optional(db)
        .await?;
    Ok(json.map(|json| serde_json::from_str(&json)).transpose()?)
}

pub(super) async fn chunk_of(db: &mut Db, id: &str, number: i64) -> Result<Vec<u8>, ApiError> {
    let query = sqlx::query_scalar("SELECT bytes FROM chunks WHERE collection = $1 AND number = $2");
    query.bind(id).bind(number).fetch_optional(db).await?.ok_or_else(|| ApiError::not_found("chunk"))
}

impl Base {
    /// A record's fields in the base, which are none if it is not a base row.
    pub async fn fields(
        &mut self,
        db: &mut Db,
        id: &str,
        record: &str,
    ) -> Result<Map<String, Value>, ApiError> {
        let manifest = match self.manifest.take() {
            Some(manifest) => self.manifest.insert(manifest),
            None => self.manifest.insert(manifest_of(db, id).await?.unwrap_or_default()),
        };
        let Some((number, row)) = base_row(record, manifest.rows()).and_then(|row| manifest.locate(row))
        else {
            return Ok(Map::new());
        };
        let (_, chunk) = match self.chunk.take().filter(|(held, _)| *held == number) {
            Some(held) => self.chunk.insert(held),
            None => self.chunk.insert((
                number,
                Chunk::from_bytes(&chunk_of(db, id, number as i64).await?)
                    .map_err(|error| ApiError::internal(&error))?,
            )),
        };
        Ok(manifest
            .fields
            .iter()
            .enumerate()
            .map(|(column, field)| (field.id.clone(), chunk.cell(row, column).into()))
            .collect())
    }
}

fn taken() -> ApiError {
    ApiError::conflict("This id belongs to another collection.")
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
            self.access(&mut tx, id)
                .await
                .map_err(|error| if error.status().is_client_error() { taken() } else { error })?;
            return Ok((tx, Some(manifest)));
        } else if self.role(id, Role::Owner.name()) != Some(Role::Owner) {
            return Err(ApiError::forbidden("You may not make this collection."));
        }
        // Its old members' browsers would take a new collection under a deleted one's id for that one.
        let was_deleted = sqlx::query("SELECT 1 FROM members WHERE collection = $1 LIMIT 1")
            .bind(id)
            .fetch_optional(&mut *tx)
            .await?
            .is_some();
        if was_deleted && private_parts(id).is_none() {
            return Err(ApiError::conflict("The collection with this id was deleted."));
        }
        let claim = sqlx::query(
            "INSERT INTO uploads VALUES ($1, $2, $3) ON CONFLICT (collection) DO UPDATE SET expires = $3 WHERE uploads.account = $2",
        );
        let claimed =
            claim.bind(id).bind(&self.user.id).bind(now() + micros(UPLOAD_LIFE)).execute(&mut *tx).await?;
        if claimed.rows_affected() == 0 { Err(taken()) } else { Ok((tx, None)) }
    }

    /// Stores a chunk of a collection that is not published yet.
    pub async fn stage(&self, id: &str, number: u32, bytes: &[u8]) -> Result<(), ApiError> {
        (number < MAX_CHUNKS)
            .then_some(())
            .ok_or_else(|| ApiError::too_large(format!("A base may have {MAX_CHUNKS} chunks.")))?;
        let chunk = Chunk::from_bytes(bytes).map_err(|_| ApiError::invalid("The body is not a chunk."))?;
        let (mut tx, published) = self.claim(id).await?;
        if published.is_some() {
            return chunk_of(&mut tx, id, number.into())
                .await
                .ok()
                .filter(|stored| stored == bytes)
                .map(drop)
                .ok_or_else(taken);
        }
        let insert = sqlx::query(
            "INSERT INTO chunks VALUES ($1, $2, $3, $4, $5) ON CONFLICT (collection, number) DO UPDATE SET row_count = $3, column_count = $4, bytes = $5",
        );
        insert
            .bind(id)
            .bind(i64::from(number))
            .bind(chunk.rows() as i64)
            .bind(chunk.columns() as i64)
            .bind(bytes)
            .execute(&mut *tx)
            .await?;
        Ok(tx.commit().await?)
    }

    /// Makes a collection that the user owns, with its staged chunks as its base. Doing it again changes nothing.
    pub async fn publish(&self, id: &str, manifest: &Manifest) -> Result<(), ApiError> {
        let json = serde_json::to_string(manifest)?;
        if manifest.fields.len() > MAX_COLUMNS || manifest.rows() > MAX_ROWS as u64 || json.len() > 2 << 20 {
            return Err(ApiError::too_large(
                "A base may have 1,000 columns and 2,000,000 rows, and its name and titles 2 MB.",
            ));
        }
        manifest.fields.iter().try_for_each(|field| check_id("field", &field.id))?;
        if manifest.fields.iter().map(|field| &field.id).collect::<BTreeSet<_>>().len()
            < manifest.fields.len()
        {
            return Err(ApiError::invalid("Two fields have the same id."));
        }
        let (mut tx, published) = self.claim(id).await?;
        if let Some(published) = published {
            return (published == *manifest).then_some(()).ok_or_else(taken);
        }
        let staged = sqlx::query_as(
            "SELECT number, row_count, column_count FROM chunks WHERE collection = $1 ORDER BY number",
        );
        let staged: Vec<(i64, i64, i64)> = staged.bind(id).fetch_all(&mut *tx).await?;
        if !(0..)
            .zip(&manifest.chunks)
            .map(|(number, &rows)| (number, rows.into(), manifest.fields.len() as i64))
            .eq(staged)
        {
            return Err(ApiError::invalid(
                "The staged chunks do not match the manifest. Send each of them first.",
            ));
        }
        let (user, stamp) = (&self.user, now());
        sqlx::query("DELETE FROM uploads WHERE collection = $1").bind(id).execute(&mut *tx).await?;
        let insert = sqlx::query("INSERT INTO collections VALUES ($1, $2, $3, 0, $4, 0, '')");
        insert.bind(id).bind(json).bind(manifest.rows() as i64).bind(stamp).execute(&mut *tx).await?;
        sqlx::query("INSERT INTO revisions VALUES ($1, 0, $2, $3, 'creation', 0)")
            .bind(id)
            .bind(stamp)
            .bind(&user.email)
            .execute(&mut *tx)
            .await?;
        super::members::put(&mut tx, id, user, Some(Role::Owner)).await?;
        Ok(self.server.0.hub.commit(self.store(), tx, self.access_changed(id, vec![user.id.clone()])).await?)
    }

    /// A chunk of a collection's base.
    pub async fn chunk(&self, id: &str, number: u32) -> Result<Vec<u8>, ApiError> {
        chunk_of(&mut self.read(id).await?.0, id, number.into()).await
    }

    /// Deletes a collection with its history, for all its members.
    pub async fn delete(&self, id: &str) -> Result<(), ApiError> {
        let (mut tx, _) = self.lock(id, Role::Owner).await?;
        for statement in [
            "DELETE FROM collections WHERE id = $1",
            "DELETE FROM chunks WHERE collection = $1",
            "DELETE FROM fields WHERE collection = $1",
            "DELETE FROM mutations WHERE collection = $1",
            "DELETE FROM revisions WHERE collection = $1",
            "DELETE FROM changes WHERE collection = $1",
        ] {
            sqlx::query(statement).bind(id).execute(&mut *tx).await?;
        }
        let members =
            sqlx::query_scalar("UPDATE members SET role = '' WHERE collection = $1 RETURNING account")
                .bind(id)
                .fetch_all(&mut *tx)
                .await?;
        Ok(self.server.0.hub.commit(self.store(), tx, self.access_changed(id, members)).await?)
    }

    /// With a permissions hook, more than the members may be able to read it.
    fn access_changed(&self, id: &str, accounts: Vec<String>) -> Vec<News> {
        match self.server.0.settings.permissions {
            Some(_) if private_parts(id).is_none() => vec![News::Any],
            _ => accounts.into_iter().map(|account| News::Access(account.into())).collect(),
        }
    }
}
