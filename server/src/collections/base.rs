//! Reads a collection's base.

use super::Client;
use crate::{ApiError, store::Db};
use formwork_core::{
    sync::protocol::{LIVE, Manifest, base_row},
    table::Chunk,
};
use serde_json::{Map, Value};

pub(super) async fn manifest_of(db: &mut Db, id: &str) -> Result<Option<Manifest>, ApiError> {
    let query = sqlx::query_scalar("SELECT manifest FROM collections WHERE id = $1");
    let json: Option<String> = query.bind(id).fetch_optional(db).await?;
    Ok(json.map(|json| serde_json::from_str(&json)).transpose()?)
}

pub(super) async fn chunk_bytes(db: &mut Db, id: &str, number: i64) -> Result<Vec<u8>, ApiError> {
    let query = sqlx::query_scalar("SELECT bytes FROM chunks WHERE collection = $1 AND number = $2");
    query.bind(id).bind(number).fetch_optional(db).await?.ok_or_else(|| ApiError::not_found("chunk"))
}

pub(super) async fn chunk_of(db: &mut Db, id: &str, number: usize) -> Result<Chunk, ApiError> {
    Chunk::from_bytes(&chunk_bytes(db, id, number as i64).await?).map_err(|error| ApiError::internal(&error))
}

/// It holds the chunk that it read last, so ask it for rows in their order.
pub(super) struct Base<'a> {
    id: &'a str,
    manifest: &'a Manifest,
    rows: u64,
    chunk: Option<(usize, Chunk)>,
}

impl<'a> Base<'a> {
    pub fn new(id: &'a str, manifest: &'a Manifest) -> Self {
        Self { id, manifest, rows: manifest.rows(), chunk: None }
    }

    pub fn row_of(&self, record: &str) -> Option<u64> {
        base_row(record, self.rows)
    }

    /// A base row's chunk, and its place in that.
    async fn find(&mut self, db: &mut Db, record: &str) -> Result<Option<(&Chunk, usize)>, ApiError> {
        let Some((number, row)) = self.row_of(record).and_then(|row| self.manifest.locate(row)) else {
            return Ok(None);
        };
        let held = match self.chunk.take().filter(|(held, _)| *held == number) {
            Some(held) => held,
            None => (number, chunk_of(db, self.id, number).await?),
        };
        let (_, chunk) = self.chunk.insert(held);
        Ok(Some((chunk, row)))
    }

    /// A record's fields in the base, which are none if it is not a base row.
    pub async fn fields(&mut self, db: &mut Db, record: &str) -> Result<Map<String, Value>, ApiError> {
        let columns = self.manifest.fields.iter().enumerate();
        let Some((chunk, row)) = self.find(db, record).await? else { return Ok(Map::new()) };
        Ok(columns.map(|(column, field)| (field.id.clone(), chunk.cell(row, column).into())).collect())
    }

    /// The value of a field that was never changed.
    pub async fn value(&mut self, db: &mut Db, record: &str, field: &str) -> Result<Value, ApiError> {
        if field == LIVE {
            return Ok(self.row_of(record).is_some().into());
        }
        let Some(column) = self.manifest.fields.iter().position(|it| it.id == field) else {
            return Ok(Value::Null);
        };
        Ok(self.find(db, record).await?.map(|(chunk, row)| chunk.cell(row, column)).into())
    }
}

impl Client {
    /// A chunk of a collection's base.
    pub async fn chunk(&self, id: &str, number: u32) -> Result<Vec<u8>, ApiError> {
        let (mut db, _) = self.read(id).await?;
        chunk_bytes(&mut db, id, number.into()).await
    }
}
