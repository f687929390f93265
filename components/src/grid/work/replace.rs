//! Replaces text in the rows and columns that show. All of one go is one step to undo.

use super::{reading::has_all_rows, seek::Sought};
use crate::{
    browser::pace,
    grid::state::{controller::Grid, snapshot::Snapshot},
};
use formwork_core::{
    grid::{Cells, MOST_CELLS, Notice, RowEdits, Rows},
    path::Id,
    state::{Origin, Write},
};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use std::panic::Location;

/// Rows between two looks at the clock.
const STEP: usize = 128;

/// A remote source has only some of its rows here.
pub fn may_replace(grid: Grid) -> bool {
    !grid.is_read_only() && !grid.rows.is_remote()
}

struct Replacing<'a> {
    grid: Grid,
    sought: &'a Sought,
    with: &'a str,
    /// By their declared places and ids.
    columns: Vec<(usize, Id)>,
    /// The rows that have unsaved changes. Working out every row's key would be most of the cost.
    changed: FxHashSet<Id>,
    writes: Vec<Write>,
}

impl<'a> Replacing<'a> {
    /// `places` are those of columns in view.
    fn new(grid: Grid, sought: &'a Sought, with: &'a str, places: impl Iterator<Item = usize>) -> Self {
        let declared = grid.layout.columns();
        let in_view = grid.layout.in_view();
        let is_open =
            |at: &usize| may_replace(grid) && declared[*at].is_editable && sought.looks_in(&declared[*at].id);
        let columns = places.filter_map(|place| in_view.get(place).copied()).filter(is_open);
        Self {
            grid,
            sought,
            with,
            columns: columns.map(|at| (at, declared[at].id.clone())).collect(),
            changed: grid.drafts.changed_rows(),
            writes: Vec::new(),
        }
    }

    fn row(&mut self, rows: &Snapshot, row: usize) {
        let key = if self.changed.is_empty() { None } else { rows.key(row) };
        let key = key.filter(|key| self.changed.contains(key));
        let edits: RowEdits =
            key.map(|key| self.grid.drafts.read(|draft| draft.row(&key))).unwrap_or_default();
        if edits.is_deleted {
            return;
        }
        let mut saved = String::new();
        rows.with_row(row, &mut |texts| {
            for (column, id) in &self.columns {
                saved.clear();
                texts(*column, &mut |part| saved.push_str(part));
                if let Some(text) =
                    self.sought.wanted.replace(edits.cells.get(id).unwrap_or(&saved), self.with)
                    && let Some((key, home)) = rows.key(row).zip(self.grid.drafts.home())
                {
                    self.writes.push(home.draft().set(&key, id, &text, &saved, &saved));
                }
            }
        });
    }

    /// Gives the number of cells.
    fn finish(self) -> usize {
        let count = self.writes.len();
        self.grid.drafts.write(self.writes, Origin::Code(Location::caller()));
        count
    }
}

pub fn replace_in_current_cell(grid: Grid, sought: &Sought, with: &str) {
    untrack(|| {
        let cursor = grid.place().cursor;
        if let Some(rows) = grid.rows.get().filter(|rows| rows.record_key(cursor.row).is_some()) {
            let mut replacing = Replacing::new(grid, sought, with, [cursor.column].into_iter());
            replacing.row(&rows, cursor.row);
            replacing.finish();
        }
    });
}

/// How many cells were changed, or why none was. It is `None` if the user's next command has ended the work.
pub type Replaced = Option<Result<usize, Notice>>;

/// Tells of the work when that is done, or dropped.
struct Report<Then: Fn(Replaced)> {
    replaced: Replaced,
    then: Then,
}

impl<Then: Fn(Replaced)> Drop for Report<Then> {
    fn drop(&mut self) {
        (self.then)(self.replaced);
    }
}

/// Any command ends it, so that it cannot write over what the user types meanwhile.
pub fn replace_all(grid: Grid, sought: Sought, with: String, then: impl Fn(Replaced) + 'static) {
    let report = Report { replaced: None, then };
    grid.seeking.start(async move {
        let mut report = report;
        report.replaced = Some(replace_in_view(grid, &sought, &with).await);
        drop(report);
    });
}

async fn replace_in_view(grid: Grid, sought: &Sought, with: &str) -> Result<usize, Notice> {
    let is_ready = |rows: &Snapshot| has_all_rows(&*rows.data) && !untrack(|| grid.rows.is_busy());
    let now =
        grid.rows.get_untracked().filter(|rows| is_ready(rows)).ok_or(Notice::NotLoaded(Cells::default()))?;
    let rows = now.flat();
    let mut replacing = untrack(|| Replacing::new(grid, sought, with, 0..grid.layout.in_view().len()));
    let pace = pace();
    for row in 0..rows.count() {
        untrack(|| replacing.row(&rows, row));
        if replacing.writes.len() > MOST_CELLS {
            return Err(Notice::TooMany);
        }
        if row % STEP == STEP - 1 {
            pace().await;
            // A row that came or went meanwhile has moved the others.
            if grid.rows.get_untracked().is_none_or(|later| !std::sync::Arc::ptr_eq(&later, &now)) {
                return Err(Notice::RowsChanged);
            }
        }
    }
    Ok(replacing.finish())
}
