//! What stands at the end of a table and is not its data: notes, a total, or another table.

use super::{
    row::Place,
    shape::Shape,
    top::{Likeness, median},
};
use crate::table::{Kind, Table};

/// The most rows that are taken for notes.
const MOST_NOTES: usize = 50;
/// The columns are judged by this many rows.
const JUDGED_ROWS: usize = 100;
/// So many rows after gaps are looked at for titles.
const MOST_GAPS: usize = 1_000;
/// A longer table is not added up to find its total.
const MOST_ADDED: usize = 2_000;

const TOTALS: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "totaal",
    "totale",
    "totalt",
    "suma",
    "razem",
    "итого",
    "合計",
];

/// Where each row was in its file. It holds only the rows that are not on the line after the last.
#[derive(Default)]
pub(super) struct Places {
    jumps: Vec<(usize, Place)>,
    next_line: usize,
}

impl Places {
    pub fn push(&mut self, row: usize, place: Place) {
        if place.line != self.next_line {
            self.jumps.push((row, place));
        }
        self.next_line = place.line + 1;
    }

    fn of(&self, row: usize) -> Place {
        let (jump, place) = self.jumps[self.jumps.partition_point(|(jump, _)| *jump <= row) - 1];
        Place { line: place.line + row - jump, follows_gap: place.follows_gap && row == jump }
    }

    fn after_gaps(&self) -> impl Iterator<Item = usize> {
        self.jumps.iter().filter(|(_, place)| place.follows_gap).map(|(row, _)| *row)
    }
}

/// Each as lines of the file.
#[derive(Default)]
pub(super) struct Ending {
    /// The table's last rows, set off by a gap.
    pub notes_left_out: Vec<usize>,
    pub notes_kept: Vec<usize>,
    pub total: Option<usize>,
    pub other_titles: Vec<usize>,
}

/// How a table's rows usually look.
struct Usual<'a> {
    table: &'a Table,
    shapes: Vec<Shape>,
    filled: usize,
}

impl Ending {
    pub fn of(table: &Table, places: &Places, is_end_given: bool) -> Self {
        if table.rows() < 2 || is_end_given {
            return Self::default();
        }
        let has_gaps_throughout = places.after_gaps().count() + 1 >= table.rows().max(4);
        let is_set_off = |row: &usize| !has_gaps_throughout && places.of(*row).follows_gap;
        let first_block = (1..table.rows().min(JUDGED_ROWS)).find(is_set_off).unwrap_or(table.rows() - 1);
        let usual = Usual::of(table, first_block.min(JUDGED_ROWS));
        let line = |row: usize| places.of(row).line;

        let mut narrow = table.rows();
        while narrow > 1 && table.rows() - narrow < MOST_NOTES && usual.may_be_note(narrow - 1) {
            narrow -= 1;
        }
        // A name with no other cell is still a row, so most of a run must read as notes.
        let are_notes_from = |first: usize| {
            let notes = (first..table.rows()).filter(|row| usual.reads_as_note(*row)).count();
            notes * 2 >= table.rows() - first
        };
        let end = (narrow..table.rows())
            .find(|row| is_set_off(row) && are_notes_from(*row))
            .unwrap_or(table.rows());
        let has_other_narrow_rows = (0..narrow.min(JUDGED_ROWS)).any(|row| usual.may_be_note(row));
        let stands_out = |row: &usize| is_set_off(row) && !has_other_narrow_rows && usual.words(*row) > 2;
        let first_kept =
            (narrow..end).find(|row| usual.reads_as_note(*row) || stands_out(row)).unwrap_or(end);
        let is_total = |row: &usize| usual.is_total(*row, is_set_off(row));
        let after_gaps = places.after_gaps().take(MOST_GAPS).filter(|row| (1..first_kept).contains(row));
        Self {
            notes_left_out: (end..table.rows()).map(line).collect(),
            notes_kept: (first_kept..end).map(line).collect(),
            total: (first_kept.saturating_sub(3).max(1)..first_kept).find(is_total).map(line),
            other_titles: after_gaps.filter(|row| usual.likeness(*row).is_titles()).map(line).collect(),
        }
    }
}

impl<'a> Usual<'a> {
    fn of(table: &'a Table, rows: usize) -> Self {
        let shape = |column| Shape::usual((0..rows).map(|row| Shape::of(table.cell(row, column))));
        let mut usual = Self { table, shapes: (0..table.titles().len()).map(shape).collect(), filled: 0 };
        usual.filled = median((0..rows).map(|row| usual.texts(row).count())).unwrap_or(0);
        usual
    }

    fn cells(&self, row: usize) -> impl Iterator<Item = &'a str> {
        (0..self.table.titles().len()).map(move |column| self.table.cell(row, column))
    }

    fn texts(&self, row: usize) -> impl Iterator<Item = &'a str> {
        self.cells(row).filter(|cell| !cell.trim().is_empty())
    }

    fn likeness(&self, row: usize) -> Likeness {
        Likeness::of(self.cells(row).map(Shape::of), &self.shapes)
    }

    /// It is narrow, or a sentence that its commas have split. And it has no value where the table has values.
    fn may_be_note(&self, row: usize) -> bool {
        let is_split_off = |cell: &str| cell.starts_with(' ');
        let is_sentence =
            self.texts(row).skip(1).all(is_split_off) && !self.texts(0).skip(1).any(is_split_off);
        let is_narrow = self.texts(row).count() * 2 <= self.filled;
        self.filled > 1 && (is_sentence || (is_narrow && self.likeness(row).alike == 0))
    }

    fn words(&self, row: usize) -> usize {
        self.texts(row).flat_map(str::split_whitespace).count()
    }

    /// A sentence does, and so does a word among dates.
    fn reads_as_note(&self, row: usize) -> bool {
        let text: String = self.texts(row).collect();
        let is_marked = text.starts_with(['*', '#', '©']) || text.contains(": ") || text.ends_with(':');
        let has_date = text.split_whitespace().any(|word| Shape::of(word) == Shape::Moment);
        let is_sentence = match self.words(row) {
            0..=2 => false,
            3..=5 => has_date || text.ends_with('.'),
            _ => true,
        };
        self.likeness(row).unlike > 0 || is_marked || is_sentence
    }

    fn is_total(&self, row: usize, is_set_off: bool) -> bool {
        let has_amount = self
            .cells(row)
            .zip(&self.shapes)
            .any(|(cell, usual)| *usual == Shape::Number && Shape::of(cell) == Shape::Number);
        let names_total = |cell: &str| {
            let cell = cell.to_lowercase();
            let words: Vec<&str> = cell.split([' ', ':']).filter(|word| !word.is_empty()).collect();
            words.len() <= 3 && words.iter().any(|word| TOTALS.contains(word))
        };
        let is_named = self.texts(row).take(2).any(names_total) && !self.texts(0).take(2).any(names_total);
        let stands_out = is_set_off || self.texts(row).count() < self.filled || self.likeness(row).unlike > 0;
        // Small numbers add up by chance.
        let is_sum = |column: usize| {
            (stands_out || (row > 2 && self.table.cell(row, column).len() > 3)) && self.adds_up(row, column)
        };
        has_amount && self.filled > 1 && (is_named || (0..self.shapes.len()).any(is_sum))
    }

    /// Whether a cell is the sum of several above it.
    fn adds_up(&self, row: usize, column: usize) -> bool {
        if self.shapes[column] != Shape::Number || row > MOST_ADDED {
            return false;
        }
        [Kind::Number('.'), Kind::Number(',')].iter().any(|kind| {
            let amount = |row: usize| kind.magnitude(self.table.cell(row, column)).filter(|it| !it.is_zero());
            let above: Vec<_> = (0..row).filter_map(amount).collect();
            let sum = above.iter().copied().map(Some).reduce(|sum, next| sum?.checked_add(next?)).flatten();
            above.len() > 1 && amount(row).is_some() && amount(row) == sum
        })
    }
}
