//! Splits a row whose cells can be taken from the text as they stand, as nearly all can.
//!
//! That saves a copy of each byte, which is a third of a reading. `Scanner` reads any other row.

use super::dialect::Dialect;
use crate::table::Quoting;
use std::ops::Range;

pub(super) struct Splitter {
    /// The bytes that end a cell with no quotes.
    is_border: [bool; 256],
    separator: u8,
    /// Those of the last row, as places in it.
    pub cells: Vec<Range<usize>>,
}

impl Splitter {
    /// There is none for an unusual dialect.
    pub fn new(dialect: Dialect) -> Option<Self> {
        if dialect.quoting != Quoting::Double || dialect.trims_spaces {
            return None;
        }
        let is_border = std::array::from_fn(|byte| dialect.is_border(byte as u8));
        Some(Self { is_border, separator: dialect.separator, cells: Vec::new() })
    }

    /// Gives the length of a text's first row, without its line end.
    ///
    /// It gives `None` for a quote or a line break in quotes, for more than `most` cells, and for what may be a formula.
    /// Not inlined, since a browser optimizes a wasm function only between its calls.
    #[inline(never)]
    pub fn split(&mut self, text: &[u8], most: usize) -> Option<usize> {
        self.cells.clear();
        let mut at = 0;
        while self.cells.len() < most {
            let is_quoted = text.get(at) == Some(&b'"');
            let start = at + usize::from(is_quoted);
            let rest = &text[start..];
            if matches!(rest.first(), Some(b'\'' | b'=')) {
                return None;
            }
            let length = if is_quoted {
                let end = rest.iter().position(|byte| matches!(byte, b'"' | b'\r' | b'\n'));
                end.filter(|end| rest[*end] == b'"')?
            } else {
                rest.iter().position(|byte| self.is_border[usize::from(*byte)]).unwrap_or(rest.len())
            };
            self.cells.push(start..start + length);
            at = start + length + usize::from(is_quoted);
            match text.get(at) {
                Some(byte) if *byte == self.separator => at += 1,
                Some(b'\r' | b'\n') | None => return Some(at),
                Some(_) => return None,
            }
        }
        None
    }
}
