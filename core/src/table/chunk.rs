//! A run of rows, column after column, at four bytes a cell beside the text.
//!
//! As bytes, a chunk is little-endian `u32`s and then UTF-8: the format's version, the rows, the
//! columns, the end of each cell in the text, and the text.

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

    /// The form in which a chunk is stored and sent.
    pub fn to_bytes(&self) -> Vec<u8> {
        let head = [FORMAT, self.rows as u32, self.columns as u32];
        let numbers = head.iter().chain(&self.ends).flat_map(|number| number.to_le_bytes());
        numbers.chain(self.text.bytes()).collect()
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
        is_sound.then(|| Self { rows: rows as usize, columns: columns as usize, ends, text: text.into() })
    }
}

fn numbers(bytes: &[u8], count: usize) -> Option<(Vec<u32>, &[u8])> {
    let (numbers, rest) = bytes.split_at_checked(count.checked_mul(4)?)?;
    Some((numbers.as_chunks().0.iter().map(|&four| u32::from_le_bytes(four)).collect(), rest))
}

/// Turns rows into chunks.
pub(super) struct Builder {
    columns: Vec<(String, Vec<u32>)>,
    rows: usize,
    bytes: usize,
    chunks: Vec<Chunk>,
}

impl Builder {
    pub fn new(columns: usize) -> Self {
        Self { columns: vec![Default::default(); columns], rows: 0, bytes: 0, chunks: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item: AsRef<str>>) {
        let mut cells = row.into_iter();
        for (text, ends) in &mut self.columns {
            let cell = cells.next();
            let cell = cell.as_ref().map_or("", AsRef::as_ref);
            text.push_str(cell);
            ends.push(text.len() as u32);
            self.bytes += cell.len() + 4;
        }
        self.rows += 1;
        if self.rows == FULL_ROWS || self.bytes >= FULL_BYTES {
            self.close();
        }
    }

    pub fn finish(mut self) -> Vec<Chunk> {
        if self.rows > 0 {
            self.close();
        }
        self.chunks
    }

    fn close(&mut self) {
        let cells = self.rows * self.columns.len();
        let mut chunk = Chunk {
            rows: self.rows,
            columns: self.columns.len(),
            ends: Vec::with_capacity(cells),
            text: String::with_capacity(self.bytes - 4 * cells),
        };
        for (text, ends) in &mut self.columns {
            let start = chunk.text.len() as u32;
            chunk.ends.extend(ends.drain(..).map(|end| start + end));
            chunk.text.push_str(text);
            text.clear();
        }
        self.chunks.push(chunk);
        (self.rows, self.bytes) = (0, 0);
    }
}
