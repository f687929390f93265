//! A grid's unsaved changes, which are state below its path.
//!
//! A cell's is at `ROW/COLUMN`, a row's deletion at `ROW/fw:deleted`, and the added rows' keys at `fw:added`.
//! All go by key, so they outlast any query, and need no loaded row.

use crate::{
    path::{Id, Path},
    state::{Change, Entry, Keep, Store, Write},
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

const ADDED: &str = "fw:added";
const DELETED: &str = "fw:deleted";

/// The store, as a draft reads it.
pub trait Entries {
    /// The value at a path.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// Calls `visit` with the input at and below a path.
    fn visit_input(&self, scope: &Path, visit: &mut dyn FnMut(&Path, &Entry));
}

impl Entries for Store {
    fn entry(&self, path: &Path) -> Option<Entry> {
        self.get(path).cloned()
    }

    fn visit_input(&self, scope: &Path, visit: &mut dyn FnMut(&Path, &Entry)) {
        for (path, entry) in self.input(scope) {
            visit(path, entry);
        }
    }
}

/// A cell's state.
#[derive(Serialize, Deserialize)]
struct Unsaved {
    was: String,
    text: String,
}

/// What is unsaved in one row.
#[derive(Default)]
pub struct RowEdits {
    /// Whether it is marked as deleted.
    pub is_deleted: bool,
    /// The texts, by column.
    pub cells: FxHashMap<Id, String>,
}

/// A cell that the user has changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CellEdit {
    /// The row's key.
    pub row: Id,
    /// The column's id.
    pub column: Id,
    /// The saved text that they saw when they began.
    pub was: String,
    /// Their text.
    pub text: String,
}

/// All that is unsaved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    /// The edited cells, but none of deleted rows.
    pub cells: Vec<CellEdit>,
    /// The keys of the added rows, in order.
    pub added: Vec<Id>,
    /// The keys of the deleted rows.
    pub deleted: Vec<Id>,
}

/// Reads a grid's unsaved changes, and gives the writes that make others.
#[derive(Clone, Copy)]
pub struct Draft<'a> {
    /// The store.
    pub entries: &'a dyn Entries,
    /// The grid's path.
    pub path: &'a Path,
    /// How far its input may travel.
    pub keep: Keep,
}

fn parsed<T: DeserializeOwned>(entry: &Entry) -> Option<T> {
    serde_json::from_str(&entry.json).ok()
}

impl Draft<'_> {
    fn entry(self, value: &impl Serialize) -> Option<Entry> {
        Some(Entry { json: serde_json::to_string(value).ok()?.into(), keep: self.keep })
    }

    fn cell_path(self, row: &Id, column: impl Into<Id>) -> Path {
        self.path.child(row).child(column)
    }

    fn unsaved(self, row: &Id, column: &Id) -> Option<Unsaved> {
        parsed(&self.entries.entry(&self.cell_path(row, column))?)
    }

    /// A cell's unsaved text.
    pub fn text(self, row: &Id, column: &Id) -> Option<String> {
        self.unsaved(row, column).map(|unsaved| unsaved.text)
    }

    /// Whether a row is marked as deleted.
    pub fn is_deleted(self, row: &Id) -> bool {
        self.entries.entry(&self.cell_path(row, DELETED)).is_some()
    }

    /// The keys of the added rows, in order.
    pub fn added(self) -> Vec<Id> {
        self.entries.entry(&self.path.child(ADDED)).as_ref().and_then(parsed).unwrap_or_default()
    }

    /// What is unsaved in one row.
    pub fn row(self, key: &Id) -> RowEdits {
        let row = self.path.child(key);
        let mut edits = RowEdits::default();
        self.entries.visit_input(&row, &mut |path, entry| {
            let Some(column) = path.id().filter(|_| path.depth() == row.depth() + 1) else { return };
            if column.as_str() == DELETED {
                edits.is_deleted = true;
            } else if let Some(Unsaved { text, .. }) = parsed(entry) {
                edits.cells.insert(column, text);
            }
        });
        edits
    }

    /// The number of unsaved cells, and of added and deleted rows.
    pub fn count(self) -> usize {
        let depth = self.path.depth() + 2;
        let mut count = self.added().len();
        self.entries.visit_input(self.path, &mut |path, _| count += usize::from(path.depth() == depth));
        count
    }

    /// All that is unsaved.
    pub fn changes(self) -> Changes {
        let mut changes = Changes { added: self.added(), ..Changes::default() };
        self.entries.visit_input(self.path, &mut |path, entry| {
            let mut ids = path.ids().skip(self.path.depth());
            let Some(row) = ids.next() else { return };
            let Some(column) = ids.next() else { return };
            if ids.next().is_some() {
                return;
            }
            if column.as_str() == DELETED {
                changes.deleted.push(row);
            } else if let Some(Unsaved { was, text }) = parsed(entry) {
                changes.cells.push(CellEdit { row, column, was, text });
            }
        });
        let deleted: FxHashSet<&Id> = changes.deleted.iter().collect();
        changes.cells.retain(|edit| !deleted.contains(&edit.row));
        changes
    }

    /// Gives a cell a text. `seen` is the saved text that the user began from, and `saved` is the present one.
    pub fn set(self, row: &Id, column: &Id, text: &str, seen: &str, saved: &str) -> Write {
        let path = self.cell_path(row, column);
        if text == saved {
            return (path, None);
        }
        let was = self.unsaved(row, column).map_or_else(|| seen.into(), |unsaved| unsaved.was);
        (path, self.entry(&Unsaved { was, text: text.into() }))
    }

    fn set_added(self, added: &[Id]) -> Write {
        let entry = if added.is_empty() { None } else { self.entry(&added) };
        (self.path.child(ADDED), entry)
    }

    pub(super) fn add(self, keys: Vec<Id>) -> Write {
        self.set_added(&[self.added(), keys].concat())
    }

    fn discard_row(self, key: &Id, writes: &mut Vec<Write>) {
        self.entries.visit_input(&self.path.child(key), &mut |path, _| writes.push((path.clone(), None)));
    }

    /// Marks rows as deleted or, if all of them are, takes that back. An added row goes at once.
    pub(super) fn delete(self, keys: &[Id]) -> Vec<Write> {
        let mut added = self.added();
        let was_added: FxHashSet<Id> = added.iter().cloned().collect();
        let mark = if keys.iter().all(|key| self.is_deleted(key)) { None } else { self.entry(&true) };
        let mut writes = Vec::new();
        for key in keys {
            if was_added.contains(key) {
                self.discard_row(key, &mut writes);
            } else {
                writes.push((self.cell_path(key, DELETED), mark.clone()));
            }
        }
        let keys: FxHashSet<&Id> = keys.iter().collect();
        added.retain(|key| !keys.contains(key));
        writes.push(self.set_added(&added));
        writes
    }

    /// Drops changes that have been saved. What was typed in their cells since then stays unsaved.
    pub fn drop_saved(self, cells: &[CellEdit], added: &[Id], deleted: &[Id]) -> Vec<Write> {
        let mut writes = Vec::new();
        for edit in cells {
            let later = self.text(&edit.row, &edit.column).filter(|text| *text != edit.text);
            let entry = later.and_then(|text| self.entry(&Unsaved { was: edit.text.clone(), text }));
            writes.push((self.cell_path(&edit.row, &edit.column), entry));
        }
        for key in deleted {
            self.discard_row(key, &mut writes);
        }
        let saved: FxHashSet<&Id> = added.iter().collect();
        let mut still_added = self.added();
        still_added.retain(|key| !saved.contains(key));
        writes.push(self.set_added(&still_added));
        writes
    }

    /// Whether a change adds a row, or drops one that was added.
    pub(super) fn adds_or_drops(self, change: &Change, key: &Id) -> bool {
        change.path == self.path.child(ADDED) && self.touched_by(change).0.contains(key)
    }

    /// The keys of the rows that some changes to the store are to. A key may come more than once.
    pub fn rows_touched_by(self, changes: &[Change]) -> Vec<Id> {
        let ours = changes.iter().filter(|change| change.is_input() && change.path.is_within(self.path));
        ours.flat_map(|change| self.touched_by(change).0).collect()
    }

    /// What a change is to: rows, and the column if it is to a cell.
    pub(super) fn touched_by(self, change: &Change) -> (Vec<Id>, Option<Id>) {
        let mut ids = change.path.ids().skip(self.path.depth());
        match ids.next() {
            Some(id) if id.as_str() == ADDED => {
                let keys = |entry: &Option<Entry>| entry.as_ref().and_then(parsed).unwrap_or_default();
                let mut lists: [Vec<Id>; 2] = [keys(&change.old), keys(&change.new)];
                lists.sort_by_key(Vec::len);
                let [fewer, mut more] = lists;
                let in_both: FxHashSet<Id> = fewer.into_iter().collect();
                more.retain(|key| !in_both.contains(key));
                (more, None)
            }
            row => (row.into_iter().collect(), ids.next().filter(|column| column.as_str() != DELETED)),
        }
    }
}
