//! A part of a table's snapshot: a run of rows with their changes folded in.
//!
//! A snapshot is a chain. It has a part for each chunk of the base, and then parts of the added rows by their keys.
//!
//! As bytes, a part is its format's version and four sections, each after its length. Those numbers are
//! little-endian `u32`s. The sections are the next part's name, the head as JSON, a bit for each changed cell, and a chunk.

use super::{Chunk, DamagedChunk, cell_text};
use crate::sync::protocol::{LIVE, Manifest};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Head {
    /// The number of its first row, if it is of the base.
    pub first_row: Option<u32>,
    /// Each row's key, if it is not.
    pub keys: Vec<String>,
    /// The places of the rows that are deleted, in order.
    pub deleted: Vec<u32>,
    /// The changed fields that are not text in a column.
    pub others: Vec<Other>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Other {
    pub place: u32,
    pub field: String,
    pub value: Value,
}

/// See the module's description.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    next: String,
    pub(super) head: Head,
    /// Row after row. Those past its end are not changed.
    changed: Vec<u8>,
    pub(super) chunk: Chunk,
}

fn join(sections: [&[u8]; 4]) -> Vec<u8> {
    let mut bytes = FORMAT.to_le_bytes().to_vec();
    for section in sections {
        bytes.extend((section.len() as u32).to_le_bytes());
        bytes.extend(section);
    }
    bytes
}

fn split(bytes: &[u8]) -> Option<[&[u8]; 4]> {
    let mut rest = bytes.strip_prefix(&FORMAT.to_le_bytes())?;
    let mut sections = [&[][..]; 4];
    for section in &mut sections {
        let (length, after) = rest.split_first_chunk()?;
        (*section, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    }
    if rest.is_empty() { Some(sections) } else { None }
}

impl Part {
    /// A chunk of the base with no changes.
    pub fn unchanged(first_row: u32, chunk: Chunk) -> Self {
        let head = Head { first_row: Some(first_row), ..Head::default() };
        Self { next: String::new(), head, changed: Vec::new(), chunk }
    }

    /// The name by which to ask for the next part, unless this is the last. The first one's is empty.
    pub fn next(&self) -> Option<&str> {
        Some(self.next.as_str()).filter(|name| !name.is_empty())
    }

    /// The keys of its added rows.
    pub fn into_keys(self) -> Vec<String> {
        self.head.keys
    }

    /// Its cells, if they stand for a chunk of the base.
    pub fn base_chunk(&self) -> Option<&Chunk> {
        self.head.first_row.map(|_| &self.chunk)
    }

    /// Whether it can be the part at a place, from 0, in a snapshot of this table.
    pub fn fits(&self, manifest: &Manifest, place: usize) -> bool {
        let has_its_rows = match manifest.chunks.get(place) {
            Some(&rows) => {
                let above: u64 = manifest.chunks[..place].iter().copied().map(u64::from).sum();
                self.head.first_row.map(u64::from) == Some(above) && self.chunk.rows() == rows as usize
            }
            None => self.head.first_row.is_none(),
        };
        let ends_early = self.next.is_empty() && place + 1 < manifest.chunks.len();
        has_its_rows && !ends_early && self.chunk.columns() == manifest.fields.len()
    }

    /// Each row's key and changed fields, as an overlay would have them.
    pub fn records(&self, manifest: &Manifest) -> Vec<(String, Map<String, Value>)> {
        let mut records = Vec::new();
        for place in 0..self.chunk.rows() {
            let mut fields = Map::new();
            for (column, field) in manifest.fields.iter().enumerate() {
                let bit = place * self.chunk.columns() + column;
                if self.changed.get(bit / 8).is_some_and(|byte| byte & (1 << (bit % 8)) != 0) {
                    fields.insert(field.id.clone(), self.chunk.cell(place, column).into());
                }
            }
            let is_deleted = self.head.deleted.binary_search(&(place as u32)).is_ok();
            if is_deleted || self.head.first_row.is_none() {
                fields.insert(LIVE.into(), (!is_deleted).into());
            }
            let key = match self.head.first_row {
                Some(first) => (first as usize + place).to_string(),
                None => self.head.keys[place].clone(),
            };
            records.push((key, fields));
        }
        for Other { place, field, value } in &self.head.others {
            let (_, fields) = &mut records[*place as usize];
            fields.insert(field.clone(), value.clone());
        }
        records
    }

    /// The form in which a part is stored and sent.
    pub fn to_bytes(&self) -> Vec<u8> {
        let head = serde_json::to_vec(&self.head).unwrap_or_default();
        join([self.next.as_bytes(), &head, &self.changed, &self.chunk.to_bytes()])
    }

    /// A part's bytes with the name of the one that follows it.
    pub fn linked(bytes: &[u8], next: &str) -> Result<Vec<u8>, DamagedChunk> {
        let [_, head, changed, chunk] = split(bytes).ok_or(DamagedChunk)?;
        Ok(join([next.as_bytes(), head, changed, chunk]))
    }

    /// The reverse of [`Self::to_bytes`], with every place checked.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DamagedChunk> {
        let [next, head, changed, chunk] = split(bytes).ok_or(DamagedChunk)?;
        let next = str::from_utf8(next).map_err(|_| DamagedChunk)?;
        let head = str::from_utf8(head).map_err(|_| DamagedChunk)?;
        let head: Head = serde_json::from_str(head).map_err(|_| DamagedChunk)?;
        let chunk = Chunk::from_bytes(chunk)?;
        let keys = if head.first_row.is_some() { 0 } else { chunk.rows() };
        let mut places = head.deleted.iter().chain(head.others.iter().map(|it| &it.place));
        let is_inside = places.all(|place| (*place as usize) < chunk.rows());
        if chunk.columns() == 0 || head.keys.len() != keys || !is_inside || !head.deleted.is_sorted() {
            return Err(DamagedChunk);
        }
        Ok(Self { next: next.into(), head, changed: changed.into(), chunk })
    }
}

/// Makes a part, row by row.
pub struct PartBuilder<'a> {
    columns: FxHashMap<&'a str, usize>,
    base: Option<&'a Chunk>,
    head: Head,
    changed: Vec<u8>,
    /// Row after row, and `None` where the base's stands.
    cells: Vec<Option<String>>,
    bytes: usize,
}

impl<'a> PartBuilder<'a> {
    /// For added rows.
    pub fn new(manifest: &'a Manifest) -> Self {
        let columns = manifest.fields.iter().map(|field| field.id.as_str()).zip(0..).collect();
        Self { columns, base: None, head: Head::default(), changed: Vec::new(), cells: Vec::new(), bytes: 0 }
    }

    /// For a chunk of the base. Each of its rows must be pushed.
    pub fn over(manifest: &'a Manifest, first_row: u32, chunk: &'a Chunk) -> Self {
        let head = Head { first_row: Some(first_row), ..Head::default() };
        Self { base: Some(chunk), head, ..Self::new(manifest) }
    }

    fn rows(&self) -> usize {
        self.cells.len().checked_div(self.columns.len()).unwrap_or(0)
    }

    /// About what its changes take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Adds the next row, with its changed fields.
    pub fn push(&mut self, key: &str, mut fields: Map<String, Value>) {
        let place = self.rows() as u32;
        let first_cell = self.cells.len();
        self.cells.resize(first_cell + self.columns.len(), None);
        self.changed.resize(self.cells.len().div_ceil(8), 0);
        if self.base.is_none() {
            self.bytes += key.len();
            self.head.keys.push(key.into());
        }
        let is_live = fields.remove(LIVE).and_then(|live| live.as_bool()).unwrap_or(self.base.is_some());
        if !is_live {
            self.head.deleted.push(place);
        }
        for (field, value) in fields {
            let cell = self.columns.get(field.as_str()).map(|column| first_cell + column);
            match (cell, value) {
                (Some(cell), Value::String(text)) => self.set(cell, text),
                (cell, value) => {
                    let text = cell_text(&value);
                    // A parsed value can take far more than its text.
                    let is_nested = value.is_array() || value.is_object();
                    self.bytes += 40 + field.len() + text.len() * if is_nested { 16 } else { 1 };
                    if let Some(cell) = cell {
                        self.set(cell, text);
                    }
                    self.head.others.push(Other { place, field, value });
                }
            }
        }
    }

    fn set(&mut self, cell: usize, text: String) {
        self.bytes += text.len();
        self.changed[cell / 8] |= 1 << (cell % 8);
        self.cells[cell] = Some(text);
    }

    /// The part, as the last of its chain.
    pub fn finish(self) -> Part {
        let columns = self.columns.len();
        let cell = |row: usize, column: usize| match &self.cells[row * columns + column] {
            Some(text) => text.as_str(),
            None => self.base.map_or("", |base| base.cell(row, column)),
        };
        let chunk = Chunk::from_cells(self.rows(), columns, cell);
        Part { next: String::new(), head: self.head, changed: self.changed, chunk }
    }
}
