//! Goes through a table's rows with their changes, and holds only a few thousand at a time.

use crate::{
    ApiError,
    collections::{
        base::chunk_of,
        overlay::{Reader, Wanted},
    },
    store::{Db, Sql, is_postgres},
};
use formwork_core::{
    sync::protocol::{ABOUT, LIVE, Manifest, base_row, is_live},
    table::{Chunk, cell_text},
};
use serde_json::{Map, Value};
use std::{borrow::Cow, ops::Range};

const KEYS_AT_ONCE: usize = 50_000;

pub(super) fn keys_of(rows: Range<u64>) -> Vec<String> {
    rows.map(|row| row.to_string()).collect()
}

/// The base's rows in each of its chunks.
pub(super) fn chunk_rows(manifest: &Manifest) -> Vec<Range<u64>> {
    let mut end = 0;
    let mut ranges = Vec::new();
    for rows in &manifest.chunks {
        let start = end;
        end += u64::from(*rows);
        ranges.push(start..end);
    }
    ranges
}

/// Gives `visit` each key's place and changed fields. A record that is too large to read is a 413.
pub(super) async fn each_record(
    db: &mut Db,
    id: &str,
    keys: &[String],
    mut visit: impl FnMut(usize, Map<String, Value>) -> Result<(), ApiError>,
) -> Result<(), ApiError> {
    let wanted: Vec<Wanted> = keys.iter().map(|record| Wanted { record, fields: None }).collect();
    let mut reader = Reader::new();
    let mut done = 0;
    while done < keys.len() {
        let group = reader.read(db, id, &wanted[done..]).await?;
        let too_large =
            || ApiError::too_large(format!("The row with the key “{}” holds more than 80 MB.", keys[done]));
        let mut records = group.records.ok_or_else(too_large)?;
        for (place, key) in keys.iter().enumerate().skip(done).take(group.count) {
            visit(place, records.remove(key).unwrap_or_default().fields)?;
        }
        done += group.count;
    }
    Ok(())
}

/// A row that exists.
pub(super) struct Row<'a> {
    pub key: &'a str,
    manifest: &'a Manifest,
    /// Its chunk, and its place in that.
    base: Option<(&'a Chunk, usize)>,
    fields: &'a Map<String, Value>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> Cow<'_, str> {
        match self.fields.get(&self.manifest.fields[column].id) {
            Some(value) => value.as_str().map_or_else(|| cell_text(value).into(), Cow::from),
            None => self.base.map_or("", |(chunk, place)| chunk.cell(place, column)).into(),
        }
    }
}

/// In the order in which Desk shows them. Call it in a transaction.
pub(super) async fn each_row(
    db: &mut Db,
    id: &str,
    manifest: &Manifest,
    mut visit: impl FnMut(Row) -> Result<(), ApiError>,
) -> Result<(), ApiError> {
    let mut visit_live = |key: &str, base: Option<(&Chunk, usize)>, fields: Map<String, Value>| {
        if !is_live(key, &fields, base.is_some()) {
            return Ok(());
        }
        visit(Row { key, manifest, base, fields: &fields })
    };
    for (number, rows) in chunk_rows(manifest).into_iter().enumerate() {
        let chunk = chunk_of(db, id, number).await?;
        for first in rows.clone().step_by(KEYS_AT_ONCE) {
            let keys = keys_of(first..rows.end.min(first + KEYS_AT_ONCE as u64));
            let above = (first - rows.start) as usize;
            each_record(db, id, &keys, |at, fields| {
                visit_live(&keys[at], Some((&chunk, above + at)), fields)
            })
            .await?;
        }
    }
    let base_rows = manifest.rows();
    let mut after = String::new();
    loop {
        let mut keys = made_after(db, id, &after).await?;
        let Some(last) = keys.last() else { return Ok(()) };
        after = last.clone();
        keys.retain(|key| key != ABOUT && base_row(key, base_rows).is_none());
        each_record(db, id, &keys, |at, fields| visit_live(&keys[at], None, fields)).await?;
    }
}

/// The next keys, in the order of their bytes, of the records that were ever made or deleted.
async fn made_after(db: &mut Db, id: &str, after: &str) -> sqlx::Result<Vec<String>> {
    let key = if is_postgres(db) { "record COLLATE \"C\"" } else { "record" };
    let query = Sql::new(format!(
        "SELECT record FROM fields WHERE collection = ? AND field = ? AND {key} > ? ORDER BY {key} LIMIT {KEYS_AT_ONCE}"
    ));
    let keys: Vec<(String,)> = query.bind(id).bind(LIVE).bind(after).fetch(db).await?;
    Ok(keys.into_iter().map(|(key,)| key).collect())
}
