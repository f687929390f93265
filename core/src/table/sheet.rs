//! A base under its overlay: the table as people see it.

use super::{Chunk, Table};
use crate::{
    sync::protocol::{ABOUT, LIVE, Manifest, base_row},
    text::Texts,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A row is known here by a number: a base row by its own, and an added one by a later one.
///
/// Added rows come after the base's, in the order of their keys.
#[derive(Default)]
pub struct Sheet {
    /// Its chunks come one by one.
    base: Table,
    base_rows: u32,
    columns: FxHashMap<String, usize>,
    changed: BTreeMap<u32, Vec<(usize, String)>>,
    added: Vec<String>,
    numbers: FxHashMap<String, u32>,
    /// The base rows that are deleted, and the added rows that are not.
    flipped: FxHashSet<u32>,
}

impl Sheet {
    /// A sheet with none of its chunks yet.
    pub fn new(manifest: &Manifest) -> Self {
        let base =
            Table::from_chunks(manifest.fields.iter().map(|field| field.title.clone()).collect(), Vec::new());
        let columns = manifest.fields.iter().map(|field| field.id.clone()).zip(0..).collect();
        Self { base, base_rows: manifest.rows() as u32, columns, ..Self::default() }
    }

    /// Adds the base's next chunk.
    pub fn push(&mut self, chunk: Chunk) {
        self.base.push(chunk);
    }

    /// Whether a row's chunk has come.
    pub fn has_loaded(&self, row: u32) -> bool {
        (row as usize) < self.base.rows() || row >= self.base_rows
    }

    /// The row with a record's key, whether or not it is deleted.
    pub fn row_of(&self, record: &str) -> Option<u32> {
        base_row(record, self.base_rows.into())
            .map(|row| row as u32)
            .or_else(|| self.numbers.get(record).copied())
    }

    /// A row's record's key.
    pub fn key_of(&self, row: u32) -> String {
        row.checked_sub(self.base_rows)
            .and_then(|at| self.added.get(at as usize).cloned())
            .unwrap_or_else(|| row.to_string())
    }

    /// Takes in all changed fields of a record. Says whether it has come or gone.
    pub fn set(&mut self, record: &str, fields: &Map<String, Value>) -> bool {
        if record == ABOUT {
            return false;
        }
        let row = self.row_of(record).unwrap_or_else(|| {
            self.added.push(record.into());
            *self.numbers.entry(record.into()).or_insert(self.base_rows + self.added.len() as u32 - 1)
        });
        self.changed.insert(
            row,
            fields
                .iter()
                .filter_map(|(field, value)| Some((*self.columns.get(field)?, cell_text(value))))
                .collect(),
        );
        match fields.get(LIVE).and_then(Value::as_bool) == Some(row >= self.base_rows) {
            true => self.flipped.insert(row),
            false => self.flipped.remove(&row),
        }
    }

    /// A cell's text.
    pub fn cell(&self, row: u32, column: usize) -> &str {
        let changed = self.changed.get(&row).and_then(|cells| cells.iter().find(|(at, _)| *at == column));
        changed.map_or_else(|| self.base.cell(row as usize, column), |(_, text)| text)
    }

    /// A column's cells in the first of some rows, as many as the base has end to end and unchanged.
    ///
    /// The rows are a part of [`order`](Self::order). A deleted row counts as changed, so none is passed over unseen.
    pub fn cells(&self, rows: &[u32], column: usize) -> Option<Texts<'_>> {
        let first = *rows.first()?;
        let next_changed = self.changed.range(first..).next().map_or(usize::MAX, |(row, _)| *row as usize);
        self.base.cells(first as usize..next_changed.min(first as usize + rows.len()), column)
    }

    /// The rows that exist, in order.
    pub fn order(&self) -> Vec<u32> {
        let mut added: Vec<_> =
            self.added.iter().zip(self.base_rows..).filter(|(_, row)| self.flipped.contains(row)).collect();
        added.sort_unstable();
        let mut order = Vec::with_capacity(self.base_rows as usize + added.len());
        order.extend(
            (0..self.base_rows)
                .filter(|row| !self.flipped.contains(row))
                .chain(added.into_iter().map(|(_, row)| row)),
        );
        order
    }

    /// A table of its own with the same rows.
    pub fn to_table(&self) -> Table {
        let titles = self.base.titles();
        Table::from_rows(
            titles,
            self.order().into_iter().map(|row| (0..titles.len()).map(move |column| self.cell(row, column))),
        )
    }
}

/// A value as a cell shows it.
pub fn cell_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
