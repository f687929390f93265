//! Collections, as one user may see and change them.
//!
//! Every method starts at [`Client::access`], which is the one place that knows a user's role.

mod base;
mod history;
mod judge;
mod members;
mod pull;
mod push;
mod revision;
mod table;

use crate::{
    ApiError, Server,
    store::{Db, Store, Transaction},
};
use axum::http::StatusCode;
use formwork_core::sync::protocol::{
    Listing, MAX_ID_BYTES, Mark, Published, Role, User, is_id, private_parts,
};

/// The collections of a [`Server`], as one user. Its methods are the routes' own, with the same checks.
#[derive(Clone)]
pub struct Client {
    pub(crate) server: Server,
    pub(crate) user: User,
}

/// A collection that a user may read.
struct Access {
    id: String,
    role: Role,
    mark: Mark,
    rows: u64,
    proposals: i64,
    rules: String,
}

fn mark(version: i64, stamp: i64) -> Mark {
    Mark { version: version as u64, stamp: stamp as u64 }
}

fn check_id(what: &str, id: &str) -> Result<(), ApiError> {
    let refusal = || {
        ApiError::invalid(format!(
            "The id of a {what} must have 1 to {MAX_ID_BYTES} bytes, and no control character."
        ))
    };
    is_id(id).then_some(()).ok_or_else(refusal)
}

impl Access {
    fn needs(self, least: Role) -> Result<Self, ApiError> {
        match self.role >= least {
            true => Ok(self),
            false => Err(ApiError::forbidden(format!(
                "This needs the role of {}, and you are a {}.",
                least.name(),
                self.role.name()
            ))),
        }
    }

    async fn mark_at(&self, db: &mut Db, version: u64) -> sqlx::Result<Option<Mark>> {
        if version >= self.mark.version {
            return Ok(Some(self.mark).filter(|latest| latest.version == version));
        }
        let query = sqlx::query_scalar("SELECT stamp FROM revisions WHERE collection = $1 AND version = $2");
        Ok(query
            .bind(&self.id)
            .bind(version as i64)
            .fetch_optional(db)
            .await?
            .map(|stamp| mark(version as i64, stamp)))
    }

    /// A database that was rolled back may pass a client's version again, but never with its stamp.
    async fn check_seen(&self, db: &mut Db, seen: Option<Mark>) -> Result<(), ApiError> {
        match seen {
            Some(seen) if self.mark_at(db, seen.version).await? != Some(seen) => Err(ApiError::new(
                StatusCode::PRECONDITION_FAILED,
                "This collection's history does not hold the revision that you have seen.",
            )),
            _ => Ok(()),
        }
    }
}

impl Client {
    fn store(&self) -> &Store {
        &self.server.0.store
    }

    fn role(&self, id: &str, as_member: &str) -> Option<Role> {
        match &self.server.0.settings.permissions {
            Some(decide) if private_parts(id).is_none() => decide(&self.user, id, Role::named(as_member)),
            _ => Role::named(as_member),
        }
    }

    /// To one who may not read it, a collection does not exist.
    async fn access(&self, db: &mut Db, id: &str) -> Result<Access, ApiError> {
        check_id("collection", id)?;
        let query = sqlx::query_as::<_, (String, i64, i64, i64, i64, String)>(
            "SELECT COALESCE(role, ''), version, stamp, row_count, proposals, rules
             FROM collections LEFT JOIN members ON collection = id AND account = $2 WHERE id = $1",
        );
        let found = query.bind(id).bind(&self.user.id).fetch_optional(db).await?.and_then(
            |(role, version, stamp, rows, proposals, rules)| {
                Some(Access {
                    id: id.into(),
                    role: self.role(id, &role)?,
                    mark: mark(version, stamp),
                    rows: rows as u64,
                    proposals,
                    rules,
                })
            },
        );
        found.ok_or_else(|| ApiError::not_found("collection"))
    }

    async fn read(&self, id: &str) -> Result<(sqlx::pool::PoolConnection<sqlx::Any>, Access), ApiError> {
        let mut db = self.store().readers.acquire().await?;
        let access = self.access(&mut db, id).await?;
        Ok((db, access))
    }

    /// The role is read under the lock, so no write follows a member's removal.
    async fn lock(&self, id: &str, least: Role) -> Result<(Transaction, Access), ApiError> {
        check_id("collection", id)?;
        let mut tx = self.store().begin_locked(id).await?;
        let access = self.access(&mut tx, id).await?.needs(least)?;
        Ok((tx, access))
    }

    /// Refuses one who has less than a role, before their request's body is read.
    pub(crate) async fn require(&self, id: &str, least: Role) -> Result<(), ApiError> {
        self.read(id).await?.1.needs(least).map(drop)
    }

    /// The collections that the user may read.
    pub async fn list(&self) -> Result<Listing, ApiError> {
        const OWN: &str =
            "SELECT collection, role, COALESCE(manifest, ''), COALESCE(version, 0), COALESCE(stamp, 0)
             FROM members LEFT JOIN collections ON collection = id WHERE account = $1";
        const OTHERS: &str = "SELECT id, '', manifest, version, stamp FROM collections
             WHERE id NOT LIKE '~%' AND id NOT IN (SELECT collection FROM members WHERE account = $1)";
        let mut listing =
            Listing { epoch: self.store().epoch.clone(), collections: Vec::new(), ended: Vec::new() };
        for statement in [OWN].into_iter().chain(self.server.0.settings.permissions.as_ref().map(|_| OTHERS))
        {
            let rows: Vec<(String, String, String, i64, i64)> =
                sqlx::query_as(statement).bind(&self.user.id).fetch_all(&self.store().readers).await?;
            for (id, role, manifest, version, stamp) in rows {
                match self.role(&id, &role).filter(|_| !manifest.is_empty()) {
                    Some(role) => listing.collections.push(Published {
                        id,
                        manifest: serde_json::from_str(&manifest)?,
                        mark: mark(version, stamp),
                        role,
                    }),
                    None => listing.ended.extend((statement == OWN).then_some(id)),
                }
            }
        }
        listing.collections.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(listing)
    }
}
