//! Looks through the loaded rows, in short slices: for a text, a mark, a key, or the edge of the data.

use crate::{
    browser::pace,
    culture::folder,
    grid::state::{
        controller::{Grid, Manner},
        duplicates::Duplicates,
        signals::read,
        snapshot::Snapshot,
    },
};
use formwork_core::{
    grid::{Cell, Cells, Command, Direction, RowEdits, Rows, Wanted, seek},
    path::Id,
};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Rows between two looks at the clock.
const STEP: usize = 128;

/// Why a cell is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellMark {
    /// It is edited, or its row is added or deleted.
    Unsaved,
    /// It is not of its column's kind, or breaks a rule.
    Invalid,
    /// The app has said so.
    Conflict,
    /// Its row is the same as another in the columns that the app has named.
    Duplicate,
}

/// What the find bar looks for.
#[derive(Clone, Default)]
pub struct Sought {
    pub wanted: Wanted,
    /// With none, all that show.
    pub column: Option<Id>,
    /// It finds just what a replace would change, where a plain find also passes over accents.
    pub is_strict: bool,
}

impl Sought {
    pub fn text(text: &str) -> Self {
        Self { wanted: Wanted { text: text.into(), ..Wanted::default() }, ..Self::default() }
    }

    pub fn looks_in(&self, column: &Id) -> bool {
        self.column.as_ref().is_none_or(|only| only == column)
    }
}

/// Which cell to try first.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Here,
    Next,
    Previous,
}

impl Start {
    pub fn beside(backwards: bool) -> Self {
        if backwards { Self::Previous } else { Self::Next }
    }
}

/// A cell as it is looked at.
struct Seen<'a> {
    /// Known only if the row has changes or conflicts.
    key: Option<&'a Id>,
    /// Among the declared ones.
    column: usize,
    text: &'a str,
    is_unsaved: bool,
    is_duplicate: bool,
}

struct Search<'a> {
    grid: Grid,
    /// With no groups.
    rows: Snapshot,
    ids: Vec<Id>,
    in_view: Vec<usize>,
    /// The rows with changes or conflicts. Working out every row's key would be most of the cost.
    notable: FxHashSet<Id>,
    duplicates: Option<Arc<Duplicates>>,
    is_it: &'a mut dyn FnMut(Seen) -> bool,
}

impl Search<'_> {
    fn in_row(&mut self, row: usize, mut places: impl Iterator<Item = usize>) -> Option<Cell> {
        let key = if self.notable.is_empty() { None } else { self.rows.key(row) };
        let key = key.filter(|key| self.notable.contains(key));
        let edits: RowEdits =
            key.as_ref().map(|key| self.grid.drafts.read(|draft| draft.row(key))).unwrap_or_default();
        let is_row_marked = edits.is_deleted || self.rows.is_added(row);
        let duplicates =
            self.duplicates.as_ref().filter(|all| all.has(&self.rows, row, &edits, self.ids.len()));
        let mut text = String::new();
        let mut found = None;
        self.rows.with_row(row, &mut |texts| {
            found = places.find(|place| {
                let column = self.in_view[*place];
                let unsaved = edits.cells.get(&self.ids[column]);
                // The source may hold a lock while it lends, and a rule is the app's code.
                text.clear();
                texts(column, &mut |saved| text.push_str(unsaved.map_or(saved, String::as_str)));
                let is_unsaved = unsaved.is_some() || (*place == 0 && is_row_marked);
                let is_duplicate = duplicates.is_some_and(|all| all.looks_at(&self.ids[column]));
                (self.is_it)(Seen { key: key.as_ref(), column, text: &text, is_unsaved, is_duplicate })
            });
        });
        found.map(|place| Cell::new(row, place))
    }

    fn in_places(&mut self, row: usize, places: std::ops::Range<usize>, backwards: bool) -> Option<Cell> {
        if backwards { self.in_row(row, places.rev()) } else { self.in_row(row, places) }
    }
}

/// The next cell that `is_it`, round the grid's end. Its group is opened.
async fn next_cell(grid: Grid, start: Start, is_it: &mut dyn FnMut(Seen) -> bool) -> Option<Cell> {
    let found = next_among_records(grid, start, is_it).await?;
    Some(Cell::new(grid.uncover(found.row)?, found.column))
}

/// Its row is a position.
async fn next_among_records(grid: Grid, start: Start, is_it: &mut dyn FnMut(Seen) -> bool) -> Option<Cell> {
    let rows = grid.rows.get().filter(|rows| rows.count() > 0)?;
    let mut cursor = grid.place().cursor;
    let is_on_header = rows.is_header(cursor.row);
    cursor = Cell::new(rows.position(cursor.row), if is_on_header { 0 } else { cursor.column });
    let start = if is_on_header && start == Start::Next { Start::Here } else { start };
    let rows = rows.flat();
    let changes = grid.drafts.changes();
    let edited = changes.cells.into_iter().map(|edit| edit.row).chain(changes.added).chain(changes.deleted);
    let in_conflict = read(grid.settings.conflicts, Clone::clone).into_iter().map(|(row, _)| row);
    let ids = grid.layout.columns().iter().map(|column| column.id.clone()).collect();
    let ranges = rows.loaded_ranges();
    let notable = edited.chain(in_conflict).collect();
    let duplicates = read(grid.shown.duplicates, Clone::clone);
    let mut search = Search { grid, rows, ids, in_view: grid.layout.in_view(), notable, duplicates, is_it };

    let all = 0..search.in_view.len();
    let backwards = start == Start::Previous;
    let ahead = match start {
        Start::Here => cursor.column..all.end,
        Start::Next => cursor.column + 1..all.end,
        Start::Previous => 0..cursor.column,
    };
    if let Some(cell) = search.in_places(cursor.row, ahead, backwards) {
        return Some(cell);
    }
    let pace = pace();
    for (tried, row) in seek::rows_around(&ranges, cursor.row, backwards).chain([cursor.row]).enumerate() {
        if let Some(cell) = search.in_places(row, all.clone(), backwards) {
            return Some(cell);
        }
        if tried % STEP == STEP - 1 {
            pace().await;
        }
    }
    None
}

/// Goes to the next cell that holds a text, and tells `then` whether there is one.
pub fn find(grid: Grid, sought: Sought, start: Start, manner: Manner, then: impl FnOnce(bool) + 'static) {
    let mut folder = folder();
    let folded = folder.fold(&sought.wanted.text).to_owned();
    grid.seeking.start(async move {
        let columns = grid.layout.columns();
        let mut is_it = |seen: Seen| {
            if sought.is_strict {
                sought.looks_in(&columns[seen.column].id) && sought.wanted.find(seen.text, 0).is_some()
            } else {
                folder.holds(seen.text, &folded)
            }
        };
        let found = next_cell(grid, start, &mut is_it).await;
        if let Some(cell) = found {
            grid.run_in(manner, Command::GoTo(cell));
        }
        then(found.is_some());
    });
}

/// Goes to the next cell with a mark, or with `None` to the next with any.
pub fn go_to_mark(grid: Grid, mark: Option<CellMark>, start: Start) {
    let counts = move |other: CellMark| mark.is_none_or(|mark| mark == other);
    grid.seeking.start(async move {
        let specs = grid.layout.specs();
        let columns = grid.layout.columns();
        let conflicts = read(grid.settings.conflicts, Clone::clone);
        let has_conflict = |seen: &Seen| {
            seen.key.is_some_and(|key| conflicts.contains(&(key.clone(), columns[seen.column].id.clone())))
        };
        let is_invalid = |seen: &Seen| {
            let problem = |kind| untrack(|| specs[seen.column].problem(seen.text, kind, grid.culture));
            columns[seen.column].kind().and_then(problem).is_some()
        };
        let mut is_marked = |seen: Seen| {
            (counts(CellMark::Unsaved) && seen.is_unsaved)
                || (counts(CellMark::Conflict) && has_conflict(&seen))
                || (counts(CellMark::Duplicate) && seen.is_duplicate)
                || (counts(CellMark::Invalid) && is_invalid(&seen))
        };
        match next_cell(grid, start, &mut is_marked).await {
            Some(cell) => _ = grid.run(Command::GoTo(cell)),
            None => grid.say(grid.culture.text("No cell in the rows and columns that show is marked so.")),
        }
    });
}

/// Goes to the row that an undo or a redo has changed.
pub fn go_to_row(grid: Grid, key: Id, column: usize) {
    grid.seeking.start(async move {
        let Some(rows) = grid.rows.get().map(|rows| rows.flat()) else { return };
        let pace = pace();
        for (tried, position) in rows.loaded_ranges().into_iter().flatten().enumerate() {
            if rows.key(position).as_ref() == Some(&key)
                && let Some(row) = grid.uncover(position)
            {
                grid.run(Command::GoTo(Cell::new(row, column)));
                return;
            }
            if tried % STEP == STEP - 1 {
                pace().await;
            }
        }
        grid.say(grid.culture.text("That changed a row that is not in view."));
    });
}

pub fn go_to_edge(grid: Grid, from: Cell, direction: Direction, extends: bool) {
    grid.seeking.start(async move {
        let Some(rows) = grid.rows.get() else { return };
        let columns = grid.layout.columns();
        let in_view = grid.layout.in_view();
        let edited: FxHashSet<Id> = grid.drafts.changes().cells.into_iter().map(|edit| edit.column).collect();
        let is_filled = |cell: Cell| {
            let at = *in_view.get(cell.column)?;
            let column = &columns[at];
            let unsaved = || grid.drafts.read(|draft| draft.text(&rows.key(cell.row)?, &column.id));
            let unsaved = if edited.contains(&column.id) { unsaved() } else { None };
            let text = unsaved.or_else(|| rows.saved(cell.row, at))?;
            Some(!text.is_empty() || column.kind().is_none())
        };
        let last = Cell::new(rows.count().saturating_sub(1), in_view.len().saturating_sub(1));
        let bounds = Cells { anchor: Cell::default(), corner: last };
        let edge = seek::edge(from, direction, bounds, &is_filled, &pace()).await;
        grid.run(if extends { Command::ExtendTo(edge, direction) } else { Command::GoTo(edge) });
    });
}
