//! Reads a file whole, or says where and why it cannot.

mod decode;
mod error;
mod layout;
mod parts;
mod plain;
mod reading;
#[cfg(feature = "xlsx")]
mod xlsx;

pub use error::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROW_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES, ReadError};
pub use parts::PartReader;

use super::{Guess, Table};
use reading::Reading;
use serde::{Deserialize, Serialize};

/// How to read a file. What is `None` is found out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A label such as `windows-1252`.
    pub encoding: Option<String>,
    /// Between cells. It must be ASCII.
    pub separator: Option<char>,
    /// The number of rows above the header, without blank ones.
    pub heading: Option<usize>,
    /// The first row is data, and the columns get numbers for titles.
    pub has_no_header: bool,
    /// A workbook's sheet. The default is the first that is visible and not empty.
    pub sheet: Option<String>,
}

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Found {
    /// With all that applies filled in.
    pub options: ReadOptions,
    /// Nothing in the file names its encoding, so the person should check its letters.
    pub is_encoding_guessed: bool,
    /// A workbook's sheets.
    pub sheets: Vec<String>,
    /// What each column seems to hold.
    pub guesses: Vec<Guess>,
}

/// Whether a file that starts with these bytes is a zip archive, as an xlsx workbook is.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// Reads CSV as people save it and, with the feature `xlsx`, a workbook. `progress` gets a share from 0 to 1.
///
/// Cells are kept as typed. Short rows are filled, blank ones are passed over, and titles are made distinct.
pub fn read_table(
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<(Table, Found), ReadError> {
    Ok(Reading::of(bytes, options, progress)?.finish())
}

/// Reads a file with all options found out. See [`read_table`].
pub fn read_csv(bytes: &[u8]) -> Result<Table, ReadError> {
    Ok(read_table(bytes, &ReadOptions::default(), &mut drop)?.0)
}
