//! A grid's unsaved edits.

use crate::state::Scope;
use formwork_core::path::Id;
use serde::{Deserialize, Serialize};

/// A cell's state.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Unsaved {
    pub was: String,
    pub text: String,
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

/// A [`DataGrid`](fn@crate::DataGrid), as lookups find it.
#[derive(Clone, Copy)]
pub struct DataGrid {
    scope: Scope,
}

impl DataGrid {
    pub(super) fn new(scope: Scope) -> Self {
        Self { scope }
    }

    /// The unsaved edits, in rows on screen or not. Reactive.
    pub fn edits(self) -> Vec<CellEdit> {
        let Some((node, grid)) = self.scope.located() else { return Vec::new() };
        node.runtime.track_within(&grid);
        let (depth, store) = (grid.ids().count(), node.runtime.store.get());
        let edits = store.input(&grid).filter_map(|(path, entry)| {
            let [row, column] = path.ids().skip(depth).collect::<Vec<_>>().try_into().ok()?;
            let Unsaved { was, text } = serde_json::from_str(&entry.json).ok()?;
            Some(CellEdit { row, column, was, text })
        });
        edits.collect()
    }

    /// Drops edits that the app has saved. What was typed in their cells since then stays unsaved.
    pub fn mark_saved(self, saved: &[CellEdit]) {
        for edit in saved {
            let cell = self.scope.state_at([edit.row.clone(), edit.column.clone()], None::<Unsaved>);
            let later = leptos::prelude::untrack(|| cell.get()).filter(|now| now.text != edit.text);
            cell.set(later.map(|Unsaved { text, .. }| Unsaved { was: edit.text.clone(), text }));
        }
    }

    /// Drops all unsaved edits.
    pub fn discard(self) {
        self.scope.reset();
    }
}
