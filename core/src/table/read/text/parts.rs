//! Reads a long UTF-8 file while it arrives, and never holds it whole.

use std::ops::ControlFlow;

use super::{sniff::SAMPLE_BYTES, whole::TextRows};
use crate::table::{
    FileKind, Found, MAX_FILE_BYTES, ReadOptions, Table, needs_workbook_reader, read::decode::decode,
    read_table,
};

/// So much is gathered first, so that the layout is found from the same sample as in a whole file.
const FIRST_BYTES: usize = SAMPLE_BYTES * 9 / 8;
/// It waits for a row's end no longer than this.
const MOST_WAITING: usize = 2 * FIRST_BYTES;

/// The quick way to what [`read_table`] gives.
///
/// A method gives `None` for a long file of another encoding, or for a fault. Then `read_table` must read it, or say why not.
pub struct PartReader {
    options: ReadOptions,
    /// What is not read yet, from a row's start.
    waiting: Vec<u8>,
    rows: Option<TextRows>,
    size: usize,
}

impl PartReader {
    /// A reader at a file's start.
    pub fn new(options: ReadOptions) -> Self {
        Self { options, waiting: Vec::new(), rows: None, size: 0 }
    }

    /// Takes the file's next bytes. It breaks off if the file has to be read whole.
    pub fn push(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.size += bytes.len();
        if self.size > MAX_FILE_BYTES {
            return ControlFlow::Break(());
        }
        self.waiting.extend_from_slice(bytes);
        let least = if self.rows.is_some() { 1 } else { FIRST_BYTES };
        if let Some(end) = last_line_end(&self.waiting).filter(|end| *end >= least) {
            let Some(read) = self.read_to(end, true) else { return ControlFlow::Break(()) };
            self.waiting.drain(..read);
        }
        if self.waiting.len() > MOST_WAITING {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// The table, once all bytes are pushed.
    pub fn finish(mut self) -> Option<(Table, Found)> {
        if self.rows.is_none() {
            return read_table(&self.waiting, &self.options, &mut drop).ok();
        }
        self.read_to(self.waiting.len(), false)?;
        Some(self.rows?.reading.finish())
    }

    /// Gives the number of bytes that it has read.
    fn read_to(&mut self, end: usize, is_part: bool) -> Option<usize> {
        let bytes = &self.waiting[..end];
        let text = simdutf8::basic::from_utf8(bytes).ok().filter(|_| memchr::memchr(0, bytes).is_none())?;
        let mut start = 0;
        if self.rows.is_none() {
            let mut found = Found::new(&self.options);
            let decoded = decode(bytes, &mut found).ok()?;
            let is_other_kind = FileKind::of_bytes(bytes).or_else(|| FileKind::of_text(&decoded)).is_some();
            if is_other_kind
                || needs_workbook_reader(bytes)
                || found.options.encoding.as_deref() != Some("UTF-8")
            {
                return None;
            }
            let (rows, skipped) = TextRows::new(&decoded, found).ok()?;
            start = text.len() - decoded.len() + skipped;
            self.rows = Some(rows);
        }
        let read = self.rows.as_mut()?.add(&text[start..], is_part, &mut drop).ok()?;
        Some(start + read)
    }
}

/// A CR that comes last may be half of a CRLF.
fn last_line_end(bytes: &[u8]) -> Option<usize> {
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', settled).map(|at| at + 1)
}
