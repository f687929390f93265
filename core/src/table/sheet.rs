//! A base under its overlay: the table as people see it.

use super::{Chunk, Table};
use crate::sync::protocol::{ABOUT, LIVE, Manifest, base_row};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

/// The field that places an added row. Base row `n` stands at `n`, and rows at one place go by their keys.
pub const PLACE: &str = "fw:place";

struct Added {
    key: String,
    place: f64,
}

/// A row is known here by a number: a base row by its own, and an added one by a later one.
pub struct Sheet {
    base: Table,
    columns: FxHashMap<String, usize>,
    changed: FxHashMap<(u32, u32), String>,
    added: Vec<Added>,
    numbers: FxHashMap<String, u32>,
    /// The base rows that are deleted, and the added rows that are not.
    flipped: FxHashSet<u32>,
}

impl Sheet {
    /// A base with no changes.
    pub fn new(manifest: &Manifest, chunks: Vec<Chunk>) -> Self {
        let base =
            Table::from_chunks(manifest.fields.iter().map(|field| field.title.clone()).collect(), chunks);
        let columns = manifest.fields.iter().map(|field| field.id.clone()).zip(0..).collect();
        Self {
            base,
            columns,
            changed: Default::default(),
            added: Vec::new(),
            numbers: Default::default(),
            flipped: Default::default(),
        }
    }

    fn number(&mut self, record: &str) -> u32 {
        base_row(record, self.base.rows() as u64)
            .map(|row| row as u32)
            .or_else(|| self.numbers.get(record).copied())
            .unwrap_or_else(|| {
                let number = (self.base.rows() + self.added.len()) as u32;
                self.added.push(Added { key: record.into(), place: f64::MAX });
                self.numbers.insert(record.into(), number);
                number
            })
    }

    /// Takes in a field of the overlay.
    pub fn set(&mut self, record: &str, field: &str, value: &Value) {
        if record == ABOUT {
            return;
        }
        let row = self.number(record);
        let added = (row as usize).checked_sub(self.base.rows());
        match (field, added, self.columns.get(field)) {
            (LIVE, ..) if value.as_bool() == Some(added.is_some()) => _ = self.flipped.insert(row),
            (LIVE, ..) => _ = self.flipped.remove(&row),
            (PLACE, Some(added), _) => self.added[added].place = value.as_f64().unwrap_or(f64::MAX),
            (_, _, Some(&column)) => _ = self.changed.insert((row, column as u32), cell_text(value)),
            _ => {}
        }
    }

    /// A cell's text.
    pub fn cell(&self, row: u32, column: usize) -> &str {
        self.changed
            .get(&(row, column as u32))
            .map_or_else(|| self.base.cell(row as usize, column), String::as_str)
    }

    /// The rows that exist, in order.
    pub fn order(&self) -> Vec<u32> {
        let base_rows = self.base.rows() as u32;
        let mut added: Vec<_> =
            self.added.iter().zip(base_rows..).filter(|(_, row)| self.flipped.contains(row)).collect();
        added.sort_by(|(a, _), (b, _)| a.place.total_cmp(&b.place).then_with(|| a.key.cmp(&b.key)));
        let (mut order, mut added) =
            (Vec::with_capacity(base_rows as usize + added.len()), added.into_iter().peekable());
        for row in 0..base_rows {
            order.extend(
                std::iter::from_fn(|| added.next_if(|(it, _)| it.place < row.into())).map(|(_, row)| row),
            );
            order.extend((!self.flipped.contains(&row)).then_some(row));
        }
        order.extend(added.map(|(_, row)| row));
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
