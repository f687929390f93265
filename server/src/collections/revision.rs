//! Writes a revision. This is the only place that changes the overlay.

use super::{
    Access, Client,
    judge::{Fate, Judged},
    mark,
};
use crate::{
    ApiError,
    store::{Db, now},
};
use formwork_core::sync::protocol::{ABOUT, RULES, RevisionKind, is_scratch};
use serde_json::Value;

pub(super) fn name_of(kind: RevisionKind) -> String {
    serde_json::to_value(kind).ok().and_then(|name| name.as_str().map(String::from)).unwrap_or_default()
}

impl Client {
    pub(super) async fn revise(
        &self,
        db: &mut Db,
        access: &mut Access,
        kind: RevisionKind,
        target: u64,
        judged: &[Judged<'_>],
    ) -> Result<(), ApiError> {
        let (id, version, stamp) = (&access.id, access.mark.version as i64 + 1, now());
        for (place, Judged { edit, old, fate, .. }) in
            judged.iter().enumerate().filter(|(_, it)| it.is_recorded())
        {
            let value = edit.value.to_string();
            if *fate == Fate::Applied {
                let write = sqlx::query(
                    "INSERT INTO fields VALUES ($1, $2, $3, $4, $5) ON CONFLICT (collection, record, field) DO UPDATE SET value = $4, version = $5",
                );
                write
                    .bind(id)
                    .bind(&edit.record)
                    .bind(&edit.field)
                    .bind(&value)
                    .bind(version)
                    .execute(&mut *db)
                    .await?;
                if edit.record == ABOUT && edit.field == RULES {
                    access.rules = value.clone();
                }
            }
            if !is_scratch(id) {
                let note = sqlx::query("INSERT INTO changes VALUES ($1, $2, $3, $4, $5, $6, $7, $8)")
                    .bind(id)
                    .bind(version)
                    .bind(place as i64);
                let old = old.as_ref().map(Value::to_string).unwrap_or_default();
                note.bind(&edit.record)
                    .bind(&edit.field)
                    .bind(old)
                    .bind(value)
                    .bind(fate.name())
                    .execute(&mut *db)
                    .await?;
            }
        }
        let insert = sqlx::query("INSERT INTO revisions VALUES ($1, $2, $3, $4, $5, $6)")
            .bind(id)
            .bind(version)
            .bind(stamp);
        insert.bind(&self.user.email).bind(name_of(kind)).bind(target as i64).execute(&mut *db).await?;
        access.proposals += i64::from(kind == RevisionKind::Proposal)
            - i64::from(matches!(kind, RevisionKind::Approval | RevisionKind::Discard));
        let advance = sqlx::query(
            "UPDATE collections SET version = $2, stamp = $3, proposals = $4, rules = $5 WHERE id = $1",
        );
        advance
            .bind(id)
            .bind(version)
            .bind(stamp)
            .bind(access.proposals)
            .bind(&access.rules)
            .execute(db)
            .await?;
        access.mark = mark(version, stamp);
        Ok(())
    }
}
