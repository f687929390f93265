//! The statements that are written by hand.

use super::{shared, table};
use crate::model::{Comment, Component};
use leptos::prelude::ServerFnError;

pub async fn comments(issue: i64) -> Result<Vec<Comment>, ServerFnError> {
    let query = sqlx::query("SELECT * FROM comments WHERE issue = $1 ORDER BY id").bind(issue);
    query.fetch_all(&shared().database).await?.iter().map(table::record_of).collect()
}

pub async fn components(parent: &str) -> Result<Vec<Component>, ServerFnError> {
    let statement =
        "SELECT id, name, (SELECT COUNT(*) FROM components parts WHERE parts.parent = components.id)
        FROM components WHERE parent = $1 ORDER BY name";
    let rows: Vec<(String, String, i64)> =
        sqlx::query_as(statement).bind(parent).fetch_all(&shared().database).await?;
    Ok(rows.into_iter().map(|(id, name, parts)| Component { id, name, has_parts: parts > 0 }).collect())
}
