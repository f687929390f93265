//! Reads a file whole, or says where and why it cannot.

mod decode;
mod error;
mod layout;
#[cfg(feature = "xlsx")]
mod xlsx;

pub use error::{MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROW_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES, ReadError};

use super::{Guess, Table, chunk::Builder, formula::unguard};
use error::{MAX_CELLS, line_after};
use layout::{Sample, is_blank};
use rustc_hash::FxHashSet;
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
    let mut found = Found { options: options.clone(), ..Found::default() };
    let table = match bytes {
        _ if bytes.len() > MAX_FILE_BYTES => return Err(ReadError::TooLarge),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => return Err(ReadError::OldWorkbook),
        #[cfg(feature = "xlsx")]
        _ if is_workbook(bytes) => {
            let text = xlsx::as_csv(bytes, &mut found, &mut |share| progress(share * 0.9))?;
            read_text(&text, (b',', 0), &mut found.options, &mut |share| progress(0.9 + share / 10.0))?
        }
        _ => {
            let (text, encoding, is_guess) = decode::decode(bytes, options.encoding.as_deref())?;
            // DOS ended its files so.
            let text = text.strip_suffix('\u{1a}').unwrap_or(&text);
            let (declared, given) = (
                layout::declared(text.as_bytes()),
                options.separator.filter(char::is_ascii).map(|it| it as u8),
            );
            let separator = given
                .or(declared.map(|(separator, _)| separator))
                .unwrap_or_else(|| layout::separator(text.as_bytes()));
            (found.options.encoding, found.options.separator, found.is_encoding_guessed) =
                (Some(encoding.name().into()), Some(separator.into()), is_guess);
            read_text(
                text,
                (separator, declared.map_or(0, |(_, length)| length)),
                &mut found.options,
                progress,
            )?
        }
    };
    found.guesses = (0..table.titles().len())
        .map(|column| Guess::of(&table, column, found.options.separator == Some(';')))
        .collect();
    Ok((table.with_kinds(found.guesses.iter().map(|guess| guess.kind.clone())), found))
}

/// Reads a file with all options found out. See [`read_table`].
pub fn read_csv(bytes: &[u8]) -> Result<Table, ReadError> {
    Ok(read_table(bytes, &ReadOptions::default(), &mut drop)?.0)
}

fn read_text(
    text: &str,
    (separator, start): (u8, usize),
    options: &mut ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    let body = &text.as_bytes()[start..];
    let line_at = |offset: usize| {
        let blank = body[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        line_after(&text.as_bytes()[..start + offset + blank])
    };
    let heading = *options.heading.get_or_insert_with(|| Sample::of(body, separator).heading());
    let (mut reader, mut record) = (layout::reader(body, separator), csv::ByteRecord::new());
    let mut next = |record: &mut csv::ByteRecord| loop {
        let offset = reader.position().byte() as usize;
        match reader.read_byte_record(record) {
            Ok(true) if is_blank(record) => {}
            Ok(true) => break Some(offset),
            // Rows may differ in length, and the text is in memory, so there is no error.
            _ => break None,
        }
    };
    let first = (0..=heading).map_while(|_| next(&mut record)).nth(heading).ok_or(ReadError::Empty)?;
    layout::check_quotes(&body[first..], separator, |offset| line_at(first + offset))?;
    let columns = record.len();
    if columns > MAX_COLUMNS {
        return Err(ReadError::TooManyColumns { line: line_at(first), columns });
    }
    let titles: Vec<String> = record
        .iter()
        .map(|title| if options.has_no_header { "" } else { unguard(text_of(title)).trim() }.into())
        .collect();
    let (mut builder, most) = (Builder::new(columns), MAX_ROWS.min(MAX_CELLS / columns));
    let offsets = options.has_no_header.then_some(first);
    let (mut offset, mut rows) = (offsets.or_else(|| next(&mut record)), 0);
    while let Some(at) = offset {
        match () {
            () if record.as_slice().len() > MAX_ROW_BYTES => {
                return Err(ReadError::RowTooLong { line: line_at(at) });
            }
            () if rows == most => return Err(ReadError::TooManyRows { line: line_at(at) }),
            () if record.len() > columns
                && record.iter().skip(columns).any(|cell| !text_of(cell).trim().is_empty()) =>
            {
                return Err(ReadError::TooManyCells { line: line_at(at), cells: record.len(), columns });
            }
            () => add(&mut builder, &record),
        }
        rows += 1;
        rows.is_multiple_of(16_384).then(|| progress(at as f64 / body.len() as f64));
        offset = next(&mut record);
    }
    Ok(tidied(Table::from_chunks(titles, builder.finish())))
}

/// Text that is split at ASCII stays text.
fn text_of(cell: &[u8]) -> &str {
    str::from_utf8(cell).unwrap_or_default()
}

/// Not inlined, since a browser optimizes a wasm function only between its calls, and the caller runs once.
#[inline(never)]
fn add(builder: &mut Builder, row: &csv::ByteRecord) {
    let (text, mut end) = (row.as_slice(), 0);
    let place = |cell: &[u8]| {
        end += cell.len();
        end - if cell.first() == Some(&b'\'') { unguard(text_of(cell)).len() } else { cell.len() }..end
    };
    builder.push_joined(text, row.iter().map(place));
}

/// Drops the columns that have neither a title nor a cell, and gives each other a title of its own.
fn tidied(table: Table) -> Table {
    let is_used = |column: &usize| {
        !table.titles()[*column].is_empty()
            || (0..table.rows()).any(|row| !table.cell(row, *column).trim().is_empty())
    };
    let used: Vec<usize> = (0..table.titles().len()).filter(is_used).collect();
    let (mut taken, given) = (FxHashSet::default(), table.titles().iter().collect::<FxHashSet<_>>());
    let title = |(place, column): (usize, &usize)| {
        let own = &table.titles()[*column];
        let stem = if own.is_empty() { format!("Column {}", place + 1) } else { own.clone() };
        let mut names = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem} ({number})")));
        names
            .find(|name| (name == own || !given.contains(name)) && taken.insert(name.clone()))
            .unwrap_or_default()
    };
    let titles: Vec<String> = used.iter().enumerate().map(title).collect();
    if used.len() == table.titles().len() {
        return table.titled(titles);
    }
    let table = &table;
    Table::from_rows(
        titles,
        (0..table.rows()).map(|row| used.iter().map(move |column| table.cell(row, *column))),
    )
}
