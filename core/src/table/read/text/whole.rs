//! Reads a text's rows in the dialect that its first ones show.

use super::{
    dialect::{self, Dialect},
    plain::Splitter,
    scan::Scanner,
    sniff::Candidate,
};
use crate::table::{
    Found, NoticeCause, ReadError, Table,
    read::{
        reading::Reading,
        row::{Place, Row},
    },
};

/// DOS ended its files so.
const DOS_END: char = '\u{1a}';

const ROWS_BETWEEN_REPORTS: usize = 16_384;

/// A table may take so many times the size of its text. One with no short rows takes at most five.
const GROWTH: usize = 20;

pub(in crate::table::read) fn read(
    text: &str,
    found: Found,
    progress: &mut dyn FnMut(f64),
) -> Result<(Table, Found), ReadError> {
    let (mut rows, start) = TextRows::new(text, found)?;
    rows.add(&text[start..], false, progress)?;
    Ok(rows.reading.finish())
}

pub(super) struct TextRows {
    pub reading: Reading,
    dialect: Dialect,
    /// Of the next row.
    place: Place,
}

impl TextRows {
    /// Takes a file's start. Gives the offset from which all of the file is to be added.
    pub fn new(text: &str, mut found: Found) -> Result<(Self, usize), ReadError> {
        let mut start = 0;
        if let Some((separator, length)) = dialect::declared(text.as_bytes()) {
            found.options.separator.get_or_insert(separator.into());
            start = length;
        }
        let place = Place { line: 1, follows_gap: false };
        let best = Candidate::best(text[start..].trim_end_matches(DOS_END), place, &found.options);
        best.report(&mut found);
        Ok((Self { reading: Reading::new(&best.rows, found)?, dialect: best.dialect, place }, start))
    }

    /// Gives the number of bytes that it has read. Of a part, a last row in open quotes is left.
    pub fn add(
        &mut self,
        text: &str,
        is_part: bool,
        progress: &mut dyn FnMut(f64),
    ) -> Result<usize, ReadError> {
        let text = text.trim_end_matches(DOS_END);
        let mut scanner = Scanner::new(text, self.dialect, self.place, is_part);
        let mut splitter = Splitter::new(self.dialect);
        let mut row = Row::default();
        let room = self.reading.room;
        let room_with = |bytes: usize| room.saturating_add(bytes.saturating_mul(GROWTH));
        self.reading.room = room_with(text.len());
        loop {
            let is_plain = match &mut splitter {
                Some(splitter) => self.add_plain(splitter, &mut scanner)?,
                None => false,
            };
            if !is_plain {
                if !scanner.read(&mut row) {
                    break;
                }
                if self.joins_rows(&row) {
                    self.reading.note(NoticeCause::JoinedLines, row.place.line);
                }
                self.reading.push(&row)?;
            }
            if self.reading.rows() % ROWS_BETWEEN_REPORTS == ROWS_BETWEEN_REPORTS - 1
                && self.reading.is_data(scanner.place.line)
            {
                progress(scanner.at as f64 / text.len() as f64);
            }
        }
        self.reading.room = room_with(scanner.at);
        self.place = scanner.place;
        Ok(scanner.at)
    }

    #[inline(never)]
    fn add_plain(&mut self, splitter: &mut Splitter, scanner: &mut Scanner) -> Result<bool, ReadError> {
        let rest = scanner.rest();
        let Some(length) = splitter.split(rest, self.reading.columns()) else { return Ok(false) };
        let is_added = self.reading.push_plain(&rest[..length], &splitter.cells, scanner.place)?;
        if is_added {
            scanner.pass(scanner.at + length);
        }
        Ok(is_added)
    }

    /// Two stray quotes make one sound cell of all that lies between them. It then has a row's separators for each line break.
    fn joins_rows(&self, row: &Row) -> bool {
        if row.more_lines == 0 || !self.reading.is_data(row.place.line) {
            return false;
        }
        let in_cells = memchr::memchr_iter(self.dialect.separator, row.text.as_bytes()).count();
        let for_each_line = self.reading.columns() - 1;
        for_each_line > 0 && in_cells + row.len() - 1 == for_each_line * (row.more_lines + 1)
    }
}
