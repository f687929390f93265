//! Splits a text into rows, and drops nothing of a row whose quotes are broken.
//!
//! The csv crate reads on past such a quote, and so joins rows or loses the quote with no word.

use super::dialect::{Dialect, is_line_end};
use crate::table::{
    Quoting,
    read::{
        MAX_ROW_BYTES,
        error::line_after,
        row::{Origin, Place, Row},
    },
};

/// How a cell that begins with a quote goes on.
enum Enclosed {
    /// It is closed here, as it should be.
    Sound(usize),
    /// It is closed here, but the quotes in it are not doubled.
    Careless(usize),
    /// The quote is only text.
    Not,
    /// The text that has come so far does not tell.
    Unknown,
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    dialect: Dialect,
    /// More of the file follows. The text must then end with a line.
    is_part: bool,
    pub at: usize,
    /// Of the next row.
    pub place: Place,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect, place: Place, is_part: bool) -> Self {
        Self { text, dialect, is_part, at: 0, place }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    /// Goes to the line after a row that ends at `end`.
    pub fn pass(&mut self, end: usize) {
        let is_pair = self.byte(end) == Some(b'\r') && self.byte(end + 1) == Some(b'\n');
        self.at = self.text.len().min(end + 1 + usize::from(is_pair));
        self.place = Place { line: self.place.line + 1, follows_gap: false };
    }

    /// Reads the next row that is not blank. Gives `false` at the end, or before a row whose end has not come.
    ///
    /// Not inlined, since a browser optimizes a wasm function only between its calls.
    #[inline(never)]
    pub fn read(&mut self, row: &mut Row) -> bool {
        while self.at < self.text.len() {
            row.begin(self.place);
            let Some(end) = self.read_cells(row) else { return false };
            self.place.line += row.more_lines;
            self.pass(end);
            if !row.is_blank() {
                return true;
            }
            self.place.follows_gap = true;
        }
        false
    }

    fn read_cells(&self, row: &mut Row) -> Option<usize> {
        let mut at = self.at;
        loop {
            at = self.read_cell(at, row)?;
            if self.byte(at) != Some(self.dialect.separator) {
                return Some(at);
            }
            // Such a row is refused anyway, and its cells would take many times its size.
            if row.len() > MAX_ROW_BYTES {
                let end = (at..self.text.len()).find(|at| self.byte(*at).is_some_and(is_line_end));
                let end = end.unwrap_or(self.text.len());
                row.text.push_str(&self.text[self.at..end]);
                row.end_cell(Origin::Plain);
                return Some(end);
            }
            at += 1;
        }
    }

    /// Gives the place of the border after it.
    fn read_cell(&self, start: usize, row: &mut Row) -> Option<usize> {
        let start = if self.dialect.trims_spaces { self.after_spaces(start) } else { start };
        let first = row.text.len();
        let mut enclosed = Enclosed::Not;
        if let Some(quote) = self.dialect.quote().filter(|quote| self.byte(start) == Some(*quote)) {
            enclosed = self.enclosed(start, quote);
            row.has_stray_quote |= !matches!(enclosed, Enclosed::Sound(_));
        }
        let (end, origin) = match enclosed {
            Enclosed::Unknown => return None,
            Enclosed::Not => (self.read_bare(start, row), Origin::Plain),
            Enclosed::Sound(close) | Enclosed::Careless(close) => {
                let inner = &self.text[start + 1..close];
                row.more_lines += line_after(inner.as_bytes()) - 1;
                self.unescape(inner, matches!(enclosed, Enclosed::Sound(_)), &mut row.text);
                (self.after_padding(close + 1), Origin::Quoted)
            }
        };
        if self.dialect.quoting != Quoting::None && is_quoted_code(&row.text[first..]) {
            row.text.pop();
            row.text.replace_range(first..first + 2, "");
            row.has_quoted_code = true;
        }
        row.end_cell(origin);
        Some(end)
    }

    fn after_spaces(&self, mut at: usize) -> usize {
        while self.byte(at) == Some(b' ') {
            at += 1;
        }
        at
    }

    /// Spaces after a closing quote belong to no cell.
    fn after_padding(&self, at: usize) -> usize {
        if self.dialect.separator == b' ' { at } else { self.after_spaces(at) }
    }

    fn is_escape(&self, at: usize) -> bool {
        self.byte(at) == Some(b'\\') && self.byte(at + 1).is_some_and(|next| self.dialect.escapes(next))
    }

    fn is_cell_end(&self, at: usize) -> bool {
        self.byte(self.after_padding(at)).is_none_or(|byte| self.dialect.is_border(byte))
    }

    fn is_cell_start(&self, at: usize) -> bool {
        let before = self.text.as_bytes()[..at].iter().rev();
        let mut before = before.skip_while(|byte| **byte == b' ' && self.dialect.trims_spaces);
        before.next().is_none_or(|byte| self.dialect.is_border(*byte))
    }

    fn read_bare(&self, start: usize, row: &mut Row) -> usize {
        let mut end = start;
        while self.byte(end).is_some_and(|byte| !self.dialect.is_border(byte)) {
            end += if self.is_escape(end) { 2 } else { 1 };
        }
        let text = &self.text[start..end];
        self.unescape(
            if self.dialect.trims_spaces { text.trim_end_matches(' ') } else { text },
            false,
            &mut row.text,
        );
        end
    }

    fn unescape(&self, text: &str, has_doubled_quotes: bool, into: &mut String) {
        let bytes = text.as_bytes();
        let mut copied = 0;
        let mut at = 0;
        while at + 1 < bytes.len() {
            let is_doubled = has_doubled_quotes && Some(bytes[at]) == self.dialect.quote();
            if is_doubled || (bytes[at] == b'\\' && self.dialect.escapes(bytes[at + 1])) {
                into.push_str(&text[copied..at]);
                copied = at + 1;
                at += 1;
            }
            at += 1;
        }
        into.push_str(&text[copied..]);
    }

    fn enclosed(&self, open: usize, quote: u8) -> Enclosed {
        let mut at = open + 1;
        loop {
            let Some(distance) = memchr::memchr2(quote, b'\\', &self.text.as_bytes()[at..]) else {
                return if self.is_part { Enclosed::Unknown } else { Enclosed::Not };
            };
            at += distance;
            if self.byte(at) != Some(quote) {
                at += if self.is_escape(at) { 2 } else { 1 };
            } else if self.byte(at + 1) == Some(quote) {
                at += 2;
            } else if self.is_cell_end(at + 1) {
                return Enclosed::Sound(at);
            } else {
                return self.careless_close(open, at, quote).map_or(Enclosed::Not, Enclosed::Careless);
            }
        }
    }

    /// `"a "big" box"` and `"5" nail"` are enclosed. `"Best" box` and `"Best" of "all"` are not.
    fn careless_close(&self, open: usize, stray: usize, quote: u8) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let is_first_opening =
            b" (=:[{\\".contains(&bytes[stray - 1]) || !b" ,.;".contains(&bytes[stray + 1]);
        let mut unpaired_close = None;
        let rest_of_line = (stray..bytes.len()).take_while(|at| !is_line_end(bytes[*at]));
        for (inner_quotes, at) in rest_of_line.filter(|at| bytes[*at] == quote).enumerate() {
            if self.is_cell_start(at) {
                break;
            }
            if self.is_cell_end(at + 1) && inner_quotes % 2 == 0 {
                return if is_first_opening { Some(at) } else { None };
            } else if self.is_cell_end(at + 1) {
                unpaired_close.get_or_insert(at);
            }
        }
        unpaired_close.filter(|close| !bytes[open..*close].iter().any(|byte| self.dialect.is_border(*byte)))
    }
}

/// `="007"` is how an export keeps a spreadsheet from dropping zeros.
fn is_quoted_code(cell: &str) -> bool {
    cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).is_some_and(|code| !code.contains('"'))
}
