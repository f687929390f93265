//! Turns a workbook's sheet into CSV text, so that one reader finds the header and keeps the limits.

use super::{Found, MAX_COLUMNS, MAX_FILE_BYTES, MAX_UNPACKED_BYTES, ReadError};
use crate::table::formula::guard;
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use std::io::{Cursor, Read};

fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::Workbook(error.to_string())
}

/// An archive may lie about its sizes, so after them it is unpacked into nothing and counted.
fn check_size(bytes: &[u8]) -> Result<(), ReadError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MAX_UNPACKED_BYTES;
    archive
        .decompressed_size()
        .is_none_or(|size| size <= room.into())
        .then_some(())
        .ok_or(ReadError::UnpacksTooLarge)?;
    for index in 0..archive.len() {
        let size = std::io::copy(
            &mut archive.by_index(index).map_err(damaged)?.take(room + 1),
            &mut std::io::sink(),
        )
        .map_err(damaged)?;
        room = room.checked_sub(size).ok_or(ReadError::UnpacksTooLarge)?;
    }
    Ok(())
}

pub(super) fn as_csv(
    bytes: &[u8],
    found: &mut Found,
    progress: &mut dyn FnMut(f64),
) -> Result<String, ReadError> {
    check_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    found.sheets = sheets.map(|sheet| sheet.name.clone()).collect();
    for name in found.options.sheet.clone().map_or_else(|| found.sheets.clone(), |name| vec![name]) {
        let rows = sheet_as_csv(&mut workbook, &name, progress)?;
        if !rows.is_empty() {
            found.options.sheet = Some(name);
            return Ok(rows);
        }
    }
    Err(ReadError::Empty)
}

fn sheet_as_csv(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    progress: &mut dyn FnMut(f64),
) -> Result<String, ReadError> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let last_row = cells.dimensions().end.0.max(1);
    // Each line's end in the text, and its last column.
    let (mut text, mut lines, mut at) = (String::new(), Vec::<(usize, u32)>::new(), (0, 0));
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (value, (row, column)) = (written(cell.get_value()), cell.get_position());
        match () {
            () if value.is_empty() => continue,
            () if column as usize >= MAX_COLUMNS => {
                return Err(ReadError::TooManyColumns {
                    line: row as usize + 1,
                    columns: column as usize + 1,
                });
            }
            () if row >= 1 << 20 || (row, column) < at || ((row, column) == at && !text.is_empty()) => {
                return Err(damaged("its cells are out of order"));
            }
            () if text.len() > MAX_FILE_BYTES => return Err(ReadError::UnpacksTooLarge),
            () => {}
        }
        while at.0 < row {
            lines.push((text.len(), at.1));
            at = (at.0 + 1, 0);
            at.0.is_multiple_of(8_192).then(|| progress((f64::from(at.0) / f64::from(last_row)).min(1.0)));
        }
        text.extend((at.1..column).map(|_| ','));
        text.extend(["\"", &guard(&value).replace('"', "\"\""), "\""]);
        at.1 = column;
    }
    lines.extend((!text.is_empty()).then_some((text.len(), at.1)));
    // A sheet has no short rows, and a header with blank titles at its end must not look like one.
    let (widest, mut start, mut padded) =
        (lines.iter().map(|(_, last)| *last).max().unwrap_or(0), 0, String::new());
    for (end, last) in lines {
        padded.push_str(&text[start..end]);
        padded.extend((last..widest).filter(|_| end > start).map(|_| ',').chain(['\n']));
        (padded.len() <= MAX_FILE_BYTES).then_some(()).ok_or(ReadError::UnpacksTooLarge)?;
        start = end;
    }
    Ok(padded)
}

/// A formula gives its last result. A number has the 15 digits that Excel shows, and none of its format.
fn written(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => format!("{number:.14e}").parse::<f64>().unwrap_or(*number).to_string(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::DateTime(time) => moment(time),
        DataRef::Error(error) => error.to_string(),
    }
}

fn moment(time: &ExcelDateTime) -> String {
    let ((year, month, day, hour, minute, second, _), days) = (time.to_ymd_hms_milli(), time.as_f64());
    let seconds = (days.abs() * 86_400.0).round() as u64;
    match (hour, minute, second) {
        _ if time.is_duration() || days < 1.0 => {
            format!(
                "{}{:02}:{:02}:{:02}",
                if days < 0.0 { "-" } else { "" },
                seconds / 3_600,
                seconds / 60 % 60,
                seconds % 60
            )
        }
        (0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        _ => format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
    }
}
