//! What changes a range's cells or rows. Each gives all its writes, which are one step to undo, or refuses whole.

use super::{
    command::Command,
    outcome::{Notice, Outcome, Request},
    range::{Cell, Cells},
    scene::{MOST_CELLS, Record, Scene},
};
use crate::table::Kind;

type Done = Result<Vec<Outcome>, Notice>;

/// The declared places of those columns in view that have text.
fn text_columns(places: impl Iterator<Item = usize>, scene: &Scene) -> Vec<usize> {
    scene.with_text(places).into_iter().filter_map(|place| scene.declared(place)).collect()
}

/// Gives each cell the text that `text_for` has for its record and its declared column.
fn fill(cells: Cells, scene: &Scene, text_for: impl Fn(&Record, usize) -> Option<String>) -> Done {
    let columns = text_columns(cells.columns(), scene);
    let mut writes = Vec::new();
    for record in scene.records(cells, columns.len())? {
        for &column in &columns {
            if let Some(text) = text_for(&record, column) {
                writes.extend(scene.write(&record, column, &text));
            }
        }
    }
    Ok(vec![Outcome::Write(writes)])
}

pub(super) fn fill_with(text: &str, cells: Cells, scene: &Scene) -> Done {
    fill(cells, scene, |_, _| Some(text.into()))
}

pub(super) fn fill_down(cells: Cells, scene: &Scene) -> Done {
    if scene.is_empty() {
        return Ok(Vec::new());
    }
    let first = cells.rows().find(|row| !scene.is_header(*row)).ok_or(Notice::OnHeader)?;
    let from = if cells.height() == 1 { first.saturating_sub(1) } else { first };
    if scene.is_header(from) {
        return Ok(Vec::new());
    }
    let needed = Cells { anchor: Cell::new(from, 0), corner: cells.last() };
    let from = scene.record(from).ok_or(Notice::NotLoaded(needed))?;
    fill(cells, scene, |_, column| Some(scene.text(&from, column)))
}

pub(super) fn fill_onward(cells: Cells, scene: &Scene) -> Done {
    match text_columns(cells.columns(), scene)[..] {
        [from, _, ..] => fill(cells, scene, |record, _| Some(scene.text(record, from))),
        // Its key also reloads the page.
        _ => Ok(vec![Outcome::PassOn]),
    }
}

/// Gives all ticks in the range the opposite of the current cell's, each in its own words.
pub(super) fn toggle_ticks(current: &str, cells: Cells, scene: &Scene) -> Done {
    let is_ticked = |text: &str| Kind::tick(text) == Some(true);
    fill(cells, scene, |record, column| {
        let text = scene.text(record, column);
        let holds_ticks = scene.columns[column].kind() == Some(&Kind::Tick);
        if holds_ticks && is_ticked(&text) == is_ticked(current) { Some(Kind::toggled(&text)) } else { None }
    })
}

pub(super) fn copy(cells: Cells, scene: &Scene) -> Done {
    let columns = text_columns(cells.columns(), scene);
    if columns.is_empty() || scene.is_empty() {
        return Ok(Vec::new());
    }
    let texts = |record: &Record| columns.iter().map(|column| scene.text(record, *column)).collect();
    Ok(vec![Outcome::Copy(scene.records(cells, columns.len())?.iter().map(texts).collect())])
}

pub(super) fn cut(cells: Cells, scene: &Scene) -> Done {
    Ok([copy(cells, scene)?, fill_with("", cells, scene)?].concat())
}

/// A block repeats over a range that is a multiple of it. Rows past the end are added.
pub(super) fn paste(block: &[Vec<String>], cells: Cells, scene: &Scene) -> Done {
    let block_width = block.iter().map(Vec::len).max().unwrap_or(0);
    if block_width == 0 || scene.is_read_only {
        return Ok(Vec::new());
    }
    let range_width = scene.with_text(cells.columns()).len().max(1);
    let repeats = cells.height().is_multiple_of(block.len()) && range_width.is_multiple_of(block_width);
    let height = if repeats { cells.height() } else { block.len() };
    let width = if repeats { range_width } else { block_width };
    if height.saturating_mul(width) > MOST_CELLS {
        return Err(Notice::TooMany);
    }

    let first = cells.first();
    let mut places = scene.with_text(first.column..scene.arranged.columns.len());
    places.truncate(width);
    let last_row = first.row + height - 1;
    if places.len() < width || (last_row >= scene.rows.count() && !scene.may_add_and_delete()) {
        return Err(Notice::DoesNotFit);
    }
    // One text fills a range across groups. Of a block, the rows that met a header would be lost.
    match (first.row..=last_row).find(|row| scene.is_header(*row)) {
        Some(_) if block.len() == 1 && block_width == 1 => {
            return fill_with(&block.concat().concat(), cells, scene);
        }
        Some(row) if row == first.row => return Err(Notice::OnHeader),
        Some(_) => return Err(Notice::LeavesGroup),
        None => {}
    }
    let target =
        Cells { anchor: Cell::new(first.row, places[0]), corner: Cell::new(last_row, places[width - 1]) };
    let columns = text_columns(places.iter().copied(), scene);
    let texts_for = |row: usize| {
        let line = &block[(row - first.row) % block.len()];
        let text = move |at: usize| line.get(at % block_width).map_or("", String::as_str);
        columns.iter().enumerate().map(move |(at, column)| (*column, text(at)))
    };

    let mut writes = Vec::new();
    let mut new_keys = Vec::new();
    for row in first.row..=last_row {
        if row < scene.rows.count() {
            let record = scene.record(row).ok_or(Notice::NotLoaded(target))?;
            writes.extend(texts_for(row).filter_map(|(column, text)| scene.write(&record, column, text)));
            continue;
        }
        let key = (scene.new_key)();
        for (column, text) in texts_for(row).filter(|(column, _)| scene.columns[*column].is_editable) {
            writes.push(scene.draft.set(&key, &scene.columns[column].id, text, "", ""));
        }
        new_keys.push(key);
    }
    writes.push(scene.draft.add(new_keys));
    Ok(vec![Outcome::Write(writes), Outcome::Then(Command::Select(target))])
}

/// The cursor goes to the new row's first cell that takes edits.
pub(super) fn add_row(scene: &Scene) -> Vec<Outcome> {
    if !scene.may_add_and_delete() {
        return Vec::new();
    }
    let is_editable = |place: &usize| scene.column_at(*place).is_some_and(|column| column.is_editable);
    let column = scene.bounds().columns().find(is_editable).unwrap_or(0);
    let write = scene.draft.add(vec![(scene.new_key)()]);
    vec![Outcome::Write(vec![write]), Outcome::Then(Command::GoTo(Cell::new(usize::MAX, column)))]
}

pub(super) fn insert_row(at: Cell, scene: &Scene) -> Done {
    if !scene.may_add_and_delete() || scene.is_empty() {
        return Ok(add_row(scene));
    }
    if scene.is_header(at.row) {
        return Err(Notice::OnHeader);
    }
    let below = scene.record(at.row).ok_or(Notice::NotLoaded(Cells::at(at)))?;
    let key = scene.rows.key_above(&below.key, &scene.draft.added()).ok_or(Notice::NoPlace)?;
    Ok(vec![
        Outcome::Write(vec![scene.draft.add(vec![key.clone()])]),
        Outcome::Ask(Request::Inserted { key, at }),
    ])
}

pub(super) fn delete_rows(cells: Cells, scene: &Scene) -> Done {
    if !scene.may_add_and_delete() {
        return Ok(Vec::new());
    }
    let keys: Vec<_> = scene.records(cells, 1)?.into_iter().map(|record| record.key).collect();
    Ok(vec![Outcome::Write(scene.draft.delete(&keys)), Outcome::Then(Command::Follow), Outcome::Focus])
}
