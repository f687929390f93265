//! Finds a table by its name or its id.

use crate::{ApiError, Client, store::Db};
use formwork_core::sync::protocol::{ABOUT, NAME, private_parts};

#[derive(serde::Deserialize)]
struct Named {
    name: String,
}

/// A longer name is not compared.
const MAX_NAME_BYTES: i64 = 8 << 10;

async fn is_called(db: &mut Db, id: &str, name: &str) -> Result<bool, ApiError> {
    let query = sqlx::query_as(
        "SELECT manifest, COALESCE(substr(value, 1, CAST($4 AS INTEGER)), '') FROM collections
         LEFT JOIN fields ON collection = $1 AND record = $2 AND field = $3 WHERE id = $1",
    );
    let found: Option<(String, String)> =
        query.bind(id).bind(ABOUT).bind(NAME).bind(MAX_NAME_BYTES).fetch_optional(db).await?;
    let Some((manifest, renamed)) = found else { return Ok(false) };
    Ok(match serde_json::from_str::<String>(&renamed) {
        Ok(renamed) => renamed == name,
        Err(_) => serde_json::from_str::<Named>(&manifest)?.name == name,
    })
}

/// The id of the one among these collections that has a name, or that id.
pub(super) async fn choose(db: &mut Db, mut among: Vec<String>, name: &str) -> Result<String, ApiError> {
    among.retain(|id| private_parts(id).is_none());
    if among.iter().any(|id| id == name) {
        return Ok(name.into());
    }
    among.sort();
    let mut ids = Vec::new();
    for id in among {
        if is_called(db, &id, name).await? {
            ids.push(id);
        }
    }
    if ids.len() > 1 {
        let ids = ids.join(" ");
        return Err(ApiError::conflict(format!(
            "Several tables are called “{name}”. Give one of their ids: {ids}"
        )));
    }
    ids.pop().ok_or_else(|| ApiError::not_found(&format!("table as “{name}”")))
}

impl Client {
    /// Among those that the user may read.
    pub(super) async fn table_id(&self, name: &str) -> Result<String, ApiError> {
        let readable = self.readable().await?;
        if readable.contains(name) {
            return Ok(name.into());
        }
        choose(&mut *self.store().readers.acquire().await?, readable.into_iter().collect(), name).await
    }
}
