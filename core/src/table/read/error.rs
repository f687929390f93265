//! The limits of a file, and why one is not a table.

use crate::form::Problem;

/// The largest file.
pub const MAX_FILE_BYTES: usize = 256 << 20;
/// The most that an xlsx file may unpack to.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// The most rows, without the titles.
pub const MAX_ROWS: usize = 2_000_000;
/// The most columns.
pub const MAX_COLUMNS: usize = 1_000;
/// The most text in one row.
pub const MAX_ROW_BYTES: usize = 1 << 20;
/// Short rows are filled up, so a small file could otherwise ask for gigabytes.
pub(super) const MAX_CELLS: usize = 100_000_000;

/// Why a file is not a table. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{}", self.message().text())]
#[non_exhaustive]
#[allow(missing_docs, reason = "`message` describes each variant")]
pub enum ReadError {
    Empty,
    TooLarge,
    Binary { line: usize },
    Encoding { line: usize, encoding: String },
    UnknownEncoding(String),
    UnclosedQuote { line: usize },
    TextAfterQuote { line: usize },
    TooManyCells { line: usize, cells: usize, columns: usize },
    TooManyColumns { line: usize, columns: usize },
    TooManyRows { line: usize },
    RowTooLong { line: usize },
    OldWorkbook,
    Workbook(String),
    UnpacksTooLarge,
    Stopped(String),
}

impl ReadError {
    /// Its text and its values apart, for translation.
    #[doc(hidden)]
    pub fn message(&self) -> Problem {
        let says = |english| Problem::new("", english);
        match self {
            Self::Empty => says("The file is empty. Its first line should hold the column titles."),
            Self::TooLarge => says("The file is larger than 256 MB. Split it into smaller files."),
            Self::Binary { line } => says("Line {line} holds binary data, so this is not a CSV or xlsx file. Save the table as one of those.").with("line", line),
            Self::Encoding { line, encoding } => says("Line {line} is not valid {encoding} text. Choose another encoding, or save the file as “CSV UTF-8”.").with("line", line).with("encoding", encoding),
            Self::UnknownEncoding(name) => says("There is no encoding called “{name}”. Use a name such as windows-1252.").with("name", name),
            Self::UnclosedQuote { line } => says("Line {line} opens a quote that is never closed. Close it, or remove it.").with("line", line),
            Self::TextAfterQuote { line } => says("Line {line} has text after a closing quote. Inside a quoted cell, write a quote as \"\".").with("line", line),
            Self::TooManyCells { line, cells, columns } => says("Line {line} has {cells} cells, but the header has {columns}. Put quotes around a cell that holds the separator, or add a title.").with("line", line).with("cells", cells).with("columns", columns),
            Self::TooManyColumns { line, columns } => says("Line {line} has {columns} columns, and the limit is 1,000. Remove some.").with("line", line).with("columns", columns),
            Self::TooManyRows { line } => says("Line {line} is past the limit of 2,000,000 rows or 100,000,000 cells. Split the file.").with("line", line),
            Self::RowTooLong { line } => says("Line {line} holds more than 1 MB of text, which is the limit for a row. Shorten it.").with("line", line),
            Self::OldWorkbook => says("This is an old Excel file, or one with a password. Save it as xlsx or CSV, with no password."),
            Self::Workbook(cause) => says("The file is damaged, or is not an xlsx workbook: {cause}").with("cause", cause),
            Self::UnpacksTooLarge => says("The workbook unpacks to more than 1 GB, or its sheet holds more than 256 MB of text. Split it."),
            Self::Stopped(cause) => says("The reader stopped: {cause}").with("cause", cause),
        }
    }
}

/// The line that follows this text, whether lines end in LF, CRLF or CR.
pub(super) fn line_after(text: &[u8]) -> usize {
    let ends_line =
        |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    1 + (0..text.len()).filter(ends_line).count()
}
