//! Splits a row whose cells can be taken from the text as they stand, as nearly all can.
//!
//! The csv crate copies each byte through a state machine, which is a third of a reading. It still reads any other row.

use std::ops::Range;

pub(super) struct Splitter {
    /// The bytes that end a cell with no quotes.
    is_border: [bool; 256],
    separator: u8,
    /// Those of the last row, as places in it.
    pub cells: Vec<Range<usize>>,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        let mut is_border = [false; 256];
        for border in [separator, b'\r', b'\n'] {
            is_border[usize::from(border)] = true;
        }
        Self { is_border, separator, cells: Vec::new() }
    }

    /// Gives the length of a text's first row, without its line end.
    ///
    /// It gives `None` for a doubled quote, and for a cell that may be guarded against being taken as a formula.
    /// Not inlined, since a browser optimizes a wasm function only between its calls.
    #[inline(never)]
    pub fn split(&mut self, text: &[u8]) -> Option<usize> {
        self.cells.clear();
        let mut at = 0;
        loop {
            let is_quoted = text.get(at) == Some(&b'"');
            let start = at + usize::from(is_quoted);
            let rest = &text[start..];
            if rest.first() == Some(&b'\'') {
                return None;
            }
            let length = if is_quoted {
                rest.iter().position(|byte| *byte == b'"')?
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
    }
}
