//! Reads revisions.

use super::{
    Client,
    access::check_id,
    base::{Base, manifest_of},
    changes::ChangeReader,
};
use crate::{ApiError, store::Sql};
use formwork_core::sync::protocol::{History, HistoryQuery, Revision, RevisionKind};

/// A page ends at this many revisions, or after the revision that passes this many fields or bytes.
const PAGE_REVISIONS: i64 = 50;
const PAGE_FIELDS: usize = 2_000;
const PAGE_BYTES: usize = 2 << 20;
/// Enough for the rest of a page, and then the largest value with the one that it replaced.
const MOST_BYTES: usize = 20 << 20;

fn revisions_query(id: &str, query: &HistoryQuery) -> Sql {
    let before = query.before.and_then(|it| it.try_into().ok()).unwrap_or(i64::MAX);
    let of_kind = if query.proposals { "AND kind = 'proposal'" } else { "" };
    let of_record = match query.record {
        Some(_) => {
            "AND version IN (SELECT version FROM changes WHERE collection = ? AND record = ? AND place >= 0)"
        }
        None => "",
    };
    let sql = Sql::new(format!(
        "SELECT version, stamp, author, kind, target FROM revisions WHERE collection = ? AND version < ? {of_kind} {of_record}
         ORDER BY version DESC LIMIT {PAGE_REVISIONS}"
    ));
    let sql = sql.bind(id).bind(before);
    match &query.record {
        Some(record) => sql.bind(id).bind(record),
        None => sql,
    }
}

impl Client {
    /// A page of revisions, newest first. Past 20 MB, a note of a value's size stands for the value.
    pub async fn history(&self, id: &str, query: &HistoryQuery) -> Result<History, ApiError> {
        let record = query.record.as_deref();
        if let Some(record) = record {
            check_id("record", record)?;
        }
        let mut db = self.store().begin_reading().await?;
        self.access(&mut db, id).await?;
        let manifest = manifest_of(&mut db, id).await?.unwrap_or_default();
        let rows: Vec<(i64, i64, String, String, i64)> = revisions_query(id, query).fetch(&mut db).await?;

        let mut reader = ChangeReader::new(id, Base::new(id, &manifest), MOST_BYTES);
        let mut revisions = Vec::new();
        let mut fields = 0;
        for (version, stamp, author, kind, target) in rows {
            let kind = serde_json::from_value(kind.into())?;
            // An editor must see what an approval would replace, and not what the author says is there.
            let changes = if kind == RevisionKind::Proposal {
                reader.against_present(&mut db, version, record).await?
            } else {
                reader.recorded(&mut db, version, record).await?
            };
            fields += changes.len();
            let of = (target > 0).then_some(target as u64);
            revisions.push(Revision {
                version: version as u64,
                time: stamp as u64 / 1000,
                author,
                kind,
                of,
                changes,
            });
            if fields >= PAGE_FIELDS || reader.given >= PAGE_BYTES || !reader.is_whole {
                break;
            }
        }
        Ok(History { revisions })
    }
}
