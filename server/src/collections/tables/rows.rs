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
    table::{
        Chunk, TableColumn, cell_text,
        row_keys::{ANCHORED_KEYS, anchor_of},
    },
};
use serde_json::{Map, Value};
use std::{borrow::Cow, collections::VecDeque, ops::Range};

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

/// A column that is not deleted.
pub(super) struct Column {
    pub id: String,
    pub title: String,
    /// Its place in the base's chunks, unless it was added.
    place: Option<usize>,
}

pub(super) async fn columns_of(db: &mut Db, id: &str, manifest: &Manifest) -> Result<Vec<Column>, ApiError> {
    let mut present = Vec::new();
    each_record(db, id, &[ABOUT.into()], |_, about| {
        present = TableColumn::present(manifest, &about);
        Ok(())
    })
    .await?;
    let column = |TableColumn { id, title, .. }| Column {
        place: manifest.fields.iter().position(|field| field.id == id),
        id,
        title,
    };
    Ok(present.into_iter().map(column).collect())
}

/// A row that exists.
pub(super) struct Row<'a> {
    pub key: &'a str,
    /// Its chunk, and its place in that.
    base: Option<(&'a Chunk, usize)>,
    fields: &'a Map<String, Value>,
}

impl Row<'_> {
    pub fn cell(&self, column: &Column) -> Cow<'_, str> {
        match (self.fields.get(&column.id), self.base, column.place) {
            (Some(value), ..) => value.as_str().map_or_else(|| cell_text(value).into(), Cow::from),
            (None, Some((chunk, row)), Some(place)) => chunk.cell(row, place).into(),
            _ => "".into(),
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
    let base_rows = manifest.rows();
    let mut visit_live = |key: &str, base: Option<(&Chunk, usize)>, fields: Map<String, Value>| {
        if !is_live(key, &fields, base.is_some()) {
            return Ok(());
        }
        visit(Row { key, base, fields: &fields })
    };
    let mut inserted =
        Inserted { id, base_rows, page: VecDeque::new(), after: Some(ANCHORED_KEYS.start.into()) };
    for (number, rows) in chunk_rows(manifest).into_iter().enumerate() {
        let chunk = chunk_of(db, id, number).await?;
        let mut next = rows.start;
        while next < rows.end {
            let mut keys = Vec::new();
            while next < rows.end && keys.len() < KEYS_AT_ONCE {
                if let Some(key) = inserted.next_above(db, next).await? {
                    keys.push(key);
                } else {
                    keys.push(next.to_string());
                    next += 1;
                }
            }
            each_record(db, id, &keys, |at, fields| {
                let base = base_row(&keys[at], base_rows).map(|row| (&chunk, (row - rows.start) as usize));
                visit_live(&keys[at], base, fields)
            })
            .await?;
        }
    }
    let mut after = String::new();
    loop {
        let mut keys = made_after(db, id, &after).await?;
        let Some(last) = keys.last() else { return Ok(()) };
        after = last.clone();
        keys.retain(|key| key != ABOUT && base_row(key, base_rows).or(anchor_of(key, base_rows)).is_none());
        each_record(db, id, &keys, |at, fields| visit_live(&keys[at], None, fields)).await?;
    }
}

/// The keys of the rows that stand among those of the base, in order.
struct Inserted<'a> {
    id: &'a str,
    base_rows: u64,
    page: VecDeque<String>,
    /// Where the next page begins, unless there is none.
    after: Option<String>,
}

impl Inserted<'_> {
    async fn next_above(&mut self, db: &mut Db, row: u64) -> sqlx::Result<Option<String>> {
        while self.page.is_empty()
            && let Some(after) = self.after.take()
        {
            let keys = made_after(db, self.id, &after).await?;
            self.after = keys.last().filter(|last| last.as_str() < ANCHORED_KEYS.end).cloned();
            self.page.extend(keys.into_iter().filter(|key| anchor_of(key, self.base_rows).is_some()));
        }
        Ok(self.page.pop_front_if(|key| anchor_of(key, self.base_rows) == Some(row)))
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
