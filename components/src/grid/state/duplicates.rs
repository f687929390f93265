//! The rows that are the same as another in some columns.

use super::snapshot::Snapshot;
use formwork_core::{grid::RowEdits, path::Id};
use rustc_hash::FxHashSet;
use std::hash::{DefaultHasher, Hasher};

/// Stands for a row's texts, without their capitals and the spaces around them.
///
/// Among a million rows, two that differ share one in about one table of thirty million.
#[derive(Default)]
pub struct Fingerprint {
    hasher: DefaultHasher,
    has_text: bool,
}

impl Fingerprint {
    pub fn add(&mut self, cell: &str) {
        let text = cell.trim().to_lowercase();
        self.hasher.write(text.as_bytes());
        // No text has this byte.
        self.hasher.write_u8(0xff);
        self.has_text |= !text.is_empty();
    }

    /// Empty rows are not duplicates of each other.
    pub fn finish(self) -> Option<u64> {
        if !self.has_text {
            return None;
        }
        Some(self.hasher.finish())
    }
}

#[derive(Default, PartialEq)]
pub struct Duplicates {
    /// By their declared places and ids, in that order.
    pub columns: Vec<(usize, Id)>,
    /// The fingerprints that more than one row has.
    pub repeated: FxHashSet<u64>,
    /// The number of those rows.
    pub rows: usize,
}

impl Duplicates {
    pub fn looks_at(&self, column: &Id) -> bool {
        self.columns.iter().any(|(_, id)| id == column)
    }

    /// Tracked.
    pub fn has(&self, rows: &Snapshot, row: usize, edits: &RowEdits, declared: usize) -> bool {
        // The columns may have changed since this was worked out.
        if edits.is_deleted || self.columns.iter().any(|(column, _)| *column >= declared) {
            return false;
        }
        let mut fingerprint = Fingerprint::default();
        rows.with_row(row, &mut |texts| {
            for (column, id) in &self.columns {
                let mut saved = String::new();
                texts(*column, &mut |part| saved.push_str(part));
                fingerprint.add(edits.cells.get(id).unwrap_or(&saved));
            }
        });
        fingerprint.finish().is_some_and(|fingerprint| self.repeated.contains(&fingerprint))
    }
}
