//! The limits of a file, and why one is not a table.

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
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant")]
pub enum ReadError {
    #[error("The file is empty. Its first line should hold the column titles.")]
    Empty,
    #[error("The file is larger than 256 MB. Split it into smaller files.")]
    TooLarge,
    #[error(
        "Line {line} holds binary data, so this is not a CSV or xlsx file. Save the table as one of those."
    )]
    Binary { line: usize },
    #[error(
        "Line {line} is not valid {encoding} text. Choose another encoding, or save the file as “CSV UTF-8”."
    )]
    Encoding { line: usize, encoding: String },
    #[error("There is no encoding called “{0}”. Use a name such as windows-1252.")]
    UnknownEncoding(String),
    #[error("Line {line} opens a quote that is never closed. Close it, or remove it.")]
    UnclosedQuote { line: usize },
    #[error("Line {line} has text after a closing quote. Inside a quoted cell, write a quote as \"\".")]
    TextAfterQuote { line: usize },
    #[error(
        "Line {line} has {cells} cells, but the header has {columns}. Put quotes around a cell that holds the separator, or add a title."
    )]
    TooManyCells { line: usize, cells: usize, columns: usize },
    #[error("Line {line} has {columns} columns, and the limit is 1,000. Remove some.")]
    TooManyColumns { line: usize, columns: usize },
    #[error("Line {line} is past the limit of 2,000,000 rows or 100,000,000 cells. Split the file.")]
    TooManyRows { line: usize },
    #[error("Line {line} holds more than 1 MB of text, which is the limit for a row. Shorten it.")]
    RowTooLong { line: usize },
    #[error("This is an old Excel file, or one with a password. Save it as xlsx or CSV, with no password.")]
    OldWorkbook,
    #[error("The file is damaged, or is not an xlsx workbook: {0}")]
    Workbook(String),
    #[error("The workbook unpacks to more than 1 GB, or its sheet holds more than 256 MB of text. Split it.")]
    UnpacksTooLarge,
    #[error("The reader stopped: {0}")]
    Stopped(String),
}

/// The line that follows this text, whether lines end in LF, CRLF or CR.
pub(super) fn line_after(text: &[u8]) -> usize {
    let ends_line =
        |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    1 + (0..text.len()).filter(ends_line).count()
}
