//! A grid's unsaved changes in the app's store.

use super::data::Data;
use crate::state::{Node, Runtime, Scope, use_scope, view_keep};
use formwork_core::{
    grid::{CellEdit, Changes, Draft, Entries},
    path::{Id, Path},
    state::{Entry, Keep, Origin, Write},
};
use leptos::prelude::untrack;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Both are tracked.
impl Entries for Runtime {
    fn entry(&self, path: &Path) -> Option<Entry> {
        self.read_exactly(path)
    }

    fn visit_input(&self, scope: &Path, visit: &mut dyn FnMut(&Path, &Entry)) {
        self.track_within(scope);
        self.store.get().visit_input(scope, visit);
    }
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
    home: Option<Home>,
}

/// Where a draft lies, which outlasts its grid.
#[derive(Clone)]
pub struct Home {
    runtime: Arc<Runtime>,
    path: Path,
    keep: Keep,
}

impl std::fmt::Debug for Home {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)
    }
}

impl Home {
    pub fn draft(&self) -> Draft<'_> {
        Draft { entries: &*self.runtime, path: &self.path, keep: self.keep }
    }

    pub fn write(&self, writes: Vec<Write>, origin: Origin) {
        self.runtime.write(writes, origin);
    }
}

impl GridChanges {
    /// The writes that drop these changes once they are saved, and where to write them.
    pub(in crate::grid) fn dropping(&self) -> Option<(&Home, Vec<Write>)> {
        let home = self.home.as_ref()?;
        Some((home, home.draft().drop_saved(&self.cells, &self.added, &self.deleted)))
    }
}

#[derive(Clone, Copy)]
pub struct Drafts {
    pub scope: Scope,
    keep: Keep,
}

impl Drafts {
    /// Call it in the grid's scope.
    pub fn new() -> Self {
        Self { scope: use_scope(), keep: view_keep() }
    }

    /// Tracked, since in a recycled row the grid's path changes.
    pub fn home(self) -> Option<Home> {
        let (node, path) = self.scope.located()?;
        Some(Home { runtime: node.runtime, path, keep: self.keep })
    }

    /// What `read` finds in the draft, or the default once the grid has gone. Tracked.
    pub fn read<R: Default>(self, read: impl FnOnce(Draft) -> R) -> R {
        self.home().map(|home| read(home.draft())).unwrap_or_default()
    }

    pub fn write(self, writes: Vec<Write>, origin: Origin) {
        if let Some(home) = self.home() {
            home.write(writes, origin);
        }
    }

    /// The keys of the added rows. One that is in the source a moment before it is marked saved must not count twice. Tracked.
    pub fn added_to(self, data: &dyn Data) -> Vec<Id> {
        const LAST_ROWS: usize = 1_000;
        let mut added = self.read(|draft| draft.added());
        if added.is_empty() {
            return added;
        }
        if let Some(stored) = data.stored() {
            data.len();
            added.retain(|key| stored.index_of(key).is_none());
        } else {
            let last = (0..data.len()).rev().take(added.len() + LAST_ROWS);
            let last: FxHashSet<Id> = last.filter_map(|index| data.key(index).ready()).collect();
            added.retain(|key| !last.contains(key));
        }
        added
    }

    /// Calls `listener` with each write to the store, and a way to the keys of the rows that it changes.
    pub fn listen(self, listener: impl Fn(&dyn Fn() -> Vec<Id>) + Send + Sync + 'static) {
        Node::current().runtime.listen(move |changes, _| {
            listener(&|| untrack(|| self.read(|draft| draft.rows_touched_by(changes))));
        });
    }

    /// The keys of the rows that have unsaved cells, or are marked as deleted. Tracked.
    pub fn changed_rows(self) -> FxHashSet<Id> {
        let changes = self.changes();
        changes.cells.into_iter().map(|edit| edit.row).chain(changes.deleted).collect()
    }

    /// Tracked.
    pub fn changes(self) -> GridChanges {
        let Changes { cells, added, deleted } = self.read(|draft| draft.changes());
        GridChanges { cells, added, deleted, home: self.home() }
    }
}
