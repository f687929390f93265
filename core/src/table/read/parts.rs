//! Reads a long UTF-8 file while it arrives, and never holds it whole.

use super::{
    Found, MAX_FILE_BYTES, ReadError, ReadOptions,
    layout::{self, SAMPLE_BYTES},
    reading::{DOS_END, Reading},
};
use crate::table::Table;

/// So much is gathered first, so that the layout is found from the same sample as in a whole file.
const FIRST_BYTES: usize = SAMPLE_BYTES * 9 / 8;
/// It waits for a row's end no longer than this.
const MOST_WAITING: usize = 2 * FIRST_BYTES;

/// The quick way to what [`read_table`](super::read_table) gives.
///
/// A method gives `None` for a file of another encoding, or with a fault. Then `read_table` must read it, or say why not.
pub struct PartReader {
    options: ReadOptions,
    /// What has no line end after it yet, from the line end before it.
    waiting: Vec<u8>,
    reading: Option<Reading>,
    size: usize,
}

impl PartReader {
    /// A reader at a file's start.
    pub fn new(options: ReadOptions) -> Self {
        Self { options, waiting: Vec::new(), reading: None, size: 0 }
    }

    /// Takes the file's next bytes.
    pub fn push(&mut self, bytes: &[u8]) -> Option<()> {
        self.size = Some(self.size + bytes.len()).filter(|size| *size <= MAX_FILE_BYTES)?;
        self.waiting.extend_from_slice(bytes);
        let least = if self.reading.is_some() { 1 } else { FIRST_BYTES };
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', &self.waiting).filter(|end| *end >= least)
            && self.read_to(end + 1)?
        {
            self.waiting.drain(..end);
        }
        (self.waiting.len() <= MOST_WAITING).then_some(())
    }

    /// The table, once all bytes are pushed.
    pub fn finish(mut self) -> Option<(Table, Found)> {
        let has_dos_end = self.reading.is_some() && self.waiting.last() == Some(&DOS_END);
        self.read_to(self.waiting.len() - usize::from(has_dos_end))?.then_some(())?;
        Some(self.reading?.finish())
    }

    /// Gives `false`, and reads nothing, if that end lies in quotes.
    fn read_to(&mut self, end: usize) -> Option<bool> {
        let bytes = &self.waiting[..end];
        let text = simdutf8::basic::from_utf8(bytes).ok().filter(|_| memchr::memchr(0, bytes).is_none())?;
        let read = match &mut self.reading {
            Some(reading) => layout::check_quotes(bytes, reading.separator, |_| 0)
                .and_then(|()| reading.add_rows(text, 0, &mut drop)),
            None => Reading::of(bytes, &self.options, &mut drop).map(|reading| self.reading = Some(reading)),
        };
        match (read, &self.reading) {
            (Err(ReadError::UnclosedQuote { .. }), _) => Some(false),
            (Ok(()), Some(reading)) if reading.found.options.encoding.as_deref() == Some("UTF-8") => {
                Some(true)
            }
            _ => None,
        }
    }
}
