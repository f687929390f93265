//! Tables as immutable column chunks, and the way into and out of CSV.

mod chunk;
mod formula;
mod read;
mod sheet;
mod write;

pub use chunk::{Chunk, DamagedChunk};
pub use read::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROW_BYTES, MAX_ROWS, ReadError, read_csv};
pub use sheet::{PLACE, Sheet, cell_text};
pub use write::write_csv;

use crate::sync::protocol::{Field, Manifest};

/// Column titles and rows of text, stored by column in chunks.
///
/// ```
/// # use formwork_core::table::Table;
/// let table = Table::from_rows(["Name", "Town"], [["Ada", "London"]]);
/// assert_eq!(table.cell(0, 1), "London");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    titles: Vec<String>,
    chunks: Vec<Chunk>,
    /// The number of rows up to the end of each chunk.
    ends: Vec<usize>,
}

impl Table {
    /// A table of these rows. A short row is filled with empty cells.
    ///
    /// A row's cells beyond the last title are not taken.
    pub fn from_rows<Row: IntoIterator<Item: AsRef<str>>>(
        titles: impl IntoIterator<Item: Into<String>>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let titles: Vec<String> = titles.into_iter().map(Into::into).collect();
        let mut builder = chunk::Builder::new(titles.len());
        rows.into_iter().for_each(|row| builder.push(row));
        Self::from_chunks(titles, builder.finish())
    }

    #[doc(hidden)]
    pub fn from_chunks(titles: Vec<String>, chunks: Vec<Chunk>) -> Self {
        let add = |rows: &mut usize, chunk: &Chunk| {
            *rows += chunk.rows();
            Some(*rows)
        };
        Self { titles, ends: chunks.iter().scan(0, add).collect(), chunks }
    }

    #[doc(hidden)]
    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    #[doc(hidden)]
    pub fn manifest(&self, name: &str) -> Manifest {
        let field =
            |(place, title): (usize, &String)| Field { id: format!("c{place}"), title: title.clone() };
        let chunks = self.chunks.iter().map(|chunk| chunk.rows() as u32).collect();
        Manifest { name: name.into(), fields: self.titles.iter().enumerate().map(field).collect(), chunks }
    }

    /// The columns' titles.
    pub fn titles(&self) -> &[String] {
        &self.titles
    }

    /// The number of rows, without the titles.
    pub fn rows(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// A cell's text, which is empty outside the table.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let at = self.ends.partition_point(|&end| end <= row);
        self.chunks.get(at).map_or("", |chunk| chunk.cell(row + chunk.rows() - self.ends[at], column))
    }
}
