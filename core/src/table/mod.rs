//! Tables as immutable column chunks, and the way into and out of CSV.

mod chunk;
mod columns;
pub(crate) mod formula;
mod job;
mod kind;
mod part;
mod read;
#[doc(hidden)]
pub mod row_keys;
mod sheet;
#[cfg(feature = "write-xlsx")]
mod workbook;
mod write;

pub use chunk::{Chunk, DamagedChunk};
pub use columns::TableColumn;
pub use job::{Job, Report, WorkbookJob, WriteError};
pub use kind::{Guess, Kind};
pub use part::{Part, PartBuilder};
pub use read::*;
pub use sheet::{Sheet, cell_text};
#[cfg(feature = "write-xlsx")]
pub use workbook::write_xlsx;
pub use write::{CsvWriter, write_csv};

use crate::{
    sync::protocol::{Field, Manifest},
    text::Texts,
};
use std::ops::Range;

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
    /// Those beyond its end are text.
    kinds: Vec<Kind>,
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
        for row in rows {
            builder.push(row);
        }
        Self::from_chunks(titles, builder.finish())
    }

    #[doc(hidden)]
    pub fn from_chunks(titles: Vec<String>, chunks: Vec<Chunk>) -> Self {
        let add = |rows: &mut usize, chunk: &Chunk| {
            *rows += chunk.rows();
            Some(*rows)
        };
        Self { titles, kinds: Vec::new(), ends: chunks.iter().scan(0, add).collect(), chunks }
    }

    /// Says what its first columns hold. That guides a grid, and changes no text.
    #[must_use]
    pub fn with_kinds(self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        Self { kinds: kinds.into_iter().collect(), ..self }
    }

    fn titled(self, titles: Vec<String>) -> Self {
        Self { titles, ..self }
    }

    fn push(&mut self, chunk: Chunk) {
        self.ends.push(self.rows() + chunk.rows());
        self.chunks.push(chunk);
    }

    fn truncate(&mut self, rows: usize) {
        while self.rows() > rows {
            self.ends.pop();
            let Some(last) = self.chunks.pop() else { return };
            let kept = rows.saturating_sub(self.rows());
            if kept > 0 {
                self.push(Chunk::from_cells(kept, last.columns(), |row, column| last.cell(row, column)));
            }
        }
    }

    #[doc(hidden)]
    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    #[doc(hidden)]
    pub fn manifest(&self, name: &str) -> Manifest {
        let field = |(place, title): (usize, &String)| Field {
            id: format!("c{place}"),
            title: title.clone(),
            kind: self.kinds.get(place).cloned().unwrap_or_default(),
        };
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

    /// A column's cells from the first of some rows, up to the last or to the end of their chunk.
    #[doc(hidden)]
    pub fn cells(&self, rows: Range<usize>, column: usize) -> Option<Texts<'_>> {
        let at = self.ends.partition_point(|&end| end <= rows.start);
        let chunk = self.chunks.get(at).filter(|chunk| column < chunk.columns())?;
        let first = self.ends[at] - chunk.rows();
        Some(chunk.cells(rows.start - first..rows.end.min(self.ends[at]) - first, column))
    }

    /// A cell's text, which is empty outside the table.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let at = self.ends.partition_point(|&end| end <= row);
        self.chunks.get(at).map_or("", |chunk| chunk.cell(row + chunk.rows() - self.ends[at], column))
    }
}
