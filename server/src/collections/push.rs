//! Mutations, each applied once.

use super::{
    Access, Client, check_id,
    judge::{Judged, invalid},
};
use crate::{ApiError, store::Db};
use formwork_core::sync::protocol::{
    MAX_EDITS, MAX_MUTATIONS, Mutation, Outcome, Push, Pushed, Refused, RevisionKind, Role,
};

impl Client {
    /// Applies mutations in one transaction. A contributor's become proposals, and a viewer's are refused.
    pub async fn push(&self, id: &str, push: &Push) -> Result<Pushed, ApiError> {
        check_id("client", &push.client)?;
        if push.mutations.len() > MAX_MUTATIONS || push.mutations.iter().any(|it| it.edits.len() > MAX_EDITS)
        {
            return Err(ApiError::too_large(format!(
                "A push may hold {MAX_MUTATIONS} mutations of {MAX_EDITS} edits each. Send fewer at once."
            )));
        }
        let (mut tx, mut access) = self.lock(id, Role::Viewer).await?;
        access.check_seen(&mut tx, push.seen).await?;
        let mut outcomes = Vec::new();
        for mutation in &push.mutations {
            outcomes.push(self.apply_once(&mut tx, &mut access, &push.client, mutation).await?);
        }
        tx.commit().await?;
        // Also for a retry, whose first try may have died between its commit and its hint.
        if access.role > Role::Viewer {
            self.server.0.hub.moved(id);
        }
        Ok(Pushed { outcomes })
    }

    /// The answer commits with the effect, so a retry finds it and does nothing, whatever the role is by then.
    async fn apply_once(
        &self,
        db: &mut Db,
        access: &mut Access,
        client: &str,
        mutation: &Mutation,
    ) -> Result<Outcome, ApiError> {
        let (account, number) = (&self.user.id, mutation.number as i64);
        let earlier = sqlx::query_scalar::<_, String>(
            "SELECT outcome FROM mutations WHERE collection = $1 AND account = $2 AND client = $3 AND number = $4",
        );
        if let Some(outcome) =
            earlier.bind(&access.id).bind(account).bind(client).bind(number).fetch_optional(&mut *db).await?
        {
            return Ok(serde_json::from_str(&outcome)?);
        }
        let outcome = self.apply(db, access, mutation).await?;
        let keep = sqlx::query("INSERT INTO mutations VALUES ($1, $2, $3, $4, $5)")
            .bind(&access.id)
            .bind(account)
            .bind(client)
            .bind(number);
        keep.bind(serde_json::to_string(&outcome)?).execute(db).await?;
        Ok(outcome)
    }

    async fn apply(
        &self,
        db: &mut Db,
        access: &mut Access,
        Mutation { number, edits }: &Mutation,
    ) -> Result<Outcome, ApiError> {
        let (judged, kind) = match access.role {
            Role::Viewer => (
                edits.iter().map(|edit| Judged::refused(edit, invalid("You may only view this."))).collect(),
                None,
            ),
            Role::Contributor => (edits.iter().map(Judged::proposed).collect(), Some(RevisionKind::Proposal)),
            Role::Editor | Role::Owner => (self.judge(db, access, edits).await?, Some(RevisionKind::Save)),
        };
        if let Some(kind) = kind.filter(|_| judged.iter().any(Judged::is_recorded)) {
            self.revise(db, access, kind, 0, &judged).await?;
        }
        let refused = judged
            .into_iter()
            .enumerate()
            .filter_map(|(place, it)| Some(Refused { place, refusal: it.refusal? }))
            .collect();
        Ok(Outcome {
            number: *number,
            mark: access.mark,
            is_proposed: access.role == Role::Contributor,
            refused,
        })
    }
}
