//! Writes a table as an xlsx workbook.

use super::{
    Kind, WorkbookJob, WriteError,
    formula::{guard, unguard},
    read::looks_like_value,
};
use crate::text::Date;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

/// Without the titles. More rows go on in another sheet.
const SHEET_ROWS: usize = 1_048_575;
const MOST_CELLS: usize = 10_000_000;
/// Excel keeps so many digits of a number.
const MOST_DIGITS: usize = 15;
/// A column is as wide as the longest of so many cells, within these bounds.
const MEASURED_ROWS: usize = 200;
const NARROWEST: usize = 10;
const WIDEST: usize = 50;

/// Turns CSV from [`CsvWriter`](super::CsvWriter) into a workbook.
///
/// A cell is a number or a date only if its column is of that kind, and nothing of it is lost so. All else is text, and
/// no text is a formula.
pub fn write_xlsx(csv: &[u8], job: &WorkbookJob) -> Result<Vec<u8>, WriteError> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(csv);
    let titles = reader.headers().map_err(stopped)?.clone();
    let mut rows = reader.records().peekable();
    let formats = Formats::new();
    let mut workbook = Workbook::new();
    let mut written = 0;
    loop {
        let sheet = workbook.add_worksheet();
        let mut widths: Vec<usize> = titles.iter().map(|title| title.chars().count() + 3).collect();
        for (column, title) in (0..).zip(&titles) {
            sheet
                .write_string_with_format(0, column, unguard(title), &formats.title)
                .map_err(|error| fault(error, 0, title))?;
        }
        let mut last = 0;
        for row in rows.by_ref().take(SHEET_ROWS) {
            let row = row.map_err(stopped)?;
            last += 1;
            written += 1;
            if written * titles.len() > MOST_CELLS {
                return Err(WriteError::TooManyCells);
            }
            for (column, (text, title)) in row.iter().zip(&titles).enumerate() {
                let kind = job.kinds.get(column).unwrap_or(&Kind::Text);
                let cell = Cell { row: last, column: column as u16, text: unguard(text) };
                cell.write(sheet, kind, &formats).map_err(|error| fault(error, written, title))?;
                if written <= MEASURED_ROWS {
                    widths[column] = widths[column].max(text.chars().count() + 1);
                }
            }
        }
        finish(sheet, last, &widths).map_err(stopped)?;
        if rows.peek().is_none() {
            return workbook.save_to_buffer().map_err(stopped);
        }
    }
}

fn stopped(error: impl ToString) -> WriteError {
    WriteError::Stopped(error.to_string())
}

/// The titles are row 0.
fn fault(error: XlsxError, row: usize, title: &str) -> WriteError {
    match error {
        XlsxError::MaxStringLengthExceeded => {
            WriteError::CellTooLong { row: row + 1, title: title.chars().take(100).collect() }
        }
        other => stopped(other),
    }
}

fn finish(sheet: &mut Worksheet, last_row: u32, widths: &[usize]) -> Result<(), XlsxError> {
    for (column, width) in (0..).zip(widths) {
        sheet.set_column_width(column, (*width).clamp(NARROWEST, WIDEST) as f64)?;
    }
    sheet.set_freeze_panes(1, 0)?;
    sheet.autofilter(0, 0, last_row, widths.len().saturating_sub(1) as u16)?;
    Ok(())
}

struct Formats {
    title: Format,
    /// Keeps a text such as `007` or `=A1` text also when someone edits it.
    text: Format,
    date: Format,
    /// By the number of decimals.
    numbers: Vec<Format>,
}

impl Formats {
    fn new() -> Self {
        let of = |code: &str| Format::new().set_num_format(code);
        let number = |decimals: usize| of(format!("0.{}", "0".repeat(decimals)).trim_end_matches('.'));
        Self {
            title: of("@").set_bold(),
            text: of("@"),
            date: of("yyyy-mm-dd"),
            numbers: (0..=MOST_DIGITS).map(number).collect(),
        }
    }
}

struct Cell<'a> {
    row: u32,
    column: u16,
    text: &'a str,
}

impl Cell<'_> {
    fn write(&self, sheet: &mut Worksheet, kind: &Kind, formats: &Formats) -> Result<(), XlsxError> {
        let Self { row, column, text } = *self;
        if text.is_empty() {
            return Ok(());
        }
        if let Some((number, decimals)) = exact_number(text, kind) {
            sheet.write_number_with_format(row, column, number, &formats.numbers[decimals])?;
        } else if let Some(date) = date(text, kind) {
            sheet.write_datetime_with_format(row, column, date, &formats.date)?;
        } else if looks_like_value(text) || guard(text) != text {
            sheet.write_string_with_format(row, column, text, &formats.text)?;
        } else {
            sheet.write_string(row, column, text)?;
        }
        Ok(())
    }
}

/// With its number of decimals. There is none for a text with a unit, a leading zero, or too many digits.
fn exact_number(text: &str, kind: &Kind) -> Option<(f64, usize)> {
    let Kind::Number(point) = kind else { return None };
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let is_bare = unsigned.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    let has_leading_zero = matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if !is_bare || has_leading_zero || text.bytes().filter(u8::is_ascii_digit).count() > MOST_DIGITS {
        return None;
    }
    let decimals = text.rsplit_once(*point).map_or(0, |(_, fraction)| fraction.len());
    Some((kind.magnitude(text)?.to_string().parse().ok()?, decimals.min(MOST_DIGITS)))
}

/// One with a time stays text, since that may have a zone.
fn date(text: &str, kind: &Kind) -> Option<ExcelDateTime> {
    let Kind::Date(order) = kind else { return None };
    let (date, _) = Date::read_loosely(text, *order).filter(|_| !text.contains(':'))?;
    // Spreadsheets disagree on the days before March 1900.
    let date = Some(date.to_string()).filter(|date| date.as_str() >= "1900-03")?;
    ExcelDateTime::parse_from_str(&date).ok()
}
