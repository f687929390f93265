//! What changed since a version.

use super::Client;
use crate::ApiError;
use formwork_core::sync::protocol::{Changed, MAX_EDIT_BYTES, MAX_EDITS, Mark, Pulled};
use futures::TryStreamExt;

/// A page ends at the first border between versions after this many fields.
const PAGE_FIELDS: usize = 2_000;

impl Client {
    /// A page of the fields that changed after the version `since`.
    ///
    /// It needs no snapshot: a field that is changed meanwhile has a later version, and comes with that.
    pub async fn pull(&self, id: &str, since: u64, seen: Option<Mark>) -> Result<Pulled, ApiError> {
        let (mut db, access) = self.read(id).await?;
        access.check_seen(&mut db, seen).await?;
        let mut page = Pulled {
            mark: access.mark,
            more: false,
            proposals: access.proposals as u64,
            changes: Vec::new(),
        };
        if since >= access.mark.version {
            return Ok(page);
        }
        let query = sqlx::query_as::<_, (String, String, String, i64)>(
            "SELECT record, field, value, version FROM fields WHERE collection = $1 AND version > $2 AND version <= $3 ORDER BY version LIMIT $4",
        );
        let query = query
            .bind(id)
            .bind(since as i64)
            .bind(access.mark.version as i64)
            .bind((PAGE_FIELDS + MAX_EDITS) as i64);
        let (mut rows, mut bytes) = (query.fetch(&mut *db), 0);
        while let Some((record, field, value, version)) = rows.try_next().await? {
            let is_full = page.changes.len() >= PAGE_FIELDS || bytes >= MAX_EDIT_BYTES;
            page.more = is_full && page.changes.last().is_some_and(|last| last.version < version as u64);
            if page.more {
                break;
            }
            bytes += value.len();
            page.changes.push(Changed {
                record,
                field,
                value: serde_json::from_str(&value)?,
                version: version as u64,
            });
        }
        drop(rows);
        if let Some(last) = page.changes.last().filter(|_| page.more) {
            page.mark = access
                .mark_at(&mut db, last.version)
                .await?
                .ok_or_else(|| ApiError::not_found("collection"))?;
        }
        Ok(page)
    }
}
