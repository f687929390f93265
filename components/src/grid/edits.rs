//! A grid's unsaved changes, which are state below its path.
//!
//! A cell's is at `ROW/COLUMN`, a row's deletion at `ROW/fw:deleted`, and the added rows' keys at `fw:added`.

use super::{DataGrid, data::Data, handle::read};
use crate::{
    browser::ordered_id,
    state::{Node, Runtime, Scope},
};
use formwork_core::{
    list::Lookup,
    path::{Id, Path},
    state::{Change, Entry, History, Origin, Write},
};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::{ops::RangeInclusive, panic::Location, sync::Arc};

const ADDED: &str = "fw:added";
const DELETED: &str = "fw:deleted";

/// A cell's state.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Unsaved {
    pub was: String,
    pub text: String,
}

#[derive(Default)]
pub(super) struct RowEdits {
    pub is_deleted: bool,
    pub cells: FxHashMap<Id, Unsaved>,
}

/// A cell that the person has changed.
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

/// All that is unsaved in a grid.
#[derive(Clone, Debug, Default)]
pub struct GridChanges {
    /// The edited cells, those of added rows too, and none of deleted ones.
    pub cells: Vec<CellEdit>,
    /// The keys of the added rows, in order.
    pub added: Vec<Id>,
    /// The keys of the deleted rows.
    pub deleted: Vec<Id>,
    home: Home,
}

/// Where changes were taken from, which outlasts the grid.
#[derive(Clone, Default)]
struct Home(Option<(Arc<Runtime>, Path)>);

impl std::fmt::Debug for Home {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.as_ref().map(|(_, path)| path).fmt(f)
    }
}

fn parsed<T: DeserializeOwned>(entry: Option<Entry>) -> Option<T> {
    serde_json::from_str(&entry?.json).ok()
}

fn stored_added(scope: Scope) -> Vec<Id> {
    scope.located().and_then(|(node, grid)| parsed(node.runtime.read(&grid.child(ADDED)))).unwrap_or_default()
}

/// A saved row is in the source a moment before it is marked saved, and must not show twice.
pub(super) fn added_rows(scope: Scope, data: Arc<dyn Data>) -> Signal<Vec<Id>> {
    let unsaved = move |_: Option<&Vec<Id>>| {
        let mut added = stored_added(scope);
        if !added.is_empty() {
            let key = |index| if let Lookup::Ready(key) = data.key(index) { Some(key) } else { None };
            let last: FxHashSet<Id> =
                (0..data.len()).rev().take(added.len() + 1_000).filter_map(key).collect();
            added.retain(|key| !last.contains(key));
        }
        added
    };
    Memo::new(unsaved).into()
}

impl DataGrid {
    fn entry(self, value: &impl Serialize) -> Option<Entry> {
        Some(Entry { json: serde_json::to_string(value).ok()?.into(), keep: self.keep })
    }

    /// Tracked.
    pub(super) fn row_edits(self, key: &Id) -> RowEdits {
        let mut edits = RowEdits::default();
        let Some((node, row)) = self.scope.located().map(|(node, grid)| (node, grid.child(key))) else {
            return edits;
        };
        node.runtime.track_within(&row);
        for (path, entry) in
            node.runtime.store.get().input(&row).filter(|(path, _)| path.depth() == row.depth() + 1)
        {
            edits.is_deleted |= path.id().is_some_and(|id| id.as_str() == DELETED);
            edits.cells.extend(path.id().zip(parsed(Some(entry.clone()))));
        }
        edits
    }

    /// A cell's saved text, if its row is loaded. Tracked.
    pub(super) fn saved_at(self, index: usize, column: usize) -> Option<String> {
        let Ok(index) = self.locate(index) else { return Some(String::new()) };
        let mut saved = None;
        self.data()?.with_row(index, &mut |cells| cells(column, &mut |text| saved = Some(text.into())));
        saved
    }

    pub(super) fn cell_path(self, index: usize, column: usize) -> Option<(Node, Path)> {
        let (node, grid) = self.scope.located()?;
        Some((node, grid.child(self.key_at(index)?).child(&self.specs().get(column)?.id)))
    }

    pub(super) fn unsaved_at(self, index: usize, column: usize) -> Option<Unsaved> {
        self.cell_path(index, column).and_then(|(node, path)| parsed(node.runtime.read_exactly(&path)))
    }

    /// Tracked.
    pub(super) fn text_at(self, index: usize, column: usize) -> Option<String> {
        self.unsaved_at(index, column).map(|unsaved| unsaved.text).or_else(|| self.saved_at(index, column))
    }

    pub(super) fn is_editable(self, index: usize, column: usize) -> bool {
        let is_deleted = |(node, cell): (Node, Path)| {
            cell.parent().is_some_and(|row| node.runtime.read_exactly(&row.child(DELETED)).is_some())
        };
        !read(self.read_only, |it| *it)
            && self.specs().get(column).is_some_and(|spec| spec.is_editable)
            && self.cell_path(index, column).is_some_and(|cell| !is_deleted(cell))
    }

    /// The write that gives a cell a text. `seen` is the saved text that the person began from, if that may have changed.
    pub(super) fn cell_write(
        self,
        index: usize,
        column: usize,
        text: &str,
        seen: Option<String>,
    ) -> Option<Write> {
        let ((_, path), saved) = (
            self.cell_path(index, column).filter(|_| self.is_editable(index, column))?,
            self.saved_at(index, column)?,
        );
        let is_saved = text == saved;
        let was = self.unsaved_at(index, column).map(|unsaved| unsaved.was).or(seen).unwrap_or(saved);
        Some((path, self.entry(&Unsaved { was, text: text.into() }).filter(|_| !is_saved)))
    }

    /// One call is one step to undo.
    #[track_caller]
    pub(super) fn write(self, writes: Vec<Write>) {
        self.write_as(writes, Origin::Code(Location::caller()));
    }

    pub(super) fn write_as(self, writes: Vec<Write>, origin: Origin) {
        self.scope.node().inspect(|node| node.runtime.write(writes, origin));
    }

    pub(super) fn may_add_and_delete(self) -> bool {
        self.add_and_delete && !read(self.read_only, |it| *it)
    }

    /// The writes that add rows with these cells, each by its column.
    pub(super) fn additions(self, rows: Vec<Vec<(usize, &str)>>) -> Vec<Write> {
        let Some(grid) = self.scope.path().filter(|_| self.may_add_and_delete() && !rows.is_empty()) else {
            return Vec::new();
        };
        let (mut added, specs, mut writes) = (stored_added(self.scope), self.specs(), Vec::new());
        for cells in rows {
            let key = Id::from(ordered_id());
            let cells =
                cells.into_iter().filter(|(column, text)| !text.is_empty() && specs[*column].is_editable);
            writes.extend(cells.map(|(column, text)| {
                (
                    grid.child(&key).child(&specs[column].id),
                    self.entry(&Unsaved { was: String::new(), text: text.into() }),
                )
            }));
            added.push(key);
        }
        writes.push((grid.child(ADDED), self.entry(&added)));
        writes
    }

    /// Adds an empty row at the end, and goes to it.
    pub fn add_row(self) {
        untrack(|| {
            if self.may_add_and_delete() {
                self.write(self.additions(vec![Vec::new()]));
                self.go_to((self.len().saturating_sub(1), 0), false);
            }
        });
    }

    /// Marks the selected rows as deleted or, if all of them are, takes that back. An added row goes at once.
    pub fn delete_rows(self) {
        untrack(|| {
            self.selected().filter(|_| self.may_add_and_delete()).and_then(|cells| self.delete(cells.rows()))
        });
    }

    fn delete(self, rows: RangeInclusive<usize>) -> Option<()> {
        self.allows(rows.clone().count())?;
        let ((node, grid), mut added) = (self.scope.located()?, stored_added(self.scope));
        let keys: FxHashSet<Id> = rows.filter_map(|index| self.key_at(index)).collect();
        let (own, store): (FxHashSet<Id>, _) = (added.iter().cloned().collect(), node.runtime.store.get());
        let restores = keys.iter().all(|key| store.get(&grid.child(key).child(DELETED)).is_some());
        added.retain(|key| !keys.contains(key));
        let of_row = |key: &Id| match own.contains(key) {
            true => store.discard(&grid.child(key)),
            false => vec![(grid.child(key).child(DELETED), self.entry(&true).filter(|_| !restores))],
        };
        let writes = keys
            .iter()
            .flat_map(of_row)
            .chain([(grid.child(ADDED), self.entry(&added).filter(|_| !added.is_empty()))])
            .collect();
        drop(store);
        self.write(writes);
        Some(())
    }

    /// The number of unsaved cells and of added and deleted rows, which is quicker than [`changes`](Self::changes). Reactive.
    pub fn count_changes(self) -> usize {
        let Some((node, grid)) = self.scope.located() else { return 0 };
        node.runtime.track_within(&grid);
        let (added, depth) = (stored_added(self.scope).len(), grid.depth() + 2);
        added + node.runtime.store.get().input(&grid).filter(|(path, _)| path.depth() == depth).count()
    }

    /// All that is unsaved, in rows on screen or not. Reactive.
    pub fn changes(self) -> GridChanges {
        let mut changes = GridChanges { added: stored_added(self.scope), ..GridChanges::default() };
        let Some((node, grid)) = self.scope.located() else { return changes };
        node.runtime.track_within(&grid);
        changes.home = Home(Some((node.runtime.clone(), grid.clone())));
        for (path, entry) in node.runtime.store.get().input(&grid) {
            let Ok([row, column]) = <[Id; 2]>::try_from(path.ids().skip(grid.depth()).collect::<Vec<_>>())
            else {
                continue;
            };
            match parsed(Some(entry.clone())) {
                Some(Unsaved { was, text }) => changes.cells.push(CellEdit { row, column, was, text }),
                None => changes.deleted.extend((column.as_str() == DELETED).then_some(row)),
            }
        }
        let deleted: FxHashSet<&Id> = changes.deleted.iter().collect();
        changes.cells.retain(|edit| !deleted.contains(&edit.row));
        changes
    }

    /// Drops changes that the app has saved, even if the grid has gone meanwhile. What was typed in their cells since then stays unsaved.
    pub fn mark_saved(self, saved: &GridChanges) {
        let Some((runtime, grid)) = &saved.home.0 else { return };
        let mut added: Vec<Id> = parsed(untrack(|| runtime.read(&grid.child(ADDED)))).unwrap_or_default();
        let now_saved: FxHashSet<_> = saved.added.iter().collect();
        added.retain(|key| !now_saved.contains(key));
        let store = runtime.store.get();
        let cell = |edit: &CellEdit| {
            let path = grid.child(&edit.row).child(&edit.column);
            let later = parsed::<Unsaved>(store.get(&path).cloned()).filter(|now| now.text != edit.text);
            (
                path,
                later.and_then(|Unsaved { text, .. }| self.entry(&Unsaved { was: edit.text.clone(), text })),
            )
        };
        let rows = saved.deleted.iter().flat_map(|key| store.discard(&grid.child(key)));
        let writes = saved
            .cells
            .iter()
            .map(cell)
            .chain(rows)
            .chain([(grid.child(ADDED), self.entry(&added).filter(|_| !added.is_empty()))])
            .collect();
        drop(store);
        runtime.write(writes, Origin::Code(Location::caller()));
        self.history.try_set(History::default());
    }

    /// Drops all that is unsaved. This can be undone.
    pub fn discard(self) {
        self.scope.reset();
    }

    pub(super) fn record_history(self) {
        Node::current().runtime.listen(move |changes, origin| {
            let Some(grid) = untrack(|| self.scope.path()) else { return };
            let ours: Vec<Change> =
                changes.iter().filter(|it| it.is_input() && it.path.is_within(&grid)).cloned().collect();
            if !ours.is_empty()
                && !self.is_replaying.get_value()
                && !matches!(origin, Origin::Restore | Origin::Sync)
            {
                self.history.update(|history| history.record(ours, origin));
            }
        });
    }

    #[track_caller]
    fn replay(self, writes: Vec<Write>) {
        self.is_replaying.try_set_value(true);
        self.write(writes);
        self.is_replaying.try_set_value(false);
    }

    /// Takes back the last unsaved step, such as an edit or a whole paste.
    pub fn undo(self) {
        self.replay(self.history.try_update(History::undo).unwrap_or_default());
    }

    /// Repeats the last step that was undone.
    pub fn redo(self) {
        self.replay(self.history.try_update(History::redo).unwrap_or_default());
    }

    /// Whether there is a step to undo. Reactive.
    pub fn can_undo(self) -> bool {
        read(self.history, History::can_undo)
    }

    /// Whether there is a step to redo. Reactive.
    pub fn can_redo(self) -> bool {
        read(self.history, History::can_redo)
    }
}
