//! Reads revisions, and approves, discards and reverts them.

use super::{
    Access, Client,
    base::Base,
    check_id,
    judge::{Fate, overlay},
    revision::name_of,
};
use crate::{ApiError, store::Db};
use formwork_core::sync::protocol::{
    Decision, Edit, History, HistoryQuery, LIVE, Refusal, RevisedField, Revision, RevisionKind, Role,
    base_row,
};
use serde_json::Value;

/// A page ends at this many revisions, or after the revision that passes this many fields.
const PAGE_REVISIONS: i64 = 50;
const PAGE_FIELDS: usize = 2_000;

/// A revision's fields, with the base's value wherever that was the old one.
async fn changes(
    db: &mut Db,
    access: &Access,
    base: &mut Base,
    version: i64,
    record: Option<&str>,
) -> Result<Vec<RevisedField>, ApiError> {
    let query = sqlx::query_as(
        "SELECT record, field, old_value, new_value, fate FROM changes WHERE collection = $1 AND version = $2 AND ($3 = '' OR record = $3) ORDER BY place",
    );
    let rows: Vec<(String, String, String, String, String)> =
        query.bind(&access.id).bind(version).bind(record.unwrap_or_default()).fetch_all(&mut *db).await?;
    let mut changes = Vec::new();
    for (record, field, old, new, fate) in rows {
        let old = if old.is_empty() {
            base_value(db, access, base, &record, &field).await?
        } else {
            serde_json::from_str(&old)?
        };
        changes.push(RevisedField {
            record,
            field,
            old,
            new: serde_json::from_str(&new)?,
            is_applied: fate == Fate::Applied.name(),
        });
    }
    Ok(changes)
}

async fn base_value(
    db: &mut Db,
    access: &Access,
    base: &mut Base,
    record: &str,
    field: &str,
) -> Result<Value, ApiError> {
    Ok(match field {
        LIVE => base_row(record, access.rows).is_some().into(),
        _ => base.fields(db, &access.id, record).await?.remove(field).unwrap_or_default(),
    })
}

/// The edits that take back what a revision applied. A record that it made is deleted with its values.
fn reverting(changes: Vec<RevisedField>) -> Vec<Edit> {
    let applied = || changes.iter().rev().filter(|it| it.is_applied);
    let is_made = |it: &RevisedField| it.field == LIVE && it.new == true && it.old == false;
    let made: std::collections::BTreeSet<&String> =
        applied().filter(|it| is_made(it)).map(|it| &it.record).collect();
    let edit = |it: &RevisedField| match is_made(it) {
        true => {
            let seen = changes.iter().filter(|other| other.is_applied && other.record == it.record);
            Edit::new(
                &it.record,
                LIVE,
                seen.map(|other| (other.field.clone(), other.new.clone())).collect(),
                false.into(),
            )
        }
        false => Edit::new(&it.record, &it.field, it.new.clone(), it.old.clone()),
    };
    applied().filter(|it| is_made(it) || !made.contains(&it.record)).map(edit).collect()
}

impl Client {
    /// A page of revisions, newest first.
    pub async fn history(&self, id: &str, query: &HistoryQuery) -> Result<History, ApiError> {
        query.record.iter().try_for_each(|record| check_id("record", record))?;
        let (mut db, access) = self.read(id).await?;
        let statement = format!(
            "SELECT version, stamp, author, kind, target FROM revisions WHERE collection = $1 AND version < $2 {} AND {} ORDER BY version DESC LIMIT $4",
            if query.proposals { "AND kind = 'proposal'" } else { "" },
            if query.record.is_some() {
                "version IN (SELECT version FROM changes WHERE collection = $1 AND record = $3)"
            } else {
                "$3 = ''"
            },
        );
        let (before, record) =
            (query.before.and_then(|it| it.try_into().ok()).unwrap_or(i64::MAX), query.record.as_deref());
        let rows = sqlx::query_as(sqlx::AssertSqlSafe(statement))
            .bind(id)
            .bind(before)
            .bind(record.unwrap_or_default())
            .bind(PAGE_REVISIONS);
        let rows: Vec<(i64, i64, String, String, i64)> = rows.fetch_all(&mut *db).await?;
        let (mut revisions, mut base, mut fields) = (Vec::new(), Base::default(), 0);
        for (version, stamp, author, kind, target) in rows {
            let (kind, mut changes) = (
                serde_json::from_value(kind.into())?,
                changes(&mut db, &access, &mut base, version, record).await?,
            );
            // An editor must see what an approval would replace, and not what the author says is there.
            for it in changes.iter_mut().filter(|_| kind == RevisionKind::Proposal) {
                it.old = match overlay(&mut db, id, &it.record, Some(&it.field)).await?.remove(&it.field) {
                    Some(now) => now,
                    None => base_value(&mut db, &access, &mut base, &it.record, &it.field).await?,
                };
            }
            fields += changes.len();
            revisions.push(Revision {
                version: version as u64,
                time: stamp as u64 / 1000,
                author,
                kind,
                of: (target > 0).then_some(target as u64),
                changes,
            });
            if fields >= PAGE_FIELDS {
                break;
            }
        }
        Ok(History { revisions })
    }

    /// Approves or discards a proposal, or reverts a revision, as a new revision. It is done whole or not at all.
    pub async fn decide(&self, id: &str, version: u64, decision: Decision) -> Result<(), ApiError> {
        let (mut tx, mut access) = self.lock(id, Role::Editor).await?;
        let kind = sqlx::query_scalar::<_, String>(
            "SELECT kind FROM revisions WHERE collection = $1 AND version = $2",
        )
        .bind(id)
        .bind(version as i64);
        let kind: RevisionKind = serde_json::from_value(
            kind.fetch_optional(&mut *tx).await?.ok_or_else(|| ApiError::not_found("revision"))?.into(),
        )?;
        let changes = changes(&mut tx, &access, &mut Base::default(), version as i64, None).await?;
        let proposed = |it: RevisedField| Edit {
            overwrites: decision == Decision::Overwrite || (it.field == LIVE && it.new == true),
            ..Edit::new(&it.record, &it.field, it.old, it.new)
        };
        let (mut edits, new_kind, becomes) = match (decision, kind) {
            (Decision::Revert, _) if changes.iter().any(|it| it.is_applied) => {
                (reverting(changes), RevisionKind::Revert, kind)
            }
            (Decision::Revert, _) => {
                return Err(ApiError::conflict(
                    "This revision changed nothing, so there is nothing to revert.",
                ));
            }
            (Decision::Discard, RevisionKind::DiscardedProposal)
            | (Decision::Approve | Decision::Overwrite, RevisionKind::ApprovedProposal) => return Ok(()),
            (Decision::Discard, RevisionKind::Proposal) => {
                (Vec::new(), RevisionKind::Discard, RevisionKind::DiscardedProposal)
            }
            (_, RevisionKind::Proposal) => (
                changes.into_iter().map(proposed).collect(),
                RevisionKind::Approval,
                RevisionKind::ApprovedProposal,
            ),
            _ => {
                return Err(ApiError::conflict(
                    "This is not a proposal that waits. Someone may have decided on it already.",
                ));
            }
        };
        // A record that the revision brought back has older fields, which are no change since.
        for edit in edits.iter_mut().filter(|edit| decision == Decision::Revert && edit.deletes()) {
            let older = sqlx::query_as::<_, (String, String)>(
                "SELECT field, value FROM fields WHERE collection = $1 AND record = $2 AND version < $3",
            );
            for (field, value) in
                older.bind(id).bind(&edit.record).bind(version as i64).fetch_all(&mut *tx).await?
            {
                let value = serde_json::from_str(&value)?;
                edit.was.as_object_mut().map(|seen| seen.insert(field, value));
            }
        }
        let judged = self.judge(&mut tx, &access, &edits).await?;
        match judged.iter().find_map(|it| it.refusal.as_ref()) {
            Some(Refusal::Invalid { message }) => {
                return Err(ApiError::invalid(format!("Nothing was changed. {message}")));
            }
            Some(Refusal::Deleted) => {
                return Err(ApiError::conflict(
                    "Nothing was changed: one of its records has been deleted since.",
                ));
            }
            Some(_) => {
                return Err(ApiError::conflict(
                    "Nothing was changed: one of its values has been changed since.",
                )
                .at("decision"));
            }
            None if decision == Decision::Revert && !judged.iter().any(|it| it.is_recorded()) => {
                return Ok(());
            }
            None => self.revise(&mut tx, &mut access, new_kind, version, &judged).await?,
        }
        let close = sqlx::query("UPDATE revisions SET kind = $3 WHERE collection = $1 AND version = $2");
        close.bind(id).bind(version as i64).bind(name_of(becomes)).execute(&mut *tx).await?;
        tx.commit().await?;
        self.server.0.hub.moved(id);
        Ok(())
    }
}
