//! Whole tables in memory, for the `import` and `export` commands.

use super::name;
use crate::{
    ApiError, Server,
    accounts::{ADMIN_LOCK, admin, give_imports},
    collections::base::{chunk_of, manifest_of},
    hub::News,
    store::token,
};
use formwork_core::{
    sync::protocol::{ABOUT, User},
    table::{Sheet, Table, TableColumn},
};
use futures::TryStreamExt;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

impl Server {
    /// Makes a table that belongs to the admin, present or future, and gives its id.
    pub async fn import(&self, name: &str, table: &Table) -> Result<String, ApiError> {
        let id = token();
        let client = self.client(User::new("", "import"));
        for (number, chunk) in (0..).zip(table.chunks()) {
            client.stage(&id, number, &chunk.to_bytes()).await?;
        }
        client.publish(&id, &table.manifest(name)).await?;
        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        if let Some(admin) = admin(&mut tx).await? {
            give_imports(&mut tx, &admin).await?;
            self.0.hub.commit(tx, vec![News::Access(admin.id.into())]).await?;
        }
        Ok(id)
    }

    /// The table with a name or an id, whoever owns it, with all its changes.
    pub async fn export(&self, name: &str) -> Result<Table, ApiError> {
        let mut db = self.0.store.begin_reading().await?;
        let all = sqlx::query_scalar("SELECT id FROM collections").fetch_all(&mut *db).await?;
        let id = name::choose(&mut db, all, name).await?;
        let manifest = manifest_of(&mut db, &id).await?.ok_or_else(|| ApiError::not_found("table"))?;
        let mut sheet = Sheet::new(&manifest);
        for number in 0..manifest.chunks.len() {
            sheet.push(chunk_of(&mut db, &id, number).await?);
        }
        let query = sqlx::query_as::<_, (String, String, String)>(
            "SELECT record, field, value FROM fields WHERE collection = $1",
        );
        let mut fields = query.bind(&id).fetch(&mut *db);
        let mut records = BTreeMap::<String, Map<String, Value>>::new();
        while let Some((record, field, value)) = fields.try_next().await? {
            records.entry(record).or_default().insert(field, serde_json::from_str(&value)?);
        }
        let columns = TableColumn::present(&manifest, &records.remove(ABOUT).unwrap_or_default());
        for (record, fields) in records {
            sheet.set(&record, &fields);
        }
        Ok(sheet.to_table_with(&columns))
    }
}
