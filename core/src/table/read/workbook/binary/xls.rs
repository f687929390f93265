//! Excel 95 to 2003. The records are those of Microsoft's specification MS-XLS.

use super::looks::{Looks, merge, number_at, tab, utf16};
use crate::table::{
    FileKind, ReadError,
    read::workbook::{
        book::{Book, Tab, damaged},
        cells::{At, Cells},
        number::Styles,
    },
};
use calamine::{Reader, XlsError, XlsOptions};
use std::io::{Cursor, Read};

const FORMULA: u32 = 0x06;
const END: u32 = 0x0a;
const COLUMNS: u32 = 0x7d;
const SHEET: u32 = 0x85;
const SHORT_NUMBERS: u32 = 0xbd;
const STYLE: u32 = 0xe0;
const NUMBER: u32 = 0x203;
const ROW: u32 = 0x208;
const SHORT_NUMBER: u32 = 0x27e;
const FORMAT: u32 = 0x41e;
const BEGIN: u32 = 0x809;

const EXCEL_97: u32 = 0x600;

/// calamine holds each sheet as a full rectangle, at 32 bytes a cell.
const FREE_CELLS: usize = 4_000_000;

struct Xls<'a> {
    values: calamine::Xls<Cursor<&'a [u8]>>,
    stream: Vec<u8>,
    tabs: Vec<Tab>,
    /// Of each tab's records in `stream`.
    offsets: Vec<usize>,
    styles: Styles,
}

/// Each record's kind and data, up to the end of their part. A chart in a sheet has a begin and an end of its own.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        loop {
            let kind = number_at(rest, 0, 2);
            let (data, after) = rest.get(4..)?.split_at_checked(number_at(rest, 2, 2) as usize)?;
            rest = after;
            depth += i32::from(kind == BEGIN) - i32::from(kind == END);
            if depth <= 1 {
                return if depth == 1 { Some((kind, data)) } else { None };
            }
        }
    })
}

pub(in crate::table::read::workbook) fn open_xls<'a>(
    bytes: &'a [u8],
) -> Result<Box<dyn Book + 'a>, ReadError> {
    let stream = stream_of(bytes)?;
    let mut options = XlsOptions::default();
    options.max_cells = FREE_CELLS + bytes.len();
    let mut values =
        calamine::Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::Password => ReadError::OldWorkbook,
            other => damaged(other),
        })?;

    let mut styles = Styles::default();
    let mut all_offsets = Vec::new();
    let mut is_unicode = true;
    for (kind, data) in records(&stream) {
        match kind {
            BEGIN => is_unicode = number_at(data, 0, 2) >= EXCEL_97,
            FORMAT => _ = styles.codes.insert(number_at(data, 0, 2), format_code(data, is_unicode)),
            STYLE => styles.push(number_at(data, 2, 2)),
            SHEET => all_offsets.push(number_at(data, 0, 4) as usize),
            _ => {}
        }
    }
    let mut tabs = Vec::new();
    let mut offsets = Vec::new();
    for (sheet, offset) in values.sheets_metadata().to_vec().iter().zip(all_offsets) {
        let Some(mut tab) = tab(sheet) else { continue };
        tab.has_cells =
            values.worksheet_range(&tab.name).map_or(true, |range| range.used_cells().next().is_some());
        tabs.push(tab);
        offsets.push(offset);
    }
    Ok(Box::new(Xls { values, stream, tabs, offsets, styles }))
}

fn stream_of(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| ReadError::OldWorkbook)?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(if file.exists("WordDocument") {
            ReadError::NotATable(FileKind::Document)
        } else if file.exists("PowerPoint Document") {
            ReadError::NotATable(FileKind::Presentation)
        } else {
            ReadError::OldWorkbook
        });
    };
    let mut stream = Vec::new();
    file.open_stream(name)
        .and_then(|it| it.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(damaged)?;
    Ok(stream)
}

fn format_code(record: &[u8], is_unicode: bool) -> String {
    if !is_unicode {
        let (code, _) =
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(record.get(3..).unwrap_or_default());
        return code.into();
    }
    let length = number_at(record, 2, 2) as usize;
    let text = record.get(5..).unwrap_or_default();
    let is_wide = number_at(record, 4, 1) & 1 == 1;
    if is_wide { utf16(text, length) } else { text.iter().take(length).copied().map(char::from).collect() }
}

impl Book for Xls<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(&mut self, index: usize, cells: &mut Cells, _: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
        let mut looks = Looks::new(&self.styles, self.values.has_1904_epoch());
        for (kind, data) in records(self.stream.get(self.offsets[index]..).unwrap_or_default()) {
            let field = |offset: usize| number_at(data, offset, 2);
            let at = At { row: field(0), column: field(2) };
            match kind {
                NUMBER | SHORT_NUMBER | FORMULA => looks.style(at, field(4)),
                SHORT_NUMBERS => {
                    for place in 0..data.len().saturating_sub(6) / 6 {
                        looks.style(at.moved(0, place as u32), field(4 + 6 * place));
                    }
                }
                ROW if field(12) & 0x20 != 0 => cells.hide_rows(at.row, 1),
                COLUMNS if field(8) & 1 != 0 => cells.hide_columns(field(0), field(2)),
                _ => {}
            }
        }
        let name = &self.tabs[index].name;
        let range = self.values.worksheet_range(name).map_err(damaged)?;
        let (row, column) = range.start().unwrap_or_default();
        for (down, across, value) in range.used_cells() {
            looks.put(At { row, column }.moved(down as u32, across as u32), value, cells)?;
        }
        cells
            .merges
            .extend(self.values.merge_cells_by_sheet_name(name).map_err(damaged)?.into_iter().map(merge));
        Ok(())
    }
}
