//! What changed since a version.

use super::{
    Client,
    overlay::{StoredField, load_large},
};
use crate::{ApiError, store::Sql, weight::weight};
use formwork_core::sync::protocol::{Changed, MAX_EDIT_BYTES, MAX_EDITS, Mark, Pulled};

/// A page ends at the first border between versions after this many fields, or this many bytes.
const PAGE_FIELDS: usize = 2_000;
const PAGE_BYTES: usize = MAX_EDIT_BYTES;

/// Cuts fields off after the version that fills a page, and says whether any were.
fn cut(fields: &mut Vec<StoredField>, bytes_of: impl Fn(&StoredField) -> usize) -> bool {
    let mut count = 0;
    let mut bytes = 0;
    for of_version in fields.chunk_by(|a, b| a.version == b.version) {
        if count >= PAGE_FIELDS || bytes >= PAGE_BYTES {
            break;
        }
        count += of_version.len();
        bytes += of_version.iter().map(&bytes_of).sum::<usize>();
    }
    let has_more = count < fields.len();
    fields.truncate(count);
    has_more
}

/// Those that have been changed since they were found are left out.
pub(super) fn parsed(fields: Vec<StoredField>) -> Result<Vec<Changed>, ApiError> {
    let parse = |StoredField { record, field, version, json, .. }| {
        Ok(Changed { record, field, value: serde_json::from_str(&json)?, version: version as u64 })
    };
    fields.into_iter().filter(|it| !it.json.is_empty()).map(parse).collect()
}

impl Client {
    /// A page of the fields that changed after the version `since`.
    ///
    /// It needs no transaction: a field that is changed meanwhile has a later version, and comes with that.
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
        let query = Sql::new(format!(
            "SELECT {} FROM fields AS found WHERE collection = ? AND version > 0 AND version BETWEEN ? AND ?
             ORDER BY version LIMIT {}",
            StoredField::columns(),
            PAGE_FIELDS + MAX_EDITS
        ));
        let query = query.bind(id).bind(since as i64 + 1).bind(access.mark.version as i64);
        let mut fields: Vec<StoredField> = query.fetch(&mut db).await?;
        page.more = cut(&mut fields, |it| it.size);
        load_large(&mut db, id, &mut fields).await?;
        page.more |= cut(&mut fields, |it| weight(it.json.as_bytes()));
        if let Some(last) = fields.last().filter(|_| page.more) {
            let version = last.version as u64;
            // Only drafts have versions with no stamp, and any stamp passes for those.
            page.mark = access.mark_at(&mut db, version).await?.unwrap_or(Mark { version, stamp: 0 });
        }
        page.changes = parsed(fields)?;
        Ok(page)
    }
}
