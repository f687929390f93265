//! Whole tables, for the `import` and `export` commands.

use super::base::manifest_of;
use crate::{
    ApiError, Server,
    accounts::{ADMIN_LOCK, admin},
    hub::News,
    store::token,
};
use formwork_core::{
    sync::protocol::{ABOUT, NAME, User},
    table::{Chunk, Sheet, Table},
};

impl Server {
    /// Makes a table that belongs to the admin, present or future, and gives its id.
    pub async fn import(&self, name: &str, table: &Table) -> Result<String, ApiError> {
        let (id, client) = (token(), self.client(User::new("", "import")));
        for (number, chunk) in (0..).zip(table.chunks()) {
            client.stage(&id, number, &chunk.to_bytes()).await?;
        }
        client.publish(&id, &table.manifest(name)).await?;
        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        if let Some(admin) = admin(&mut tx).await? {
            sqlx::query("UPDATE members SET account = $1, email = $2 WHERE account = ''")
                .bind(&admin.id)
                .bind(admin.email)
                .execute(&mut *tx)
                .await?;
            self.0.hub.commit(&self.0.store, tx, vec![News::Access(admin.id.into())]).await?;
        }
        Ok(id)
    }

    /// The table with a name or an id, whoever owns it, with all its changes.
    pub async fn export(&self, name: &str) -> Result<Table, ApiError> {
        let mut db = self.0.store.readers.acquire().await?;
        let query = sqlx::query_as(
            "SELECT id, manifest, COALESCE(value, '') FROM collections LEFT JOIN fields ON collection = id AND record = $1 AND field = $2
             WHERE id NOT LIKE '~%' ORDER BY id",
        );
        let tables: Vec<(String, String, String)> = query.bind(ABOUT).bind(NAME).fetch_all(&mut *db).await?;
        let is_named = |(id, manifest, renamed): &(String, String, String)| {
            let first = || {
                serde_json::from_str::<serde_json::Value>(manifest)
                    .is_ok_and(|manifest| manifest["name"] == name)
            };
            id == name
                || serde_json::from_str::<String>(renamed).map_or_else(|_| first(), |renamed| renamed == name)
        };
        let ids: Vec<String> = tables.into_iter().filter(is_named).map(|(id, ..)| id).collect();
        let id = match &ids[..] {
            [id] => id,
            [] => return Err(ApiError::not_found(&format!("table as “{name}”"))),
            _ => {
                return Err(ApiError::conflict(format!(
                    "Several tables are called “{name}”. Give one of their ids: {}",
                    ids.join(" ")
                )));
            }
        };
        let manifest = manifest_of(&mut db, id).await?.ok_or_else(|| ApiError::not_found("table"))?;
        let mut sheet = Sheet::new(&manifest);
        for number in 0..manifest.chunks.len() {
            let bytes = super::base::chunk_of(&mut db, id, number as i64).await?;
            sheet.push(Chunk::from_bytes(&bytes).map_err(|error| ApiError::internal(&error))?);
        }
        let fields: Vec<(String, String, String)> =
            sqlx::query_as("SELECT record, field, value FROM fields WHERE collection = $1")
                .bind(id)
                .fetch_all(&mut *db)
                .await?;
        let mut records = std::collections::BTreeMap::<String, serde_json::Map<_, _>>::new();
        for (record, field, value) in fields {
            records.entry(record).or_default().insert(field, serde_json::from_str(&value)?);
        }
        records.iter().for_each(|(record, fields)| _ = sheet.set(record, fields));
        Ok(sheet.to_table())
    }
}
