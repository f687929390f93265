//! A run of rows, column after column, at four bytes a cell beside the text.
//!
//! As bytes, a chunk is little-endian `u32`s and then UTF-8: the format's version, the rows, the
//! columns, the end of each cell in the text, and the text.

use crate::text::Texts;
use std::{mem::take, ops::Range};

const FORMAT: u32 = 1;

/// A chunk is closed at either limit, so that each is one modest request.
const FULL_ROWS: usize = 4_096;
const FULL_BYTES: usize = 2 << 20;

/// Bytes that are not a chunk.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a chunk of the table is damaged, or was written by a later release")]
pub struct DamagedChunk;

/// See the module's description.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chunk {
    rows: usize,
    columns: usize,
    ends: Vec<u32>,
    text: String,
}

impl Chunk {
    /// One chunk of any size under 4 GB. `cell` takes a row and a column.
    pub(super) fn from_cells<'a>(
        rows: usize,
        columns: usize,
        cell: impl Fn(usize, usize) -> &'a str,
    ) -> Self {
        let mut text = String::new();
        let mut ends = Vec::with_capacity(rows * columns);
        for column in 0..columns {
            for row in 0..rows {
                text.push_str(cell(row, column));
                ends.push(text.len() as u32);
            }
        }
        Self { rows, columns, ends, text }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// A cell's text, which is empty outside the chunk.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.columns || row >= self.rows {
            return "";
        }
        let at = column * self.rows + row;
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[at] as usize]
    }

    /// A column's cells in some of the rows.
    pub(super) fn cells(&self, rows: Range<usize>, column: usize) -> Texts<'_> {
        let first = column * self.rows;
        Texts::new(&self.text, 0, &self.ends).part(first + rows.start..first + rows.end)
    }

    /// The form in which a chunk is stored and sent.
    pub fn to_bytes(&self) -> Vec<u8> {
        let head = [FORMAT, self.rows as u32, self.columns as u32];
        let numbers: Vec<[u8; 4]> =
            head.iter().chain(&self.ends).map(|number| number.to_le_bytes()).collect();
        [numbers.as_flattened(), self.text.as_bytes()].concat()
    }

    /// The reverse of [`Self::to_bytes`], with every offset checked.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DamagedChunk> {
        Self::parse(bytes).ok_or(DamagedChunk)
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (head, rest) = numbers(bytes, 3)?;
        let [FORMAT, rows, columns] = head[..] else { return None };
        let (ends, text) = numbers(rest, rows.checked_mul(columns)? as usize)?;
        let text = str::from_utf8(text).ok()?;
        let is_sound = ends.is_sorted()
            && ends.iter().all(|&end| text.is_char_boundary(end as usize))
            && ends.last().map_or(0, |&end| end as usize) == text.len();
        if !is_sound {
            return None;
        }
        Some(Self { rows: rows as usize, columns: columns as usize, ends, text: text.into() })
    }
}

fn numbers(bytes: &[u8], count: usize) -> Option<(Vec<u32>, &[u8])> {
    let (numbers, rest) = bytes.split_at_checked(count.checked_mul(4)?)?;
    Some((numbers.as_chunks().0.iter().map(|&four| u32::from_le_bytes(four)).collect(), rest))
}

/// A cell of up to this many bytes is copied as that many. In wasm, a copy of any other length is a slow call.
const SHORT: usize = 32;

/// Turns rows into chunks.
#[derive(Default)]
pub(super) struct Builder {
    columns: usize,
    /// The open chunk, row after row, and each cell's start and end in it.
    text: Vec<u8>,
    cells: Vec<[u32; 2]>,
    /// Room to put it column after column.
    turned: Vec<u8>,
    rows: usize,
    /// The length of its cells, without what lies between them in `text`.
    bytes: usize,
    chunks: Vec<Chunk>,
}

impl Builder {
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    /// The chunks so far keep their columns.
    pub fn widen(&mut self, columns: usize) {
        if self.rows > 0 {
            self.close();
        }
        self.columns = columns;
    }

    pub fn push(&mut self, row: impl IntoIterator<Item: AsRef<str>>) {
        for cell in row.into_iter().take(self.columns) {
            let start = self.text.len() as u32;
            self.text.extend_from_slice(cell.as_ref().as_bytes());
            self.cells.push([start, self.text.len() as u32]);
        }
        self.end_row();
    }

    /// Adds a row whose cells lie at these places in `text`. Each must be UTF-8.
    #[inline(never)]
    pub fn push_joined(&mut self, text: &[u8], cells: impl Iterator<Item = Range<usize>>) {
        let start = self.text.len();
        self.text.extend_from_slice(text);
        self.cells.extend(
            cells.take(self.columns).map(|cell| [cell.start, cell.end].map(|at| (start + at) as u32)),
        );
        self.end_row();
    }

    fn end_row(&mut self) {
        for [start, end] in &self.cells[self.rows * self.columns..] {
            self.bytes += (end - start) as usize;
        }
        self.rows += 1;
        self.cells.resize(self.rows * self.columns, [0, 0]);
        if self.rows == FULL_ROWS || self.bytes + 4 * self.cells.len() >= FULL_BYTES {
            self.close();
        }
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        if self.rows > 0 {
            self.close();
        }
        self.chunks
    }

    #[inline(never)]
    fn close(&mut self) {
        self.text.extend([0; SHORT]);
        self.turned.resize(self.text.len(), 0);
        let text = &mut self.turned[..];
        let mut ends = Vec::with_capacity(self.cells.len());
        let mut end = 0;
        for column in 0..self.columns {
            for cell in self.cells[column..].iter().step_by(self.columns) {
                let start = cell[0] as usize;
                let length = (cell[1] - cell[0]) as usize;
                match (text[end..].first_chunk_mut::<SHORT>(), self.text[start..].first_chunk()) {
                    (Some(to), Some(from)) if length <= SHORT => *to = *from,
                    _ => text[end..][..length].copy_from_slice(&self.text[start..][..length]),
                }
                end += length;
                ends.push(end as u32);
            }
        }
        let text = simdutf8::basic::from_utf8(&text[..end]).expect("every cell is UTF-8").into();
        self.chunks.push(Chunk { rows: take(&mut self.rows), columns: self.columns, ends, text });
        self.text.clear();
        self.cells.clear();
        self.bytes = 0;
    }
}
