//! The current cell and the range, which belong to records and not to places.
//!
//! Both remember the keys and the ids of what they cover. When rows or columns change, the cursor
//! goes with its record. The range goes along if it still covers exactly the same, and else clears.

use super::{
    range::{Cell, Cells},
    scene::{MOST_CELLS, Scene},
};
use crate::path::Id;

/// Where the user is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The current cell, which lies in the range.
    pub cursor: Cell,
    /// The range, which is the current cell alone if there is no other.
    pub cells: Cells,
    /// The key of the cursor's row, once the user has been there and it is loaded.
    pub key: Option<Id>,
    /// The focus is on the header of the cursor's column.
    pub is_in_header: bool,
}

/// What became of the cursor and the range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Followed {
    Both,
    /// The range has cleared, or the cursor's row has only now come.
    OnlyCursor,
    /// The cursor's record or column is no longer in view, and it now rests on another.
    Neither,
}

#[derive(Default)]
pub(super) struct Cursor {
    place: Place,
    /// Until the user has been in a row, the cursor stays at the top whatever stands there.
    has_been_in_row: bool,
    /// The keys of the range's rows. A range that is too long for any command has none.
    keys: Vec<Option<Id>>,
    /// The ids of the range's columns.
    columns: Vec<Id>,
    /// How many rows there were.
    count: usize,
}

impl Cursor {
    pub fn place(&self) -> &Place {
        &self.place
    }

    pub fn set(&mut self, cursor: Cell, cells: Cells, scene: &Scene) {
        self.has_been_in_row = true;
        self.place.is_in_header = false;
        self.rest_on(cursor, cells, scene);
    }

    pub fn set_in_header(&mut self, column: usize, scene: &Scene) {
        let cursor = Cell::new(self.place.cursor.row, column);
        self.place.is_in_header = true;
        self.rest_on(cursor, Cells::at(cursor), scene);
    }

    /// Goes back to the first row, as if the user had been in none.
    pub fn restart(&mut self, scene: &Scene) {
        let cursor = Cell::new(0, self.place.cursor.column);
        self.has_been_in_row = false;
        self.rest_on(cursor, Cells::at(cursor), scene);
    }

    fn rest_on(&mut self, cursor: Cell, cells: Cells, scene: &Scene) {
        let cells = if scene.is_empty() { Cells::at(cursor) } else { cells };
        let cells = cells.within(scene.bounds());
        let cursor = cursor.within(cells);
        let key_at = |row: usize| scene.record(row).map(|record| record.key);
        self.place.cursor = cursor;
        self.place.cells = cells;
        self.place.key = key_at(cursor.row).filter(|_| self.has_been_in_row);
        self.count = scene.rows.count();
        self.keys.clear();
        if cells.height() <= MOST_CELLS {
            self.keys.extend(cells.rows().map(key_at));
        }
        self.columns = ids_of(cells, scene);
    }

    /// Brings both up to date with the scene.
    pub fn follow(&mut self, scene: &Scene) -> Followed {
        let before = self.place.cursor;
        let row = self.row_now(scene);
        let column = self.column_now(scene);
        let cursor = Cell::new(row.unwrap_or(before.row), column.unwrap_or(before.column));
        if row.is_none() || column.is_none() {
            self.rest_on(cursor, Cells::at(cursor), scene);
            return Followed::Neither;
        }
        let known_key = self.place.key.take();
        let known_keys = std::mem::take(&mut self.keys);
        let range = self.range_around(cursor, &known_keys, scene);
        self.rest_on(cursor, range.unwrap_or(Cells::at(cursor)), scene);
        let is_newly_seen = known_key.is_none() && self.place.key.is_some();
        // What is loaded again must be what was there before.
        self.place.key = self.place.key.take().or(known_key);
        if range.is_none() {
            return Followed::OnlyCursor;
        }
        for (key, known) in self.keys.iter_mut().zip(known_keys) {
            *key = key.take().or(known);
        }
        if is_newly_seen { Followed::OnlyCursor } else { Followed::Both }
    }

    fn row_now(&self, scene: &Scene) -> Option<usize> {
        let row = self.place.cursor.row;
        let Some(key) = &self.place.key else { return Some(row) };
        // A row that is being loaded again has not moved, as far as anyone knows.
        let is_loading = row < scene.rows.count() && scene.rows.key(row).is_none();
        if is_loading { Some(row) } else { scene.find(key, row).map(|record| record.row) }
    }

    fn column_now(&self, scene: &Scene) -> Option<usize> {
        let Place { cursor, cells, .. } = self.place;
        let is_placed = self.has_been_in_row || self.place.is_in_header;
        match self.columns.get(cursor.column - cells.first().column) {
            Some(id) if is_placed => scene.place_of(id),
            _ => Some(cursor.column),
        }
    }

    /// The range, moved as far as the cursor has, if it then covers what it did.
    fn range_around(&self, cursor: Cell, keys: &[Option<Id>], scene: &Scene) -> Option<Cells> {
        let Place { cursor: before, cells, .. } = self.place;
        if cells.is_single() {
            return Some(Cells::at(cursor));
        }
        let moved = |cell: Cell| {
            let row = (cell.row + cursor.row).checked_sub(before.row)?;
            let column = (cell.column + cursor.column).checked_sub(before.column)?;
            Some(Cell::new(row, column))
        };
        let range = Cells { anchor: moved(cells.anchor)?, corner: moved(cells.corner)? };
        if range.within(scene.bounds()) != range || ids_of(range, scene) != self.columns {
            return None;
        }
        let is_same = |(row, known): (usize, &Option<Id>)| match (scene.rows.key(row), known) {
            (Some(key), Some(known)) => key == *known,
            _ => true,
        };
        let covers_same = match keys {
            [] => range == cells && scene.rows.count() == self.count,
            _ => range.rows().zip(keys).all(is_same),
        };
        if covers_same { Some(range) } else { None }
    }
}

fn ids_of(cells: Cells, scene: &Scene) -> Vec<Id> {
    cells.columns().filter_map(|place| scene.column_at(place)).map(|column| column.id.clone()).collect()
}
