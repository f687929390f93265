//! Approves, discards and reverts revisions.

use super::{
    Client,
    access::Target,
    base::Base,
    changes::ChangeReader,
    push::REPLY_BYTES,
    revision::{Revisions, name_of},
    verdict::Verdict,
};
use crate::{
    ApiError,
    store::{Db, Sql},
    weight::Budget,
};
use formwork_core::{
    sync::protocol::{ABOUT, Decision, Edit, LIVE, Refusal, RevisedField, RevisionKind, Role, SEEN},
    table::TableColumn,
};
use serde_json::json;
use std::collections::BTreeMap;

/// What the largest mutation brings, and what it may replace.
const MOST_BYTES: usize = 72 << 20;

/// What a decision does.
struct Plan {
    edits: Vec<Edit>,
    kind: RevisionKind,
    /// What the revision that is decided on becomes.
    leaves: RevisionKind,
}

fn makes_record(it: &RevisedField) -> bool {
    it.field == LIVE && it.new == true && it.old == false
}

/// The edits that take back what a revision applied. A record that it made is deleted with its values.
fn reverting(version: u64, changes: Vec<RevisedField>) -> Vec<Edit> {
    let applied: Vec<RevisedField> = changes.into_iter().rev().filter(|it| it.is_applied).collect();
    // For each record that it made, what a deletion has seen: all up to this revision, and its values if they are back.
    let mut made = BTreeMap::new();
    for it in applied.iter().filter(|it| makes_record(it)) {
        made.insert(it.record.clone(), json!({ SEEN: version }));
    }
    let mut edits = Vec::new();
    for it in applied {
        match made.get_mut(&it.record) {
            Some(seen) if seen[&it.field].is_null() => seen[&it.field] = it.new,
            Some(_) => {}
            None => edits.push(taking_back(it)),
        }
    }
    edits.extend(made.into_iter().map(|(record, seen)| Edit::new(&record, LIVE, seen, false.into())));
    edits
}

/// An added column is deleted, and not unmade: others may have filled it since, and it can then be restored.
fn taking_back(it: RevisedField) -> Edit {
    let column = it.field.split_once(' ').map_or("", |(_, id)| id);
    let is_title = it.record == ABOUT && it.field == TableColumn::title_field(column);
    if is_title && TableColumn::is_added(column) && it.old.is_null() {
        return Edit::overwriting(ABOUT, &TableColumn::deleted_field(column), true.into());
    }
    Edit::new(&it.record, &it.field, it.new, it.old)
}

fn approving(decision: Decision, changes: Vec<RevisedField>) -> Vec<Edit> {
    let edit = |it: RevisedField| Edit {
        overwrites: decision == Decision::Overwrite || (it.field == LIVE && it.new == true),
        ..Edit::new(&it.record, &it.field, it.old, it.new)
    };
    changes.into_iter().map(edit).collect()
}

async fn changes_of(db: &mut Db, target: &Target, version: u64) -> Result<Vec<RevisedField>, ApiError> {
    let id = &target.access.id;
    let mut reader = ChangeReader::new(id, Base::new(id, &target.manifest), MOST_BYTES);
    let changes = reader.recorded(db, version as i64, None).await?;
    if !reader.is_whole {
        return Err(ApiError::too_large("Nothing was changed: this revision holds more than 72 MB."));
    }
    Ok(changes)
}

/// Gives `None` if it has been decided so already.
async fn plan(
    db: &mut Db,
    target: &Target,
    version: u64,
    decision: Decision,
) -> Result<Option<Plan>, ApiError> {
    let query =
        sqlx::query_scalar::<_, String>("SELECT kind FROM revisions WHERE collection = $1 AND version = $2");
    let kind = query.bind(&target.access.id).bind(version as i64).fetch_optional(&mut *db).await?;
    let kind: RevisionKind =
        serde_json::from_value(kind.ok_or_else(|| ApiError::not_found("revision"))?.into())?;
    Ok(Some(match (decision, kind) {
        (Decision::Revert, _) => {
            let edits = reverting(version, changes_of(db, target, version).await?);
            if edits.is_empty() {
                return Err(ApiError::conflict(
                    "This revision changed nothing, so there is nothing to revert.",
                ));
            }
            Plan { edits, kind: RevisionKind::Revert, leaves: kind }
        }
        (Decision::Discard, RevisionKind::DiscardedProposal)
        | (Decision::Approve | Decision::Overwrite, RevisionKind::ApprovedProposal) => return Ok(None),
        (Decision::Discard, RevisionKind::Proposal) => {
            Plan { edits: Vec::new(), kind: RevisionKind::Discard, leaves: RevisionKind::DiscardedProposal }
        }
        (_, RevisionKind::Proposal) => Plan {
            edits: approving(decision, changes_of(db, target, version).await?),
            kind: RevisionKind::Approval,
            leaves: RevisionKind::ApprovedProposal,
        },
        _ => {
            return Err(ApiError::conflict(
                "This is not a proposal that waits. Someone may have decided on it already.",
            ));
        }
    }))
}

fn refused(refusal: &Refusal) -> ApiError {
    match refusal {
        Refusal::Invalid { message } => ApiError::invalid(format!("Nothing was changed. {message}")),
        Refusal::Deleted => {
            ApiError::conflict("Nothing was changed: one of its records has been deleted since.")
        }
        _ => ApiError::conflict("Nothing was changed: one of its values has been changed since.")
            .at("decision"),
    }
}

impl Client {
    /// Approves or discards a proposal, or reverts a revision, as a new revision. It is done whole or not at all.
    pub async fn decide(&self, id: &str, version: u64, decision: Decision) -> Result<(), ApiError> {
        let (mut tx, mut target) = self.lock(id, Role::Editor).await?;
        let Some(plan) = plan(&mut tx, &target, version, decision).await? else { return Ok(()) };
        let mut verdicts =
            self.verdicts(&mut tx, &target, &[&plan.edits], &mut Budget::new(REPLY_BYTES)).await?;
        if let Some(refusal) = verdicts.iter().find_map(|it| it.refusal.as_ref()) {
            return Err(refused(refusal));
        }
        if decision == Decision::Revert && !verdicts.iter().any(Verdict::is_recorded) {
            return Ok(());
        }
        let mut revisions = Revisions::new(&mut target, &self.user.email);
        revisions.add(plan.kind, version, &mut verdicts);
        let close = Sql::new("UPDATE revisions SET kind = ? WHERE collection = ? AND version = ?");
        revisions
            .write(&mut tx, vec![close.bind(name_of(plan.leaves)).bind(id).bind(version as i64)])
            .await?;
        tx.commit().await?;
        self.server.note_saved(&target, &verdicts);
        Ok(())
    }
}
