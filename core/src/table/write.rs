//! CSV that Excel opens correctly.

use super::{formula::guard, read::looks_like_value};

/// Writes UTF-8 with a byte-order mark, commas and CRLF, a part at a time.
pub struct CsvWriter {
    writer: csv::Writer<Vec<u8>>,
    /// What is written before the writer's own bytes.
    head: Vec<u8>,
    style: csv::QuoteStyle,
}

fn writer(style: csv::QuoteStyle) -> csv::Writer<Vec<u8>> {
    csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .quote_style(style)
        .flexible(true)
        .from_writer(Vec::new())
}

// A flexible writer fails only when its target does, and a vector cannot.
impl CsvWriter {
    /// Begins with the titles.
    pub fn new(titles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let titles: Vec<_> = titles.into_iter().collect();
        let quoting = |always| if always { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
        // A reader looks for the separator in the first lines, so another one there must be quoted.
        // With one column, it has no comma to go by in any line.
        // And a title such as 2026 is quoted so that it is not taken for data.
        let is_single = titles.len() == 1;
        let misleads = |title: &str| title.contains([';', '\t', '|', '=', '\'']) || looks_like_value(title);
        let misleads = titles.iter().any(|title| misleads(title.as_ref()));
        let mut own = Self {
            writer: writer(quoting(is_single || misleads)),
            head: "\u{feff}".into(),
            style: quoting(is_single),
        };
        for title in &titles {
            own.cell(title.as_ref());
        }
        own.end_row();
        own.head = own.take();
        own
    }

    /// Adds a cell. One that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn cell(&mut self, text: &str) {
        _ = self.writer.write_field(guard(text).as_bytes());
    }

    /// Ends the row.
    pub fn end_row(&mut self) {
        _ = self.writer.write_record(None::<&[u8]>);
    }

    /// The rows since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        let rows = std::mem::replace(&mut self.writer, writer(self.style)).into_inner().unwrap_or_default();
        [std::mem::take(&mut self.head), rows].concat()
    }
}

/// Writes rows of cells, titles first, as CSV that Excel opens correctly.
///
/// A cell that a spreadsheet would run as a formula gets a leading apostrophe, which
/// [`read_csv`](super::read_csv) takes off again.
pub fn write_csv(rows: impl IntoIterator<Item: IntoIterator<Item: AsRef<str>>>) -> Vec<u8> {
    let mut rows = rows.into_iter();
    let mut writer = CsvWriter::new(rows.next().into_iter().flatten());
    for row in rows {
        for cell in row {
            writer.cell(cell.as_ref());
        }
        writer.end_row();
    }
    writer.take()
}
