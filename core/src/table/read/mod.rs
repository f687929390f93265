//! Reads a file as a table, and says what it had to guess or leave out.
//!
//! `text` and `workbook` turn a file into rows. `layout` finds the titles among the first of them, `reading` gathers
//! the rest, and `ending` looks at what stands below the table.

mod decode;
mod ending;
mod error;
mod format;
mod layout;
mod notice;
mod options;
mod reading;
mod row;
mod sample;
mod shape;
mod text;
mod top;
#[cfg(feature = "xlsx")]
mod workbook;

pub use error::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROW_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES, ReadError};
pub use format::{FileKind, START_BYTES, is_workbook, needs_workbook_reader};
pub use notice::{NoticeCause, ReadNotice, ReadSetting};
pub use options::{Found, Quoting, ReadOptions};
pub use text::PartReader;

use super::Table;
use format::Markup;

/// Reads CSV as users save it and, with the feature `xlsx`, a workbook. `progress` gets a share from 0 to 1.
///
/// Cells are kept as typed. Short rows are filled, blank ones are passed over, and titles are made distinct.
/// Show [`Found::notices`] to the user.
pub fn read_table(
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<(Table, Found), ReadError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let mut found = Found::new(options);
    if is_workbook(bytes) || format::is_compound(bytes) {
        return workbook::read_packed(bytes, found, progress);
    }
    if let Some(kind) = FileKind::of_bytes(bytes) {
        return Err(ReadError::NotATable(kind));
    }
    let text = decode::decode(bytes, &mut found)?;
    if let Some(markup) = Markup::of(&text) {
        return workbook::read_markup(&text, markup, found, progress);
    }
    if let Some(kind) = FileKind::of_text(&text).filter(|_| options.separator.is_none()) {
        return Err(ReadError::NotATable(kind));
    }
    text::read(&text, found, progress)
}

/// Reads a file with the options found out. It gives no notices, so it keeps any notes below the table. See [`read_table`].
pub fn read_csv(bytes: &[u8]) -> Result<Table, ReadError> {
    let options = ReadOptions { last_line: Some(usize::MAX), ..ReadOptions::default() };
    let (table, _) = read_table(bytes, &options, &mut drop)?;
    Ok(table)
}

pub(super) fn looks_like_value(text: &str) -> bool {
    shape::Shape::of(text).is_value()
}

#[cfg(not(feature = "xlsx"))]
mod workbook {
    use super::{Found, Markup, ReadError, Table};

    type Read = Result<(Table, Found), ReadError>;

    pub fn read_packed(_: &[u8], _: Found, _: &mut dyn FnMut(f64)) -> Read {
        Err(ReadError::OnlyCsv)
    }

    pub fn read_markup(_: &str, _: Markup, _: Found, _: &mut dyn FnMut(f64)) -> Read {
        Err(ReadError::OnlyCsv)
    }
}
