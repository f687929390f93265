//! The changed fields over a base: push and pull.

use super::{Store, check_id};
use crate::problem::Problem;
use axum::http::StatusCode;
use formwork_core::sync::protocol::{
    Changed, Edit, MAX_BODY_BYTES, MAX_EDITS, MAX_MUTATIONS, Mutation, Outcome, Pulled, Push, Pushed, Refusal,
};
use futures::TryStreamExt;
use sqlx::SqliteConnection;

/// A page ends at the first border between versions after this many fields.
const PAGE_FIELDS: usize = 2_000;

impl Store {
    pub async fn push(&self, push: &Push) -> Result<Pushed, Problem> {
        check_id("client", &push.client).map_err(Problem::invalid)?;
        if push.mutations.len() > MAX_MUTATIONS || push.mutations.iter().any(|it| it.edits.len() > MAX_EDITS)
        {
            let detail = format!(
                "A push may hold {MAX_MUTATIONS} mutations of {MAX_EDITS} edits each. Send fewer at once."
            );
            return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail));
        }
        if push.epoch != self.epoch {
            return Err(Problem::new(
                StatusCode::CONFLICT,
                "These edits are meant for another database. List the collections again.",
            ));
        }
        let mut tx = self.begin().await?;
        let mut outcomes = Vec::new();
        for mutation in &push.mutations {
            outcomes.push(apply_once(&mut tx, &push.client, mutation).await?);
        }
        tx.commit().await?;
        Ok(Pushed { outcomes })
    }

    pub async fn pull(&self, id: &str, since: u64) -> Result<Pulled, Problem> {
        // One snapshot, so that the version and the fields agree.
        let mut tx = self.readers.begin().await?;
        let version = version_of(&mut tx, id).await?.ok_or_else(|| Problem::not_found("collection"))?;
        let mut page = Pulled { epoch: self.epoch.clone(), version, more: false, changes: Vec::new() };
        let mut rows = sqlx::query_as::<_, (String, String, String, i64)>(
            "SELECT record, field, value, version FROM fields WHERE collection = $1 AND version > $2 ORDER BY version",
        )
        .bind(id)
        .bind(since.min(version) as i64)
        .fetch(&mut *tx);
        let mut bytes = 0;
        while let Some((record, field, value, version)) = rows.try_next().await? {
            let is_full = page.changes.len() >= PAGE_FIELDS || bytes >= MAX_BODY_BYTES / 4;
            if let Some(last) = page.changes.last().filter(|last| is_full && last.version < version as u64) {
                (page.version, page.more) = (last.version, true);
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
        Ok(page)
    }
}

async fn version_of(db: &mut SqliteConnection, collection: &str) -> sqlx::Result<Option<u64>> {
    let query = sqlx::query_scalar::<_, i64>("SELECT version FROM collections WHERE id = $1");
    Ok(query.bind(collection).fetch_optional(db).await?.map(|version| version as u64))
}

/// The mutation's record commits with its effect, so a retry finds it and does nothing.
async fn apply_once(
    db: &mut SqliteConnection,
    client: &str,
    mutation: &Mutation,
) -> Result<Outcome, Problem> {
    let earlier: Option<String> =
        sqlx::query_scalar("SELECT outcome FROM mutations WHERE client = $1 AND number = $2")
            .bind(client)
            .bind(mutation.number as i64)
            .fetch_optional(&mut *db)
            .await?;
    if let Some(outcome) = earlier {
        return Ok(serde_json::from_str(&outcome)?);
    }
    let outcome = apply(db, mutation).await?;
    sqlx::query("INSERT INTO mutations VALUES ($1, $2, $3, $4, $5)")
        .bind(client)
        .bind(mutation.number as i64)
        .bind(&mutation.collection)
        .bind(serde_json::to_string(&mutation.edits)?)
        .bind(serde_json::to_string(&outcome)?)
        .execute(db)
        .await?;
    Ok(outcome)
}

async fn apply(db: &mut SqliteConnection, mutation: &Mutation) -> Result<Outcome, Problem> {
    let Mutation { number, collection, edits } = mutation;
    let Some(mut version) = version_of(db, collection).await? else {
        let refuse = |place| (place, Refusal::Invalid { message: "There is no such collection.".into() });
        return Ok(Outcome { number: *number, version: 0, refused: (0..edits.len()).map(refuse).collect() });
    };
    let mut refused = Vec::new();
    for (place, edit) in edits.iter().enumerate() {
        refused.extend(write(db, collection, edit, version + 1).await?.map(|refusal| (place, refusal)));
    }
    if refused.len() < edits.len() {
        version += 1;
        sqlx::query("UPDATE collections SET version = $2 WHERE id = $1")
            .bind(collection)
            .bind(version as i64)
            .execute(db)
            .await?;
    }
    Ok(Outcome { number: *number, version, refused })
}

async fn write(
    db: &mut SqliteConnection,
    collection: &str,
    edit: &Edit,
    version: u64,
) -> Result<Option<Refusal>, Problem> {
    if let Err(message) = check_id("record", &edit.record).and(check_id("field", &edit.field)) {
        return Ok(Some(Refusal::Invalid { message }));
    }
    let current: Option<String> =
        sqlx::query_scalar("SELECT value FROM fields WHERE collection = $1 AND record = $2 AND field = $3")
            .bind(collection)
            .bind(&edit.record)
            .bind(&edit.field)
            .fetch_optional(&mut *db)
            .await?;
    // With no row the field still has the base's value, which everyone has seen.
    let current = current.map(|json| serde_json::from_str(&json)).transpose()?;
    if let Some(theirs) = current.filter(|current| edit.conflicts_with(current)) {
        return Ok(Some(Refusal::Conflict { theirs }));
    }
    sqlx::query(
        "INSERT INTO fields VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (collection, record, field) DO UPDATE SET value = $4, version = $5",
    )
    .bind(collection)
    .bind(&edit.record)
    .bind(&edit.field)
    .bind(edit.value.to_string())
    .bind(version as i64)
    .execute(db)
    .await?;
    Ok(None)
}
