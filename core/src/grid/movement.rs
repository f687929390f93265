//! Moves the cursor and the range, as Excel and Google Sheets do.

use super::{
    command::{Command, Move},
    cursor::{Cursor, Place},
    outcome::{Outcome, Request},
    range::{Cell, Cells, Direction},
    scene::Scene,
    undo::Step,
};
use crate::path::Id;
use rustc_hash::FxHashSet;
use std::iter::successors;

/// Scrolls to the cursor, and gives it the focus.
pub(super) fn reveal(place: &Place) -> Vec<Outcome> {
    let Cell { row, column } = place.cursor;
    if place.is_in_header {
        return vec![Outcome::RevealColumn(column), Outcome::Focus];
    }
    vec![Outcome::RevealColumn(column), Outcome::RevealRow(row), Outcome::Focus]
}

pub(super) fn go_to(cursor: &mut Cursor, cell: Cell, scene: &Scene) -> Vec<Outcome> {
    cursor.set(cell, Cells::at(cell), scene);
    reveal(cursor.place())
}

pub(super) fn go_to_header(cursor: &mut Cursor, column: usize, scene: &Scene) -> Vec<Outcome> {
    cursor.set_in_header(column, scene);
    reveal(cursor.place())
}

/// Changes the range. The cursor stays, unless the range leaves it.
pub(super) fn reshape(cursor: &mut Cursor, scene: &Scene, change: impl FnOnce(&mut Cells)) -> Vec<Outcome> {
    let mut cells = cursor.place().cells;
    change(&mut cells);
    cursor.set(cursor.place().cursor, cells, scene);
    vec![Outcome::Focus]
}

/// With whole rows or columns selected, the view must move only along the direction.
pub(super) fn extend_to(cursor: &mut Cursor, cell: Cell, along: Direction, scene: &Scene) -> Vec<Outcome> {
    let mut outcomes = reshape(cursor, scene, |cells| cells.corner = cell);
    let Cell { row, column } = cursor.place().cells.corner;
    outcomes.push(if along.is_vertical() { Outcome::RevealRow(row) } else { Outcome::RevealColumn(column) });
    outcomes
}

fn target(from: Cell, way: Move, scene: &Scene) -> Cell {
    let bounds = scene.bounds();
    match way {
        Move::Step(direction) => from.moved(direction, 1, bounds),
        Move::Page(direction) => from.moved(direction, scene.page, bounds),
        Move::End(direction) | Move::Edge(direction) => from.moved(direction, usize::MAX, bounds),
        Move::First => bounds.first(),
        Move::Last => bounds.last(),
    }
}

/// The view turns a page along with the cursor, which so stays where it is on the screen.
fn scroll_for(way: Move, scene: &Scene) -> Vec<Outcome> {
    match way {
        Move::Page(Direction::Up) => vec![Outcome::Scroll(-scene.page.cast_signed())],
        Move::Page(Direction::Down) => vec![Outcome::Scroll(scene.page.cast_signed())],
        _ => Vec::new(),
    }
}

pub(super) fn move_cursor(cursor: &mut Cursor, way: Move, scene: &Scene) -> Vec<Outcome> {
    let from = cursor.place().cursor;
    let is_in_header = cursor.place().is_in_header || scene.is_empty();
    match way {
        Move::Step(Direction::Down) if is_in_header && !scene.is_empty() => {
            go_to(cursor, Cell::new(0, from.column), scene)
        }
        _ if is_in_header => go_to_header(cursor, target(from, way, scene).column, scene),
        Move::Step(Direction::Up) if from.row == 0 => go_to_header(cursor, from.column, scene),
        Move::Edge(direction) => vec![Outcome::Ask(Request::Edge { from, direction, extends: false })],
        _ => [scroll_for(way, scene), go_to(cursor, target(from, way, scene), scene)].concat(),
    }
}

pub(super) fn extend(cursor: &mut Cursor, way: Move, scene: &Scene) -> Vec<Outcome> {
    let from = cursor.place().cells.corner;
    let to = target(from, way, scene);
    match way {
        Move::Edge(direction) => vec![Outcome::Ask(Request::Edge { from, direction, extends: true })],
        Move::Step(direction) | Move::Page(direction) | Move::End(direction) => {
            [scroll_for(way, scene), extend_to(cursor, to, direction, scene)].concat()
        }
        Move::First | Move::Last => {
            let mut outcomes = extend_to(cursor, to, Direction::Down, scene);
            outcomes.push(Outcome::RevealColumn(to.column));
            outcomes
        }
    }
}

/// In a range, the cursor goes round it. Else Tab goes on into the next row, and gives `None` at the grid's ends.
///
/// `line_start` is the column in which a run of Tabs began, and to which Enter goes back.
/// It passes over groups' headers, since the user may be typing on.
pub(super) fn advance(
    cursor: &mut Cursor,
    direction: Direction,
    line_start: Option<usize>,
    scene: &Scene,
) -> Option<Vec<Outcome>> {
    let Place { cursor: from, cells, .. } = *cursor.place();
    let is_record = |cell: &Cell| !scene.is_header(cell.row);
    let next_in =
        |cells: Cells| successors(Some(from), |cell| cells.after(*cell, direction)).skip(1).find(is_record);
    if !cells.is_single() {
        let is_forwards = matches!(direction, Direction::Down | Direction::Onward);
        let start = if is_forwards { cells.first() } else { cells.last() };
        let again = || successors(Some(start), |cell| cells.after(*cell, direction)).find(is_record);
        cursor.set(next_in(cells).or_else(again).unwrap_or(from), cells, scene);
        return Some(reveal(cursor.place()));
    }
    let column = Cells {
        anchor: Cell::new(0, from.column),
        corner: Cell::new(scene.bounds().last().row, from.column),
    };
    let next = match direction {
        Direction::Up => next_in(column).unwrap_or(from),
        Direction::Down => Cell::new(next_in(column).unwrap_or(from).row, line_start.unwrap_or(from.column)),
        Direction::Back | Direction::Onward => next_in(scene.bounds())?,
    };
    Some(go_to(cursor, next, scene))
}

/// Goes to the first cell that a step changed, and selects all of them if their rows still stand together.
pub(super) fn show_step(cursor: &mut Cursor, step: &Step, scene: &Scene) -> Vec<Outcome> {
    let mut keys: Vec<Id> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut columns = FxHashSet::default();
    for change in &step.changes {
        let (rows, column) = scene.draft.touched_by(change);
        keys.extend(rows.into_iter().filter(|key| seen.insert(key.clone())));
        columns.extend(column);
    }
    let places: Vec<usize> = columns.iter().filter_map(|column| scene.place_of(column)).collect();
    let column = places.iter().copied().min().unwrap_or(cursor.place().cursor.column);
    let last_column = places.iter().copied().max().unwrap_or(column);
    let Some(key) = keys.first() else { return vec![Outcome::Focus] };

    let Some(first) = scene.find(key, step.row) else {
        // An added row has come or gone, and those are at the end.
        if step.changes.iter().any(|change| scene.draft.adds_or_drops(change, key)) {
            return go_to(cursor, Cell::new(usize::MAX, column), scene);
        }
        return vec![Outcome::Focus, Outcome::Ask(Request::Row { key: key.clone(), column })];
    };
    let is_in_line = |(key, row): (&Id, usize)| scene.record(row).is_some_and(|record| record.key == *key);
    let height = keys.iter().zip(first.row..).take_while(|it| is_in_line(*it)).count();
    let anchor = Cell::new(first.row, column);
    let corner = Cell::new(first.row + height - 1, last_column);
    vec![Outcome::Then(Command::Select(Cells { anchor, corner })), Outcome::Then(Command::Reveal)]
}
