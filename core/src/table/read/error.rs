//! The limits of a file, and why one is not a table.

use super::FileKind;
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
pub(super) const MAX_CELLS: usize = 100_000_000;
/// Any file may make a table of this size. A larger one must be in proportion to its file, since short rows are filled up.
pub(super) const FREE_BYTES: usize = 16 << 20;

/// Why a file is not a table. Lines count from 1.
///
/// The reader gives a [notice](super::ReadNotice) in place of `UnclosedQuote`, `TextAfterQuote` and `TooManyCells`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{}", self.message().text())]
#[non_exhaustive]
#[allow(missing_docs, reason = "`message` describes each variant")]
pub enum ReadError {
    Empty,
    TooLarge,
    Binary {
        line: usize,
    },
    Encoding {
        line: usize,
        encoding: String,
    },
    UnknownEncoding(String),
    UnclosedQuote {
        line: usize,
    },
    TextAfterQuote {
        line: usize,
    },
    TooManyCells {
        line: usize,
        cells: usize,
        columns: usize,
    },
    TooManyColumns {
        line: usize,
        columns: usize,
    },
    TooManyRows {
        line: usize,
    },
    RowTooLong {
        line: usize,
    },
    OldWorkbook,
    Workbook(String),
    UnpacksTooLarge,
    Stopped(String),
    NotATable(FileKind),
    OnlyCsv,
    OutOfProportion {
        line: usize,
    },
    NoSuchLine {
        line: usize,
    },
    NoSuchSheet(String),
    /// One sheet cannot be read, and the workbook has these to choose from.
    InSheet {
        cause: Box<ReadError>,
        sheets: Vec<String>,
    },
}

impl ReadError {
    /// Its text and its values apart, for translation.
    #[doc(hidden)]
    pub fn message(&self) -> Problem {
        let says = |english| Problem::new("", english);
        match self {
            Self::Empty => says("The file is empty. Its first line should hold the column titles."),
            Self::TooLarge => says("The file is larger than 256 MB. Split it into smaller files."),
            Self::Binary { line } => says("Line {line} holds binary data, so this is neither CSV nor a workbook. Save the table as one of those.").with("line", line),
            Self::Encoding { line, encoding } => says("Line {line} is not valid {encoding} text. Choose another encoding, or save the file as “CSV UTF-8”.").with("line", line).with("encoding", encoding),
            Self::UnknownEncoding(name) => says("There is no encoding called “{name}”. Use a name such as windows-1252.").with("name", name),
            Self::UnclosedQuote { line } => says("Line {line} opens a quote that is never closed. Close it, or remove it.").with("line", line),
            Self::TextAfterQuote { line } => says("Line {line} has text after a closing quote. Inside a quoted cell, write a quote as \"\".").with("line", line),
            Self::TooManyCells { line, cells, columns } => says("Line {line} has {cells} cells, but the header has {columns}. Put quotes around a cell that holds the separator, or add a title.").with("line", line).with("cells", cells).with("columns", columns),
            Self::TooManyColumns { line, columns } => says("Line {line} has {columns} columns, and the limit is 1,000. Remove some.").with("line", line).with("columns", columns),
            Self::TooManyRows { line } => says("Line {line} is past the limit of 2,000,000 rows or 100,000,000 cells. Split the file.").with("line", line),
            Self::RowTooLong { line } => says("Line {line} holds more than 1 MB of text, which is the limit for a row. Shorten it.").with("line", line),
            Self::OldWorkbook => says("This workbook has a password, is damaged, or is from before 1995. Save it as xlsx or CSV, with no password."),
            Self::Workbook(cause) => says("The file is damaged, or is not a workbook: {cause}").with("cause", cause),
            Self::UnpacksTooLarge => says("The workbook unpacks to more than 1 GB, or its sheet holds more than 256 MB of text. Split it."),
            Self::Stopped(cause) => says("The reader stopped: {cause}").with("cause", cause),
            Self::NotATable(kind) => says(kind.refusal()),
            Self::OnlyCsv => says("This is a workbook or a web page, and only CSV can be read here. Save it as CSV."),
            Self::OutOfProportion { line } => says("By line {line} the table is many times larger than its file, since most cells are empty or the same. Remove the columns that are not used, or split the file.").with("line", line),
            Self::NoSuchLine { line } => says("There is no row {line} to take the titles from. Choose an earlier one.").with("line", line),
            Self::NoSuchSheet(name) => says("There is no sheet called “{name}”.").with("name", name),
            Self::InSheet { cause, .. } => cause.message(),
        }
    }
}

/// The line that follows this text, whether lines end in LF, CRLF or CR.
pub(super) fn line_after(text: &[u8]) -> usize {
    let is_half_of_pair = |at: usize| text[at] == b'\r' && text.get(at + 1) == Some(&b'\n');
    1 + memchr::memchr2_iter(b'\n', b'\r', text).filter(|at| !is_half_of_pair(*at)).count()
}
