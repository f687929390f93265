//! Changes one cell, for a script that knows a table only by its titles.

use super::rows::{Column, columns_of, each_row};
use crate::{
    ApiError, Client,
    collections::{
        access::{Target, check_id},
        base::{Base, manifest_of},
        overlay::{Reader, Wanted},
        push::{REPLY_BYTES, record},
        revision::Revisions,
    },
    store::Db,
    weight::Budget,
};
use formwork_core::{
    sync::protocol::{ABOUT, Edit, LIVE, Outcome, Refusal, Role, is_live},
    table::cell_text,
};
use serde_json::Value;

pub(crate) enum RowChoice {
    Key(String),
    /// The one row that has this text in a column.
    Matching {
        column: String,
        text: String,
    },
}

pub(crate) struct CellChange {
    pub row: RowChoice,
    /// A title, or else an id.
    pub column: String,
    /// What the cell must hold now, if that matters.
    pub was: Option<String>,
    pub text: String,
}

fn column_of<'a>(columns: &'a [Column], title: &str) -> Result<&'a Column, ApiError> {
    let titled: Vec<&Column> = columns.iter().filter(|column| column.title == title).collect();
    match titled[..] {
        [column] => Ok(column),
        [] => {
            let by_id = columns.iter().find(|column| column.id == title);
            by_id.ok_or_else(|| ApiError::invalid(format!("This table has no column “{title}”.")))
        }
        _ => {
            let ids: Vec<&str> = titled.iter().map(|column| column.id.as_str()).collect();
            let ids = ids.join(" ");
            Err(ApiError::conflict(format!(
                "Several columns are called “{title}”. Give one of their ids: {ids}"
            )))
        }
    }
}

async fn present_value(db: &mut Db, target: &Target, key: &str, field: &str) -> Result<Value, ApiError> {
    let id = &target.access.id;
    let mut base = Base::new(id, &target.manifest);
    let wanted = Wanted { record: key, fields: Some(vec![field, LIVE]) };
    let group = Reader::new().read(db, id, &[wanted]).await?;
    let mut fields = group.records.and_then(|mut records| records.remove(key)).unwrap_or_default().fields;
    if key == ABOUT || !is_live(key, &fields, base.row_of(key).is_some()) {
        return Err(ApiError::not_found("row"));
    }
    match fields.remove(field) {
        Some(value) => Ok(value),
        None => base.value(db, key, field).await,
    }
}

impl Client {
    async fn matching_key(&self, id: &str, title: &str, text: &str) -> Result<String, ApiError> {
        let _turn = self.server.0.scans.acquire().await.map_err(|error| ApiError::internal(&error))?;
        let mut db = self.store().begin_reading().await?;
        let manifest = manifest_of(&mut db, id).await?.ok_or_else(|| ApiError::not_found("table"))?;
        let columns = columns_of(&mut db, id, &manifest).await?;
        let column = column_of(&columns, title)?;
        let mut found = None;
        each_row(&mut db, id, &manifest, |row| {
            if row.cell(column) == text && found.replace(row.key.to_owned()).is_some() {
                return Err(ApiError::conflict(format!(
                    "Several rows have “{text}” in “{title}”. Give a row's key."
                )));
            }
            Ok(())
        })
        .await?;
        found.ok_or_else(|| ApiError::not_found(&format!("row with “{text}” in “{title}”")))
    }

    /// A contributor's change becomes a proposal.
    pub(crate) async fn change_cell(&self, table: &str, change: CellChange) -> Result<Outcome, ApiError> {
        let id = self.table_id(table).await?;
        self.require(&id, Role::Contributor).await?;
        let key = match change.row {
            RowChoice::Key(key) => key,
            RowChoice::Matching { column, text } => self.matching_key(&id, &column, &text).await?,
        };
        check_id("row", &key)?;

        let (mut tx, mut target) = self.lock(&id, Role::Contributor).await?;
        let columns = columns_of(&mut tx, &id, &target.manifest).await?;
        let field = &column_of(&columns, &change.column)?.id;
        let now = present_value(&mut tx, &target, &key, field).await?;
        let shown = cell_text(&now);
        if shown == change.text {
            return Ok(Outcome {
                number: 0,
                mark: target.access.mark,
                is_proposed: false,
                refused: Vec::new(),
            });
        }
        if change.was.is_some_and(|was| was != shown) {
            return Err(ApiError::conflict("The cell holds another text than `was` says.").at("was"));
        }
        let edits = [Edit::new(&key, field, now, change.text.into())];
        let mut verdicts = self.verdicts(&mut tx, &target, &[&edits], &mut Budget::new(REPLY_BYTES)).await?;
        if let Some(Refusal::Invalid { message }) = verdicts.iter().find_map(|it| it.refusal.as_ref()) {
            return Err(ApiError::invalid(message));
        }
        let mut revisions = Revisions::new(&mut target, &self.user.email);
        let outcome = record(&mut revisions, 0, &mut verdicts);
        revisions.write(&mut tx, Vec::new()).await?;
        tx.commit().await?;
        self.server.note_saved(&target, &verdicts);
        Ok(outcome)
    }
}
