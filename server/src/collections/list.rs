//! The collections that a user may read.

use super::{Client, access::mark};
use crate::{ApiError, store::Db};
use formwork_core::sync::protocol::{Listing, Published, Role};
use std::collections::HashSet;

/// A listing is one reply, so it is bounded where an account gains a collection.
const MAX_LISTING_BYTES: i64 = 16 << 20;
/// What a listing has for each collection beside its manifest.
const ENTRY_BYTES: i64 = 300;

struct Entry {
    id: String,
    /// `None` for a membership that has ended.
    role: Option<Role>,
    manifest: String,
    version: i64,
    stamp: i64,
}

/// Call it after adding a membership, and before the commit.
pub(super) async fn check_length(db: &mut Db, account: &str) -> Result<(), ApiError> {
    let query = sqlx::query_scalar::<_, i64>(
        "SELECT CAST(COALESCE(SUM($2 + (SELECT octet_length(manifest) FROM collections WHERE id = collection)), 0) AS BIGINT)
         FROM members WHERE account = $1 AND role <> ''",
    );
    if query.bind(account).bind(ENTRY_BYTES).fetch_one(db).await? <= MAX_LISTING_BYTES {
        return Ok(());
    }
    Err(ApiError::too_large(
        "The names and column titles of one account's tables may take 16 MB together. Delete or leave some first.",
    ))
}

impl Client {
    /// `manifest` is the expression to read as each one's manifest.
    async fn entries(&self, manifest: &str) -> Result<Vec<Entry>, ApiError> {
        let mut statement = format!(
            "SELECT collection, role, COALESCE({manifest}, ''), COALESCE(version, -1), COALESCE(stamp, 0), 1
             FROM members LEFT JOIN collections ON collection = id AND (role <> '' OR $2 = 1)
             WHERE account = $1"
        );
        let has_hook = self.server.0.settings.permissions.is_some();
        if has_hook {
            statement += &format!(
                " UNION ALL SELECT id, '', {manifest}, version, stamp, 0 FROM collections
                  WHERE id NOT LIKE '~%' AND id NOT IN (SELECT collection FROM members WHERE account = $1)"
            );
        }
        let query =
            sqlx::query_as(sqlx::AssertSqlSafe(statement)).bind(&self.user.id).bind(i64::from(has_hook));
        let rows: Vec<(String, String, String, i64, i64, i64)> =
            query.fetch_all(&self.store().readers).await?;
        let mut entries = Vec::new();
        for (id, role, manifest, version, stamp, is_member) in rows {
            let role = self.role(&id, &role).filter(|_| version >= 0);
            if role.is_some() || is_member == 1 {
                entries.push(Entry { id, role, manifest, version, stamp });
            }
        }
        Ok(entries)
    }

    /// The collections that the user may read.
    pub async fn list(&self) -> Result<Listing, ApiError> {
        let mut listing =
            Listing { epoch: self.store().epoch.clone(), collections: Vec::new(), ended: Vec::new() };
        for Entry { id, role, manifest, version, stamp } in self.entries("manifest").await? {
            match role {
                Some(role) => listing.collections.push(Published {
                    id,
                    manifest: serde_json::from_str(&manifest)?,
                    mark: mark(version, stamp),
                    role,
                }),
                None => listing.ended.push(id),
            }
        }
        listing.collections.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(listing)
    }

    /// Their ids alone.
    pub(crate) async fn readable(&self) -> Result<HashSet<String>, ApiError> {
        let entries = self.entries("''").await?;
        Ok(entries.into_iter().filter(|it| it.role.is_some()).map(|it| it.id).collect())
    }
}
