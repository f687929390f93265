//! Turns a file's rows into a table.

use super::{
    Found, MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROW_BYTES, MAX_ROWS, ReadError, ReadOptions, decode,
    error::{MAX_CELLS, line_after},
    layout::{self, Sample, is_blank},
    plain::Splitter,
};
use crate::table::{Guess, Table, chunk::Builder, formula::unguard};
use csv::ByteRecord;
use rustc_hash::FxHashSet;

/// DOS ended its files so.
pub(super) const DOS_END: u8 = 0x1a;

const ROWS_BETWEEN_REPORTS: usize = 16_384;

/// A table with the rows that are read so far.
pub(super) struct Reading {
    pub found: Found,
    pub separator: u8,
    titles: Vec<String>,
    builder: Builder,
    rows: usize,
}

/// Reads the next row that is not blank, and gives its offset.
fn next(reader: &mut csv::Reader<&[u8]>, row: &mut ByteRecord) -> Option<usize> {
    loop {
        let offset = reader.position().byte() as usize;
        // Rows may differ in length, and the text is in memory, so there is no error.
        reader.read_byte_record(row).ok()?.then_some(())?;
        if !is_blank(row) {
            return Some(offset);
        }
    }
}

/// The line of the row at an offset, which may have empty lines before it.
fn line_at(text: &[u8], offset: usize) -> usize {
    line_after(&text[..offset + text[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count()])
}

impl Reading {
    pub fn of(bytes: &[u8], options: &ReadOptions, progress: &mut dyn FnMut(f64)) -> Result<Self, ReadError> {
        let mut found = Found { options: options.clone(), ..Found::default() };
        match bytes {
            _ if bytes.len() > MAX_FILE_BYTES => return Err(ReadError::TooLarge),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => return Err(ReadError::OldWorkbook),
            #[cfg(feature = "xlsx")]
            _ if super::is_workbook(bytes) => {
                let text = super::xlsx::as_csv(bytes, &mut found, &mut |share| progress(share * 0.9))?;
                return Self::of_text(&text, (b',', 0), found, &mut |share| progress(0.9 + share / 10.0));
            }
            _ => {}
        }
        let (text, encoding, is_guess) = decode::decode(bytes, options.encoding.as_deref())?;
        let text = text.strip_suffix(char::from(DOS_END)).unwrap_or(&text);
        let (declared, given) =
            (layout::declared(text.as_bytes()), options.separator.filter(char::is_ascii).map(|it| it as u8));
        let separator = given
            .or(declared.map(|(separator, _)| separator))
            .unwrap_or_else(|| layout::separator(text.as_bytes()));
        (found.options.encoding, found.options.separator, found.is_encoding_guessed) =
            (Some(encoding.name().into()), Some(separator.into()), is_guess);
        Self::of_text(text, (separator, declared.map_or(0, |(_, length)| length)), found, progress)
    }

    fn of_text(
        text: &str,
        (separator, start): (u8, usize),
        mut found: Found,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, ReadError> {
        let (bytes, body) = (text.as_bytes(), &text.as_bytes()[start..]);
        let heading = *found.options.heading.get_or_insert_with(|| Sample::of(body, separator).heading());
        let (mut reader, mut header) = (layout::reader(body, separator), ByteRecord::new());
        let first = start
            + (0..=heading)
                .map_while(|_| next(&mut reader, &mut header))
                .nth(heading)
                .ok_or(ReadError::Empty)?;
        layout::check_quotes(&bytes[first..], separator, |offset| line_at(bytes, first + offset))?;
        let (columns, has_no_header) = (header.len(), found.options.has_no_header);
        if columns > MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { line: line_at(bytes, first), columns });
        }
        let title = |cell| if has_no_header { "" } else { unguard(text_of(cell)).trim() }.into();
        let titles = header.iter().map(title).collect();
        let mut reading = Self { found, separator, titles, builder: Builder::new(columns), rows: 0 };
        // From the header's line end, since a new reader would drop a byte order mark in the first cell.
        let rows = if has_no_header { first } else { start + reader.position().byte() as usize };
        let is_line_end = |at: &usize| b"\r\n".contains(&bytes[*at]);
        reading.add_rows(text, rows.checked_sub(1).filter(is_line_end).unwrap_or(rows), progress)?;
        Ok(reading)
    }

    /// Adds the rows from an offset on. Their quotes must have been checked.
    pub fn add_rows(
        &mut self,
        text: &str,
        start: usize,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), ReadError> {
        let text = text.as_bytes();
        let start = self.add_plain_rows(text, start, progress);
        let columns = self.titles.len();
        let mut reader = layout::reader(&text[start..], self.separator);
        let mut row = ByteRecord::new();
        while let Some(at) = next(&mut reader, &mut row) {
            let line = || line_at(text, start + at);
            if row.as_slice().len() > MAX_ROW_BYTES {
                return Err(ReadError::RowTooLong { line: line() });
            } else if self.is_full() {
                return Err(ReadError::TooManyRows { line: line() });
            } else if row.len() > columns
                && row.iter().skip(columns).any(|cell| !text_of(cell).trim().is_empty())
            {
                return Err(ReadError::TooManyCells { line: line(), cells: row.len(), columns });
            }
            add(&mut self.builder, &row);
            self.count_row((start + at) as f64 / text.len() as f64, progress);
        }
        Ok(())
    }

    /// Stops at the first row that is not plain or has a fault, and gives the offset of the line end before that.
    fn add_plain_rows(&mut self, text: &[u8], mut end: usize, progress: &mut dyn FnMut(f64)) -> usize {
        let mut splitter = Splitter::new(self.separator);
        while let Some(line_ends) = text[end..].iter().position(|byte| !matches!(byte, b'\r' | b'\n')) {
            let rest = &text[end + line_ends..];
            let Some(length) = splitter.split(rest) else { break };
            if length > MAX_ROW_BYTES || splitter.cells.len() > self.titles.len() || self.is_full() {
                break;
            }
            end += line_ends + length;
            if splitter.cells.iter().any(|cell| !rest[cell.clone()].trim_ascii_start().is_empty()) {
                self.builder.push_joined(&rest[..length], splitter.cells.iter().cloned());
                self.count_row(end as f64 / text.len() as f64, progress);
            }
        }
        end
    }

    fn is_full(&self) -> bool {
        self.rows == MAX_ROWS || (self.rows + 1) * self.titles.len() > MAX_CELLS
    }

    fn count_row(&mut self, share: f64, progress: &mut dyn FnMut(f64)) {
        self.rows += 1;
        if self.rows.is_multiple_of(ROWS_BETWEEN_REPORTS) {
            progress(share);
        }
    }

    pub fn finish(self) -> (Table, Found) {
        let Self { mut found, titles, builder, .. } = self;
        let table = tidied(Table::from_chunks(titles, builder.finish()));
        found.guesses = (0..table.titles().len())
            .map(|column| Guess::of(&table, column, found.options.separator == Some(';')))
            .collect();
        (table.with_kinds(found.guesses.iter().map(|guess| guess.kind.clone())), found)
    }
}

/// Text that is split at ASCII stays text.
fn text_of(cell: &[u8]) -> &str {
    str::from_utf8(cell).unwrap_or_default()
}

/// Not inlined, since a browser optimizes a wasm function only between its calls, and the caller runs once.
#[inline(never)]
fn add(builder: &mut Builder, row: &ByteRecord) {
    let (text, mut end) = (row.as_slice(), 0);
    let place = |cell: &[u8]| {
        end += cell.len();
        end - if cell.first() == Some(&b'\'') { unguard(text_of(cell)).len() } else { cell.len() }..end
    };
    builder.push_joined(text, row.iter().map(place));
}

/// Drops the columns that have neither a title nor a cell, and gives each other a title of its own.
fn tidied(table: Table) -> Table {
    let is_used = |column: &usize| {
        !table.titles()[*column].is_empty()
            || (0..table.rows()).any(|row| !table.cell(row, *column).trim().is_empty())
    };
    let used: Vec<usize> = (0..table.titles().len()).filter(is_used).collect();
    let (mut taken, given) = (FxHashSet::default(), table.titles().iter().collect::<FxHashSet<_>>());
    let title = |(place, column): (usize, &usize)| {
        let own = &table.titles()[*column];
        let stem = if own.is_empty() { format!("Column {}", place + 1) } else { own.clone() };
        let mut names = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem} ({number})")));
        names
            .find(|name| (name == own || !given.contains(name)) && taken.insert(name.clone()))
            .unwrap_or_default()
    };
    let titles: Vec<String> = used.iter().enumerate().map(title).collect();
    if used.len() == table.titles().len() {
        return table.titled(titles);
    }
    let table = &table;
    Table::from_rows(
        titles,
        (0..table.rows()).map(|row| used.iter().map(move |column| table.cell(row, *column))),
    )
}
