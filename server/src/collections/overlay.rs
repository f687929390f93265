//! Reads the overlay in groups of bounded size.
//!
//! The first statement gives each field's size, and its value only if that is small. So nothing
//! large leaves the database until it is known to fit.

use crate::{
    ApiError,
    store::{Db, Rows, Sql, row},
    weight::weight,
};
use serde_json::{Map, Value};
use sqlx::{FromRow, any::AnyRow};
use std::collections::HashMap;

const SMALL_BYTES: usize = 256;
const MAX_GROUP_RECORDS: usize = 4_096;
const MAX_GROUP_FIELDS: usize = 100_000;
/// By length, and again by weight.
const GROUP_BYTES: usize = 16 << 20;
/// The same, for a group of one record.
const RECORD_BYTES: usize = 80 << 20;

/// The columns that give the size of a text, and the text if it is small.
pub(super) fn if_small(column: &str) -> String {
    format!(
        "CAST(octet_length({column}) AS BIGINT), CASE WHEN octet_length({column}) <= {SMALL_BYTES} THEN {column} ELSE '' END"
    )
}

pub(super) struct StoredField {
    pub record: String,
    pub field: String,
    pub version: i64,
    pub size: usize,
    /// For a large one, empty until [`load_large`].
    pub json: String,
}

impl StoredField {
    /// Its columns, in a table that is called `found`.
    pub fn columns() -> String {
        format!("found.record, found.field, found.version, {}", if_small("found.value"))
    }
}

impl<'a> FromRow<'a, AnyRow> for StoredField {
    fn from_row(row: &'a AnyRow) -> sqlx::Result<Self> {
        let (record, field, version, size, json): (_, _, _, i64, _) = FromRow::from_row(row)?;
        Ok(Self { record, field, version, size: size as usize, json })
    }
}

/// One that has been changed since it was found stays empty.
pub(super) async fn load_large(db: &mut Db, id: &str, fields: &mut [StoredField]) -> sqlx::Result<()> {
    let mut large = Rows::new(&["place", "record", "field", "version"]);
    for (place, it) in fields.iter().enumerate().filter(|(_, it)| it.json.is_empty()) {
        large.push(row![place as i64, &it.record, &it.field, it.version]);
    }
    let found = Sql::lookup(db, "fields", &format!("{SAME_FIELD} AND found.version = given.version"));
    let query = Sql::new(format!("SELECT given.place, found.value FROM {found}")).bind(id).given(large);
    for (place, json) in query.fetch::<(i64, String)>(db).await? {
        fields[place as usize].json = json;
    }
    Ok(())
}

const SAME_RECORD: &str = "found.collection = ? AND found.record = given.record";
pub(super) const SAME_FIELD: &str =
    "found.collection = ? AND found.record = given.record AND found.field = given.field";

/// What is known of a field beside its value.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub version: i64,
    pub weight: usize,
}

/// A record's changed fields.
#[derive(Clone, Default)]
pub(super) struct Record {
    pub fields: Map<String, Value>,
    pub facts: HashMap<String, Facts>,
}

impl Record {
    pub fn weight(&self) -> usize {
        self.facts.values().map(|it| it.weight).sum()
    }
}

pub(super) struct Wanted<'a> {
    pub record: &'a str,
    /// `None` is all. No field may be named twice.
    pub fields: Option<Vec<&'a str>>,
}

/// The first of the wanted records.
pub(super) struct Group {
    /// How many they are.
    pub count: usize,
    /// Those that have changed fields. It is `None` for one record that is too large to read.
    pub records: Option<HashMap<String, Record>>,
}

/// It learns how many records make a group.
pub(super) struct Reader {
    group_size: usize,
}

impl Reader {
    pub fn new() -> Self {
        Self { group_size: MAX_GROUP_RECORDS }
    }

    pub async fn read(&mut self, db: &mut Db, id: &str, wanted: &[Wanted<'_>]) -> Result<Group, ApiError> {
        let mut has_shrunk = false;
        loop {
            let count = self.group_size.min(wanted.len());
            let records = read_whole(db, id, &wanted[..count]).await?;
            if records.is_none() && count > 1 {
                self.group_size = count.div_ceil(4);
                has_shrunk = true;
                continue;
            }
            if !has_shrunk {
                self.group_size = (self.group_size + self.group_size.div_ceil(4)).min(MAX_GROUP_RECORDS);
            }
            return Ok(Group { count, records });
        }
    }
}

async fn find(db: &mut Db, id: &str, condition: &str, given: Rows) -> sqlx::Result<Vec<StoredField>> {
    let too_many = MAX_GROUP_FIELDS + 1;
    let found = Sql::lookup(db, "fields", condition);
    let query = Sql::new(format!("SELECT {} FROM {found} LIMIT {too_many}", StoredField::columns()));
    query.bind(id).given(given).rows(db, too_many).await?.iter().map(StoredField::from_row).collect()
}

/// Gives `None` if they are too much for one group.
async fn read_whole(
    db: &mut Db,
    id: &str,
    wanted: &[Wanted<'_>],
) -> Result<Option<HashMap<String, Record>>, ApiError> {
    let mut whole = Rows::new(&["record"]);
    let mut single = Rows::new(&["record", "field"]);
    for Wanted { record, fields } in wanted {
        match fields {
            None => whole.push(row![*record]),
            Some(fields) => {
                for field in fields {
                    single.push(row![*record, *field]);
                }
            }
        }
    }
    let mut found = find(db, id, SAME_RECORD, whole).await?;
    found.extend(find(db, id, SAME_FIELD, single).await?);

    let limit = if wanted.len() == 1 { RECORD_BYTES } else { GROUP_BYTES };
    if found.len() > MAX_GROUP_FIELDS || found.iter().map(|it| it.size).sum::<usize>() > limit {
        return Ok(None);
    }
    load_large(db, id, &mut found).await?;
    let weights: Vec<usize> = found.iter().map(|it| weight(it.json.as_bytes())).collect();
    // One value can always be read, so that it can be replaced.
    if found.len() > 2 && weights.iter().sum::<usize>() > limit {
        return Ok(None);
    }

    let mut records = HashMap::<String, Record>::new();
    for (it, weight) in found.into_iter().zip(weights) {
        let record = records.entry(it.record).or_default();
        record.facts.insert(it.field.clone(), Facts { version: it.version, weight });
        record.fields.insert(it.field, serde_json::from_str(&it.json)?);
    }
    Ok(Some(records))
}
