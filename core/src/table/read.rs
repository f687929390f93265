//! Reads a CSV file whole, or says where and why it cannot.

use super::{Table, chunk::Builder, formula::unguard};
use std::borrow::Cow;

/// The largest file.
pub const MAX_FILE_BYTES: usize = 256 << 20;
/// The most rows, without the titles.
pub const MAX_ROWS: usize = 2_000_000;
/// The most columns.
pub const MAX_COLUMNS: usize = 1_000;
/// The most text in one row.
pub const MAX_ROW_BYTES: usize = 1 << 20;
/// Short rows are filled up, so a small file could otherwise ask for gigabytes.
const MAX_CELLS: usize = 100_000_000;

/// Why a file is not a table. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant")]
pub enum ReadError {
    #[error("The file is empty. Its first line should hold the column titles.")]
    Empty,
    #[error("The file is larger than 256 MB. Split it into smaller files.")]
    TooLarge,
    #[error("Line {line} holds binary data, so this is not a CSV file. Save the table as CSV.")]
    Binary { line: usize },
    #[error("Line {line} is not valid UTF-8 or UTF-16 text. Save the file as “CSV UTF-8”.")]
    Encoding { line: usize },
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
}

/// Reads UTF-8, or UTF-16 with a byte-order mark, separated by commas, semicolons, tabs or bars.
///
/// The first line holds the titles. Cells are kept as typed, short rows are filled, and blank
/// lines are passed over.
pub fn read_csv(bytes: &[u8]) -> Result<Table, ReadError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let text = decode(bytes)?;
    let (separator, start) = separator(&text);
    let body = &text.as_bytes()[start..];
    let line_at = |offset: usize| {
        let blank = body[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        line_after(&text.as_bytes()[..start + offset + blank])
    };
    check_quotes(body, separator, line_at)?;

    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(body);
    let mut record = csv::StringRecord::new();
    let mut next = |record: &mut csv::StringRecord| {
        let offset = reader.position().byte() as usize;
        match reader.read_record(record) {
            Ok(true) if record.as_slice().len() > MAX_ROW_BYTES => {
                Err(ReadError::RowTooLong { line: line_at(offset) })
            }
            Ok(found) => Ok(found.then_some(offset)),
            Err(_) => Err(ReadError::Encoding { line: line_at(offset) }),
        }
    };

    let offset = next(&mut record)?.ok_or(ReadError::Empty)?;
    let columns = record.len();
    if columns > MAX_COLUMNS {
        return Err(ReadError::TooManyColumns { line: line_at(offset), columns });
    }
    let titles = record.iter().map(|title| unguard(title).to_owned()).collect();
    let mut builder = Builder::new(columns);
    let mut room = MAX_ROWS.min(MAX_CELLS / columns.max(1));
    while let Some(offset) = next(&mut record)? {
        if record.iter().skip(columns).any(|cell| !cell.is_empty()) {
            return Err(ReadError::TooManyCells { line: line_at(offset), cells: record.len(), columns });
        }
        room = room.checked_sub(1).ok_or_else(|| ReadError::TooManyRows { line: line_at(offset) })?;
        builder.push(record.iter().map(unguard));
    }
    Ok(Table::from_chunks(titles, builder.finish()))
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let binary_at = |bytes: &[u8]| {
        let at = bytes.iter().position(|&byte| byte == 0)?;
        Some(ReadError::Binary { line: line_after(&bytes[..at]) })
    };
    let text: Cow<'_, str> = match bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes)?.into(),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest)
            .map_err(|error| {
                binary_at(rest)
                    .unwrap_or(ReadError::Encoding { line: line_after(&rest[..error.valid_up_to()]) })
            })?
            .into(),
    };
    binary_at(text.as_bytes()).map_or(Ok(text), Err)
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let letters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    for letter in letters.chain(odd.iter().map(|_| None)) {
        let letter = letter.ok_or_else(|| ReadError::Encoding { line: line_after(text.as_bytes()) })?;
        text.push(letter);
    }
    Ok(text)
}

/// The separator, and where the table starts: after Excel's `sep=` line if there is one.
fn separator(text: &str) -> (u8, usize) {
    if let [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] = text.as_bytes() {
        return (*separator, 6);
    }
    let titles_with = |separator: &u8| {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(*separator).flexible(true).from_reader(text.as_bytes());
        let titles = reader.byte_headers().map_or(0, csv::ByteRecord::len);
        let end = reader.position().byte() as usize;
        let is_sound = check_quotes(&text.as_bytes()[..end], *separator, |_| 0).is_ok();
        let fitting = reader.byte_records().take(20).flatten().filter(|row| row.len() == titles).count();
        (is_sound && titles > 1).then_some((fitting, titles))
    };
    // Of equals the last wins, so a comma does.
    (b"|\t;,".iter().copied().max_by_key(titles_with).unwrap_or(b','), 0)
}

/// The csv crate reads on past a broken quote, and would merge rows or drop quotes unnoticed.
fn check_quotes(body: &[u8], separator: u8, line_at: impl Fn(usize) -> usize) -> Result<(), ReadError> {
    let is_border = |byte: u8| [separator, b'\r', b'\n'].contains(&byte);
    let mut quotes = (0..body.len()).filter(|&at| body[at] == b'"');
    while let Some(open) = quotes.next() {
        if open > 0 && !is_border(body[open - 1]) {
            continue;
        }
        loop {
            let close = quotes.next().ok_or_else(|| ReadError::UnclosedQuote { line: line_at(open) })?;
            match body.get(close + 1) {
                Some(b'"') => _ = quotes.next(),
                Some(&byte) if !is_border(byte) => {
                    let line = line_at(open);
                    let runs_on = line_at(close) > line && is_border(body[close - 1]);
                    return Err(if runs_on {
                        ReadError::UnclosedQuote { line }
                    } else {
                        ReadError::TextAfterQuote { line }
                    });
                }
                _ => break,
            }
        }
    }
    Ok(())
}

/// The line that follows this text, whether lines end in LF, CRLF or CR.
fn line_after(text: &[u8]) -> usize {
    let ends_line =
        |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    1 + (0..text.len()).filter(ends_line).count()
}
