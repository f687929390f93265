//! A base under its overlay: the table as users see it.

use super::{Chunk, Part, Table, TableColumn, part::Other, row_keys};
use crate::{
    sync::protocol::{ABOUT, LIVE, Manifest, base_row},
    text::Texts,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};
use std::{cmp::Ordering, collections::BTreeMap, ops::Range};

/// Stands for the added rows of a snapshot that have not come.
const ROWS_TO_COME: u32 = u32::MAX;

struct AddedRow {
    key: String,
    /// The row of the base that it stands above, or else the number of those.
    anchor: u32,
    /// Its row in `Sheet::folded`, if a snapshot has it.
    folded: Option<usize>,
}

/// A row is known here by a number: a base row by its own, and an added one by a later one.
///
/// An added row's key says where it stands. A column is known by its slot: its place in the manifest, or for an added
/// one a later number. The parts of a snapshot can stand in for the base's chunks.
#[derive(Default)]
pub struct Sheet {
    /// Its chunks come one by one.
    base: Table,
    base_rows: u32,
    columns: FxHashMap<String, usize>,
    changed: BTreeMap<u32, Vec<(usize, String)>>,
    added: Vec<AddedRow>,
    numbers: FxHashMap<String, u32>,
    /// Whether a row exists, where the overlay says so.
    live: FxHashMap<u32, bool>,
    /// The same, as a snapshot has it.
    folded_live: FxHashMap<u32, bool>,
    /// The cells of a snapshot's added rows.
    folded: Table,
    /// A snapshot's values that are not text, by row and column.
    folded_values: FxHashMap<(u32, usize), Value>,
    /// A snapshot's cells in added columns, by row and slot.
    folded_added: FxHashMap<(u32, usize), String>,
    awaits_parts: bool,
    /// Rows that show in their places, though they are not saved yet.
    unsaved: FxHashSet<u32>,
}

impl Sheet {
    /// A sheet with none of its chunks yet.
    pub fn new(manifest: &Manifest) -> Self {
        let base =
            Table::from_chunks(manifest.fields.iter().map(|field| field.title.clone()).collect(), Vec::new());
        let columns = manifest.fields.iter().map(|field| field.id.clone()).zip(0..).collect();
        Self { base, base_rows: manifest.rows() as u32, columns, ..Self::default() }
    }

    /// A sheet that will get the parts of a snapshot, and no chunks.
    pub fn of_snapshot(manifest: &Manifest) -> Self {
        Self { awaits_parts: true, ..Self::new(manifest) }
    }

    /// Adds the base's next chunk.
    pub fn push(&mut self, chunk: Chunk) {
        self.base.push(chunk);
    }

    /// Adds a snapshot's next part, which must [fit](Part::fits). Says whether the order may have changed.
    pub fn push_part(&mut self, part: Part) -> bool {
        self.awaits_parts = part.next().is_some();
        let Part { head, chunk, .. } = part;
        let mut rows: Vec<u32> = Vec::new();
        if let Some(first) = head.first_row {
            rows.extend(first..first + chunk.rows() as u32);
            self.base.push(chunk);
        } else {
            for (folded, key) in (self.folded.rows()..).zip(&head.keys) {
                let row = self.row_or_new(key);
                if let Some(added) = self.added_row_mut(row) {
                    added.folded = Some(folded);
                }
                self.folded_live.insert(row, true);
                rows.push(row);
            }
            self.folded.push(chunk);
        }
        for place in &head.deleted {
            let row = rows[*place as usize];
            self.folded_live.insert(row, false);
            self.changed.entry(row).or_default();
        }
        for Other { place, field, value } in head.others {
            let Some(column) = self.slot(&field) else { continue };
            let cell = (rows[place as usize], column);
            if column >= self.base.titles().len() {
                self.folded_added.insert(cell, cell_text(&value));
            }
            if !value.is_string() {
                self.folded_values.insert(cell, value);
            }
        }
        !head.deleted.is_empty() || self.has_whole_base()
    }

    /// The slot of the column with an id. An added column gets one when it is first met, which may be before its title is.
    pub fn slot(&mut self, id: &str) -> Option<usize> {
        if TableColumn::is_added(id) && !self.columns.contains_key(id) {
            self.columns.insert(id.into(), self.base.titles().len() + self.columns.len());
        }
        self.columns.get(id).copied()
    }

    fn has_whole_base(&self) -> bool {
        self.base.rows() >= self.base_rows as usize
    }

    /// Whether all chunks or parts have come.
    pub fn is_whole(&self) -> bool {
        self.has_whole_base() && !self.awaits_parts
    }

    /// Whether a row's chunk has come.
    pub fn has_loaded(&self, row: u32) -> bool {
        (row as usize) < self.base.rows() || (self.base_rows..ROWS_TO_COME).contains(&row)
    }

    /// The row with a record's key, whether or not it is deleted.
    pub fn row_of(&self, record: &str) -> Option<u32> {
        base_row(record, self.base_rows.into())
            .map(|row| row as u32)
            .or_else(|| self.numbers.get(record).copied())
    }

    fn row_or_new(&mut self, record: &str) -> u32 {
        if let Some(row) = self.row_of(record) {
            return row;
        }
        let row = self.base_rows + self.added.len() as u32;
        let anchor = row_keys::anchor_of(record, self.base_rows.into()).map(|anchor| anchor as u32);
        if let Some(anchor) = anchor {
            self.changed.entry(anchor).or_default();
        }
        self.added.push(AddedRow {
            key: record.into(),
            anchor: anchor.unwrap_or(self.base_rows),
            folded: None,
        });
        self.numbers.insert(record.into(), row);
        row
    }

    fn added_row(&self, row: u32) -> Option<&AddedRow> {
        self.added.get(row.checked_sub(self.base_rows)? as usize)
    }

    fn added_row_mut(&mut self, row: u32) -> Option<&mut AddedRow> {
        self.added.get_mut(row.checked_sub(self.base_rows)? as usize)
    }

    /// A row's record's key.
    pub fn key_of(&self, row: u32) -> String {
        self.added_row(row).map_or_else(|| row.to_string(), |added| added.key.clone())
    }

    fn is_live(&self, row: u32) -> bool {
        self.live.get(&row).or_else(|| self.folded_live.get(&row)).copied().unwrap_or(row < self.base_rows)
    }

    /// Whether a row shows only because it is about to be added.
    pub fn is_unsaved(&self, row: u32) -> bool {
        self.unsaved.contains(&row) && !self.is_live(row)
    }

    /// Gives places in the order to the rows with these keys, and to no others that are unsaved. Says whether that is new.
    pub fn show_unsaved<'a>(&mut self, keys: impl Iterator<Item = &'a str>) -> bool {
        let unsaved = keys.map(|key| self.row_or_new(key)).collect();
        std::mem::replace(&mut self.unsaved, unsaved) != self.unsaved
    }

    /// See [`row_keys::key_above`]. `unsaved` has the keys of the rows that are about to be added.
    pub fn key_above<'a>(
        &'a self,
        below: &str,
        unsaved: impl Iterator<Item = &'a str>,
        unique: &str,
    ) -> Option<String> {
        let added = self.added.iter().map(|added| added.key.as_str());
        row_keys::key_above(below, self.base_rows.into(), added.chain(unsaved), unique)
    }

    /// Takes in all changed fields of a record. Says whether it has come or gone.
    pub fn set(&mut self, record: &str, fields: &Map<String, Value>) -> bool {
        if record == ABOUT {
            return false;
        }
        let row = self.row_or_new(record);
        let cell = |(field, value): (&String, &Value)| Some((self.slot(field)?, cell_text(value)));
        let cells = fields.iter().filter_map(cell).collect();
        self.changed.insert(row, cells);
        let was_live = self.is_live(row);
        match fields.get(LIVE).and_then(Value::as_bool) {
            Some(is_live) => self.live.insert(row, is_live),
            None => self.live.remove(&row),
        };
        self.is_live(row) != was_live
    }

    /// A cell's text.
    pub fn cell(&self, row: u32, column: usize) -> &str {
        let changed = self.changed.get(&row).and_then(|cells| cells.iter().find(|(at, _)| *at == column));
        if let Some((_, text)) = changed {
            return text;
        }
        if column >= self.base.titles().len() {
            return self.folded_added.get(&(row, column)).map_or("", String::as_str);
        }
        match self.added_row(row).and_then(|added| added.folded) {
            Some(folded) => self.folded.cell(folded, column),
            None => self.base.cell(row as usize, column),
        }
    }

    /// A field's value in the snapshot, if that is not text.
    pub fn folded_value(&self, record: &str, field: &str) -> Option<&Value> {
        self.folded_values.get(&(self.row_of(record)?, *self.columns.get(field)?))
    }

    /// A column's cells in the first of some rows, as many as the base has end to end and unchanged.
    ///
    /// The rows are a part of [`order`](Self::order). A deleted row counts as changed, and so does one with a row
    /// inserted above it, so none is passed over unseen.
    pub fn cells(&self, rows: &[u32], column: usize) -> Option<Texts<'_>> {
        let first = *rows.first().filter(|first| **first < self.base_rows)?;
        let next_changed = self.changed.range(first..).next().map_or(usize::MAX, |(row, _)| *row as usize);
        self.base.cells(first as usize..next_changed.min(first as usize + rows.len()), column)
    }

    /// The rows that exist, in order. While a snapshot's added rows are due, it ends with one that has not loaded.
    pub fn order(&self) -> Vec<u32> {
        let shows = |row: &u32| self.is_live(*row) || self.unsaved.contains(row);
        let mut added: Vec<u32> = (self.base_rows..).take(self.added.len()).filter(shows).collect();
        added.sort_unstable_by(|one, other| self.compare(*one, *other));
        let deleted = self.deleted_base_rows();
        let mut runs = Vec::new();
        let mut next = 0;
        for row in added {
            let anchor = self.added_row(row).map_or(next, |added| added.anchor);
            add_runs(&mut runs, next..anchor, &deleted);
            runs.push(row..row + 1);
            next = anchor;
        }
        add_runs(&mut runs, next..self.base_rows, &deleted);
        let mut order = rows_in(&runs);
        if self.awaits_parts && self.has_whole_base() {
            order.push(ROWS_TO_COME);
        }
        order
    }

    /// In order.
    fn deleted_base_rows(&self) -> Vec<u32> {
        // Each of them counts as changed.
        self.changed.range(..self.base_rows).map(|(row, _)| *row).filter(|row| !self.is_live(*row)).collect()
    }

    /// Which of two rows comes first in the [`order`](Self::order).
    pub fn compare(&self, one: u32, other: u32) -> Ordering {
        match (self.added_row(one), self.added_row(other)) {
            (Some(one), Some(other)) => one.anchor.cmp(&other.anchor).then_with(|| one.key.cmp(&other.key)),
            (Some(one), None) => one.anchor.cmp(&other).then(Ordering::Less),
            (None, Some(other)) => one.cmp(&other.anchor).then(Ordering::Greater),
            (None, None) => one.cmp(&other),
        }
    }

    /// A table of its own with the same rows, and the manifest's columns.
    pub fn to_table(&self) -> Table {
        self.table_of(self.base.titles(), &Vec::from_iter(0..self.base.titles().len()))
    }

    /// The same with these columns.
    pub fn to_table_with(&mut self, columns: &[TableColumn]) -> Table {
        let titles: Vec<String> = columns.iter().map(|column| column.title.clone()).collect();
        let slots: Vec<usize> =
            columns.iter().map(|column| self.slot(&column.id).unwrap_or(usize::MAX)).collect();
        self.table_of(&titles, &slots)
    }

    fn table_of(&self, titles: &[String], slots: &[usize]) -> Table {
        let cells = |row: u32| slots.iter().map(move |slot| self.cell(row, *slot));
        Table::from_rows(titles, self.order().into_iter().map(cells))
    }
}

/// Adds the runs between the rows that are left out, which are sorted.
fn add_runs(runs: &mut Vec<Range<u32>>, rows: Range<u32>, left_out: &[u32]) {
    let first = left_out.partition_point(|row| *row < rows.start);
    let mut next = rows.start;
    for &row in left_out[first..].iter().take_while(|row| **row < rows.end) {
        runs.push(next..row);
        next = row + 1;
    }
    runs.push(next..rows.end);
}

/// With room for one more. The inner loop has no iterator, which a build for size would call for each of a million rows.
fn rows_in(runs: &[Range<u32>]) -> Vec<u32> {
    let count = runs.iter().map(Range::len).sum();
    let mut rows = vec![0; count + 1];
    let places = rows.as_mut_slice();
    let mut place = 0;
    for run in runs {
        let mut row = run.start;
        while row < run.end {
            places[place] = row;
            place += 1;
            row += 1;
        }
    }
    rows.truncate(count);
    rows
}

/// A value as a cell shows it.
pub fn cell_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
