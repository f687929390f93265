//! Reads the fields of a revision, as far as a budget goes.

use super::{
    base::Base,
    overlay::{SAME_FIELD, StoredField, if_small, load_large},
    verdict::Fate,
};
use crate::{
    ApiError,
    store::{Db, Rows, Sql, row},
    weight::{Budget, weight},
};
use formwork_core::sync::protocol::RevisedField;
use serde_json::Value;
use std::collections::HashMap;

/// A value that is known by its size, and may not have been read.
struct Text {
    size: usize,
    /// Empty if it is not read, or if the value is the base's, whose size is 0.
    json: String,
}

impl Text {
    fn is_unread(&self) -> bool {
        self.json.len() < self.size
    }
}

struct Change {
    place: i64,
    record: String,
    field: String,
    old: Text,
    new: Text,
    is_applied: bool,
}

pub(super) struct ChangeReader<'a> {
    id: &'a str,
    base: Base<'a>,
    /// For what is read from the database, by length.
    reading: Budget,
    /// For what is parsed, by weight.
    parsing: Budget,
    /// The weight of all that it has given.
    pub given: usize,
    /// False once it has put a note in the place of a value that did not fit.
    pub is_whole: bool,
}

impl<'a> ChangeReader<'a> {
    pub fn new(id: &'a str, base: Base<'a>, bytes: usize) -> Self {
        Self {
            id,
            base,
            reading: Budget::new(bytes),
            parsing: Budget::new(2 * bytes),
            given: 0,
            is_whole: true,
        }
    }

    /// With the base's value wherever that was the old one.
    pub async fn recorded(
        &mut self,
        db: &mut Db,
        version: i64,
        record: Option<&str>,
    ) -> Result<Vec<RevisedField>, ApiError> {
        let mut changes = self.find(db, version, record).await?;
        self.load(db, version, "new_value", &mut changes, |it| &mut it.new).await?;
        self.load(db, version, "old_value", &mut changes, |it| &mut it.old).await?;
        self.parse(db, changes).await
    }

    /// With each field's present value as the old one.
    pub async fn against_present(
        &mut self,
        db: &mut Db,
        version: i64,
        record: Option<&str>,
    ) -> Result<Vec<RevisedField>, ApiError> {
        let mut changes = self.find(db, version, record).await?;
        self.load(db, version, "new_value", &mut changes, |it| &mut it.new).await?;

        let mut given = Rows::new(&["record", "field"]);
        for it in &changes {
            given.push(row![&it.record, &it.field]);
        }
        let query =
            format!("SELECT {} FROM {}", StoredField::columns(), Sql::lookup(db, "fields", SAME_FIELD));
        let found: Vec<StoredField> = Sql::new(query).bind(self.id).given(given).fetch(db).await?;
        let (mut fitting, unread): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| self.reading.take(it.size));
        load_large(db, self.id, &mut fitting).await?;

        // A field that a proposal has twice was found twice, so each change takes its own.
        let mut present = HashMap::<(String, String), Vec<Text>>::new();
        for StoredField { record, field, size, json, .. } in unread.into_iter().chain(fitting) {
            present.entry((record, field)).or_default().push(Text { size, json });
        }
        for it in &mut changes {
            let found = present.get_mut(&(it.record.clone(), it.field.clone())).and_then(Vec::pop);
            it.old = found.unwrap_or(Text { size: 0, json: String::new() });
        }
        self.parse(db, changes).await
    }

    async fn find(&self, db: &mut Db, version: i64, only: Option<&str>) -> sqlx::Result<Vec<Change>> {
        let query = Sql::new(format!(
            "SELECT place, record, field, {}, {}, fate FROM changes
             WHERE collection = ? AND version = ? AND ? IN ('', record) ORDER BY place",
            if_small("old_value"),
            if_small("new_value")
        ));
        let rows = query.bind(self.id).bind(version).bind(only.unwrap_or_default()).fetch(db).await?;
        let change = |(place, record, field, old_size, old, new_size, new, fate): (
            _,
            _,
            _,
            i64,
            _,
            i64,
            _,
            String,
        )| Change {
            place,
            record,
            field,
            old: Text { size: old_size as usize, json: old },
            new: Text { size: new_size as usize, json: new },
            is_applied: fate == Fate::Applied.name(),
        };
        Ok(rows.into_iter().map(change).collect())
    }

    /// Reads the large values of one column that fit.
    async fn load(
        &mut self,
        db: &mut Db,
        version: i64,
        column: &str,
        changes: &mut [Change],
        text_of: fn(&mut Change) -> &mut Text,
    ) -> sqlx::Result<()> {
        let mut given = Rows::new(&["number", "place"]);
        for (number, it) in changes.iter_mut().enumerate() {
            let text = text_of(it);
            if text.is_unread() && self.reading.take(text.size) {
                given.push(row![number as i64, it.place]);
            }
        }
        let found =
            Sql::lookup(db, "changes", "collection = ? AND version = ? AND found.place = given.place");
        let query =
            Sql::new(format!("SELECT given.number, {column} FROM {found}")).bind(self.id).bind(version);
        for (number, json) in query.given(given).fetch::<(i64, String)>(db).await? {
            text_of(&mut changes[number as usize]).json = json;
        }
        Ok(())
    }

    async fn parse(&mut self, db: &mut Db, changes: Vec<Change>) -> Result<Vec<RevisedField>, ApiError> {
        let mut fields = Vec::new();
        let mut from_base = Vec::new();
        for Change { record, field, old, new, is_applied, .. } in changes {
            let new = self.value(&new)?;
            let old = if old.size == 0 {
                from_base.push(fields.len());
                Value::Null
            } else {
                self.value(&old)?
            };
            self.given += record.len() + field.len();
            fields.push(RevisedField { record, field, old, new, is_applied });
        }
        // In the order of the rows, so that each chunk is read once.
        from_base.sort_by_key(|&at| self.base.row_of(&fields[at].record));
        for at in from_base {
            let value = self.base.value(db, &fields[at].record, &fields[at].field).await?;
            let size = value.as_str().map_or(0, str::len);
            fields[at].old = if self.affords(size) { value } else { self.note_for(size) };
        }
        Ok(fields)
    }

    fn value(&mut self, text: &Text) -> Result<Value, ApiError> {
        if text.is_unread() || !self.affords(weight(text.json.as_bytes())) {
            return Ok(self.note_for(text.size));
        }
        Ok(serde_json::from_str(&text.json)?)
    }

    fn affords(&mut self, weight: usize) -> bool {
        let fits = self.parsing.take(weight);
        if fits {
            self.given += weight;
        }
        fits
    }

    fn note_for(&mut self, size: usize) -> Value {
        self.is_whole = false;
        format!("({size} bytes, too many to show here)").into()
    }
}
