//! A sheet's cells as text, with what is hidden or merged. Rows and columns count from 0.

use crate::table::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS, ReadError, read::error::FREE_BYTES};
use std::ops::Range;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct At {
    pub row: u32,
    pub column: u32,
}

impl At {
    /// From a name such as `AB12`.
    pub fn named(name: &str) -> Option<Self> {
        let (letters, digits) = name.split_at(name.find(|sign: char| !sign.is_ascii_alphabetic())?);
        let mut column = 0_u32;
        for letter in letters.bytes() {
            column =
                column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)?;
        }
        Some(Self { row: digits.parse::<u32>().ok()?.checked_sub(1)?, column: column.checked_sub(1)? })
    }

    pub fn moved(self, rows: u32, columns: u32) -> Self {
        Self { row: self.row.saturating_add(rows), column: self.column.saturating_add(columns) }
    }

    pub fn line(self) -> usize {
        (self.row as usize).saturating_add(1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub first: At,
    pub last: At,
}

pub(super) struct Cell {
    pub at: At,
    text: Range<u32>,
    /// Its text is a formula that has no result.
    pub is_formula: bool,
}

#[derive(Default)]
pub(super) struct Cells {
    /// What the table may take beyond `FREE_BYTES`.
    pub room: usize,
    text: String,
    /// In the file's order, and without the empty ones.
    pub all: Vec<Cell>,
    pub merges: Vec<Merge>,
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
}

impl Cells {
    pub fn new(room: usize) -> Self {
        Self { room, ..Self::default() }
    }

    pub fn text(&self, cell: &Cell) -> &str {
        &self.text[cell.text.start as usize..cell.text.end as usize]
    }

    pub fn set(&mut self, at: At, text: &str) -> Result<(), ReadError> {
        self.add(at, text, false)
    }

    /// `formula` has no `=`.
    pub fn set_formula(&mut self, at: At, formula: &str) -> Result<(), ReadError> {
        self.add(at, &format!("={formula}"), true)
    }

    fn add(&mut self, at: At, text: &str, is_formula: bool) -> Result<(), ReadError> {
        if text.is_empty() || (at.column as usize >= MAX_COLUMNS && text.trim().is_empty()) {
            return Ok(());
        }
        let line = at.line();
        let bytes = self.text.len() + text.len() + 4 * self.all.len();
        if at.column as usize >= MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { line, columns: (at.column as usize).saturating_add(1) });
        } else if line > MAX_ROWS + 1 {
            return Err(ReadError::TooManyRows { line });
        } else if bytes > MAX_FILE_BYTES {
            return Err(ReadError::UnpacksTooLarge);
        } else if bytes > FREE_BYTES.saturating_add(self.room) {
            return Err(ReadError::OutOfProportion { line });
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.all.push(Cell { at, text: start..self.text.len() as u32, is_formula });
        Ok(())
    }

    /// A cell that reaches over so many more rows and columns.
    pub fn span(&mut self, first: At, rows: u32, columns: u32) {
        if rows > 0 || columns > 0 {
            self.merges.push(Merge { first, last: first.moved(rows, columns) });
        }
    }

    pub fn hide_rows(&mut self, first: u32, count: u32) {
        self.hidden_rows.push(first..first.saturating_add(count));
    }

    pub fn hide_columns(&mut self, first: u32, last: u32) {
        self.hidden_columns.push(first..last.saturating_add(1));
    }
}

pub(super) fn truth(is_true: bool) -> &'static str {
    if is_true { "TRUE" } else { "FALSE" }
}
