//! Collections' bases: staged chunk by chunk, published in one step, and never changed.

use super::{Store, check_id};
use crate::problem::Problem;
use axum::http::StatusCode;
use formwork_core::{
    sync::protocol::{Listing, Manifest, Published},
    table::Chunk,
};
use sqlx::SqliteConnection;

async fn manifest_of(db: &mut SqliteConnection, id: &str) -> sqlx::Result<Option<String>> {
    sqlx::query_scalar("SELECT manifest FROM collections WHERE id = $1").bind(id).fetch_optional(db).await
}

fn already_published() -> Problem {
    Problem::new(StatusCode::CONFLICT, "This collection is published, and its base cannot change.")
}

impl Store {
    pub async fn list(&self) -> Result<Listing, Problem> {
        let rows: Vec<(String, String, i64)> =
            sqlx::query_as("SELECT id, manifest, version FROM collections ORDER BY id")
                .fetch_all(&self.readers)
                .await?;
        let read = |(id, manifest, version): (String, String, i64)| {
            Ok(Published { id, manifest: serde_json::from_str(&manifest)?, version: version as u64 })
        };
        Ok(Listing {
            epoch: self.epoch.clone(),
            collections: rows.into_iter().map(read).collect::<Result<_, Problem>>()?,
        })
    }

    pub async fn stage(&self, id: &str, number: u32, bytes: &[u8]) -> Result<(), Problem> {
        check_id("collection", id).map_err(Problem::invalid)?;
        let chunk = Chunk::from_bytes(bytes).map_err(|_| Problem::invalid("The body is not a chunk."))?;
        let mut tx = self.begin().await?;
        if manifest_of(&mut tx, id).await?.is_some() {
            let is_retry = self.chunk(id, number).await.is_ok_and(|stored| stored == bytes);
            return if is_retry { Ok(()) } else { Err(already_published()) };
        }
        sqlx::query(
            "INSERT INTO chunks VALUES ($1, $2, $3, $4, $5) ON CONFLICT (collection, number)
             DO UPDATE SET row_count = $3, column_count = $4, bytes = $5",
        )
        .bind(id)
        .bind(i64::from(number))
        .bind(chunk.rows() as i64)
        .bind(chunk.columns() as i64)
        .bind(bytes)
        .execute(&mut *tx)
        .await?;
        Ok(tx.commit().await?)
    }

    pub async fn publish(&self, id: &str, manifest: &Manifest) -> Result<(), Problem> {
        check_id("collection", id).map_err(Problem::invalid)?;
        let json = serde_json::to_string(manifest)?;
        let mut tx = self.begin().await?;
        if let Some(published) = manifest_of(&mut tx, id).await? {
            return if published == json { Ok(()) } else { Err(already_published()) };
        }
        let staged: Vec<(i64, i64, i64)> = sqlx::query_as(
            "SELECT number, row_count, column_count FROM chunks WHERE collection = $1 ORDER BY number",
        )
        .bind(id)
        .fetch_all(&mut *tx)
        .await?;
        let promised = (0..)
            .zip(&manifest.chunks)
            .map(|(number, &rows)| (number, rows.into(), manifest.fields.len() as i64));
        if !promised.eq(staged) {
            return Err(Problem::invalid(
                "The staged chunks do not match the manifest. Send each of them first.",
            ));
        }
        sqlx::query("INSERT INTO collections VALUES ($1, $2, 0)")
            .bind(id)
            .bind(json)
            .execute(&mut *tx)
            .await?;
        Ok(tx.commit().await?)
    }

    pub async fn chunk(&self, id: &str, number: u32) -> Result<Vec<u8>, Problem> {
        sqlx::query_scalar(
            "SELECT bytes FROM chunks JOIN collections ON id = collection WHERE id = $1 AND number = $2",
        )
        .bind(id)
        .bind(i64::from(number))
        .fetch_optional(&self.readers)
        .await?
        .ok_or_else(|| Problem::not_found("chunk"))
    }
}
