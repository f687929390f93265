//! What a user may do with a collection.

use super::stamps;
use crate::{
    ApiError, Server,
    store::{Db, Sql, Store, Transaction},
};
use axum::http::StatusCode;
use formwork_core::sync::protocol::{
    MAX_ID_BYTES, Manifest, Mark, Role, User, is_id, is_scratch, private_parts,
};
use sqlx::{Row, any::AnyRow};

/// The collections of a [`Server`], as one user. Its methods are the routes' own, with the same checks.
#[derive(Clone)]
pub struct Client {
    pub(crate) server: Server,
    pub(crate) user: User,
}

/// A collection that a user may read.
pub(super) struct Access {
    pub id: String,
    pub role: Role,
    pub mark: Mark,
    pub rows: u64,
    pub proposals: i64,
}

/// A collection under its lock, with all that a write needs to know.
pub(super) struct Target {
    pub access: Access,
    pub manifest: Manifest,
    pub rules: String,
    pub payer: String,
    /// The payer's limit in bytes.
    pub quota: Option<u64>,
}

pub(super) fn mark(version: i64, stamp: i64) -> Mark {
    Mark { version: version as u64, stamp: stamp as u64 }
}

pub(super) fn check_id(what: &str, id: &str) -> Result<(), ApiError> {
    if is_id(id) {
        return Ok(());
    }
    Err(ApiError::invalid(format!(
        "The id of a {what} must have 1 to {MAX_ID_BYTES} bytes, and no control character."
    )))
}

impl Access {
    pub fn needs(self, least: Role) -> Result<Self, ApiError> {
        if self.role >= least {
            return Ok(self);
        }
        Err(ApiError::forbidden(format!(
            "This needs the role of {}, and you are a {}.",
            least.name(),
            self.role.name()
        )))
    }

    pub async fn mark_at(&self, db: &mut Db, version: u64) -> sqlx::Result<Option<Mark>> {
        if version >= self.mark.version {
            return Ok(Some(self.mark).filter(|latest| latest.version == version));
        }
        let stamp = stamps::of(db, &self.id, version as i64).await?;
        Ok(stamp.map(|stamp| mark(version as i64, stamp)))
    }

    /// A database that was rolled back may pass a client's version again, but never with its stamp.
    pub async fn check_seen(&self, db: &mut Db, seen: Option<Mark>) -> Result<(), ApiError> {
        let Some(seen) = seen else { return Ok(()) };
        let is_held = match self.mark_at(db, seen.version).await? {
            Some(held) => held == seen,
            // Drafts keep only their latest stamps.
            None => is_scratch(&self.id) && seen.version < self.mark.version,
        };
        if is_held {
            return Ok(());
        }
        Err(ApiError::new(
            StatusCode::PRECONDITION_FAILED,
            "This collection's history does not hold the revision that you have seen.",
        ))
    }
}

const ACCESS: &str = "COALESCE(role, ''), version, stamp, row_count, proposals";
const WITH_MEMBER: &str = "collections LEFT JOIN members ON collection = id AND account = ? WHERE id = ?";

impl Client {
    pub(super) fn store(&self) -> &Store {
        &self.server.0.store
    }

    pub(super) fn role(&self, id: &str, as_member: &str) -> Option<Role> {
        match &self.server.0.settings.permissions {
            Some(decide) if private_parts(id).is_none() => decide(&self.user, id, Role::named(as_member)),
            _ => Role::named(as_member),
        }
    }

    /// To one who may not read it, a collection does not exist. The row has the columns of [`ACCESS`], and then `more`.
    async fn find(&self, db: &mut Db, id: &str, more: Sql) -> Result<(Access, AnyRow), ApiError> {
        check_id("collection", id)?;
        let missing = || ApiError::not_found("collection");
        let query = more.between(&format!("SELECT {ACCESS}"), &format!(" FROM {WITH_MEMBER}"));
        let query = query.bind(&self.user.id).bind(id);
        let row = query.rows(db, 1).await?.pop().ok_or_else(missing)?;
        let access = Access {
            id: id.into(),
            role: self.role(id, &row.try_get::<String, _>(0)?).ok_or_else(missing)?,
            mark: mark(row.try_get("version")?, row.try_get("stamp")?),
            rows: row.try_get::<i64, _>("row_count")? as u64,
            proposals: row.try_get("proposals")?,
        };
        Ok((access, row))
    }

    pub(super) async fn access(&self, db: &mut Db, id: &str) -> Result<Access, ApiError> {
        Ok(self.find(db, id, Sql::new("")).await?.0)
    }

    pub(super) async fn read(
        &self,
        id: &str,
    ) -> Result<(sqlx::pool::PoolConnection<sqlx::Any>, Access), ApiError> {
        let mut db = self.store().readers.acquire().await?;
        let access = self.access(&mut db, id).await?;
        Ok((db, access))
    }

    /// The role is read under the lock, so no write follows a member's removal.
    pub(super) async fn lock(&self, id: &str, least: Role) -> Result<(Transaction, Target), ApiError> {
        check_id("collection", id)?;
        let mut tx = self.store().begin_locked(id).await?;
        let (target, _) = self.target(&mut tx, id, least, Sql::new("1 = 0")).await?;
        Ok((tx, target))
    }

    /// Call it under the lock. It also says whether a condition holds, which saves a round trip.
    pub(super) async fn target(
        &self,
        db: &mut Db,
        id: &str,
        least: Role,
        condition: Sql,
    ) -> Result<(Target, bool), ApiError> {
        const MORE: &str = ", manifest, rules, payer, COALESCE((SELECT quota FROM accounts WHERE accounts.id = payer), -1) AS quota";
        let more = condition.between(&format!("{MORE}, CASE WHEN "), " THEN 1 ELSE 0 END AS holds");
        let (access, row) = self.find(db, id, more).await?;
        let target = Target {
            access: access.needs(least)?,
            manifest: serde_json::from_str(&row.try_get::<String, _>("manifest")?)?,
            rules: row.try_get("rules")?,
            payer: row.try_get("payer")?,
            quota: self.server.quota_in_force(row.try_get("quota")?),
        };
        Ok((target, row.try_get::<i64, _>("holds")? == 1))
    }

    /// Refuses one who has less than a role.
    pub(crate) async fn require(&self, id: &str, least: Role) -> Result<(), ApiError> {
        self.read(id).await?.1.needs(least).map(drop)
    }
}
