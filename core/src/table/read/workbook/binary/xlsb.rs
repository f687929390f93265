//! Excel's binary workbooks since 2007. The records are those of Microsoft's specification MS-XLSB.

use super::looks::{Looks, merge, number_at, tab, utf16};
use crate::table::{
    ReadError,
    read::workbook::{
        book::{Book, Tab, damaged},
        cells::{At, Cells},
        number::Styles,
        package::Package,
    },
};
use calamine::{Data, Reader};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, io::Cursor, ops::RangeInclusive};

const ROW: u32 = 0x00;
const CELLS: RangeInclusive<u32> = 0x01..=0x0b;
/// These have no column, and follow the cell before them.
const SHORT_CELLS: RangeInclusive<u32> = 0x0c..=0x12;
const FORMAT: u32 = 0x2c;
const STYLE: u32 = 0x2f;
const COLUMNS: u32 = 0x3c;
const SHEET: u32 = 0x9c;
const BEGIN_CELL_STYLES: u32 = 0x269;
const END_CELL_STYLES: u32 = 0x26a;

const WORKBOOK: &str = "xl/workbook.bin";
const STYLES: &str = "xl/styles.bin";

struct Xlsb<'a> {
    values: calamine::Xlsb<Cursor<&'a [u8]>>,
    package: Package<'a>,
    tabs: Vec<Tab>,
    /// Of each sheet's part, by its name.
    paths: FxHashMap<String, String>,
    styles: Styles,
}

/// Seven bits to a byte, and the eighth says that another follows.
fn take_number(rest: &mut &[u8]) -> Option<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = *rest.split_off_first()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
    }
    Some(number)
}

/// Each record's kind and data.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    std::iter::from_fn(move || {
        let kind = take_number(&mut rest)?;
        let length = take_number(&mut rest)?;
        Some((kind, rest.split_off(..length as usize)?))
    })
}

/// calamine makes room for a record's stated length, which can be 256 MB, before it finds that the part has ended.
fn check_lengths(mut rest: &[u8]) -> Result<(), ReadError> {
    while let Some((_, length)) = take_number(&mut rest).zip(take_number(&mut rest)) {
        rest = rest.get(length as usize..).ok_or_else(|| damaged("a record is longer than its part"))?;
    }
    Ok(())
}

fn text_at(record: &[u8], offset: usize) -> String {
    utf16(record.get(offset + 4..).unwrap_or_default(), number_at(record, offset, 4) as usize)
}

pub(in crate::table::read::workbook) fn open_xlsb<'a>(
    bytes: &'a [u8],
    mut package: Package<'a>,
) -> Result<Box<dyn Book + 'a>, ReadError> {
    let links = package.links(WORKBOOK)?;
    let sheets = links.values().filter(|link| link.kind == "worksheet").map(|link| link.path.as_str());
    for path in BTreeSet::from_iter(sheets.chain([WORKBOOK, STYLES, "xl/sharedStrings.bin"])) {
        check_lengths(&package.bytes(path).unwrap_or_default())?;
    }
    let mut values = calamine::Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut tabs: Vec<Tab> = values.sheets_metadata().iter().filter_map(tab).collect();
    for tab in &mut tabs {
        let Ok(mut cells) = values.worksheet_cells_reader(&tab.name) else { continue };
        tab.has_cells = !matches!(cells.next_cell(), Ok(None));
    }

    let mut paths = FxHashMap::default();
    for (_, data) in records(&package.bytes(WORKBOOK)?).filter(|(kind, _)| *kind == SHEET) {
        let link_id = text_at(data, 8);
        if let Some(link) = links.get(&link_id) {
            paths.insert(text_at(data, 12 + 2 * link_id.encode_utf16().count()), link.path.clone());
        }
    }

    let mut styles = Styles::default();
    let mut is_in_cell_styles = false;
    for (kind, data) in records(&package.bytes(STYLES).unwrap_or_default()) {
        match kind {
            FORMAT => _ = styles.codes.insert(number_at(data, 0, 2), text_at(data, 2)),
            BEGIN_CELL_STYLES => is_in_cell_styles = true,
            STYLE if is_in_cell_styles => styles.push(number_at(data, 2, 2)),
            END_CELL_STYLES => break,
            _ => {}
        }
    }
    Ok(Box::new(Xlsb { values, package, tabs, paths, styles }))
}

impl Book for Xlsb<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(&mut self, index: usize, cells: &mut Cells, _: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
        let name = &self.tabs[index].name;
        let path = self.paths.get(name).ok_or_else(|| damaged("it lacks the sheet"))?;
        let mut looks = Looks::new(&self.styles, self.values.has_1904_epoch());
        let mut next = At::default();
        for (kind, data) in records(&self.package.bytes(path)?) {
            if kind == ROW {
                next = At { row: number_at(data, 0, 4), column: 0 };
                if number_at(data, 11, 1) & 0x10 != 0 {
                    cells.hide_rows(next.row, 1);
                }
            } else if CELLS.contains(&kind) {
                next.column = number_at(data, 0, 4);
                looks.style(next, number_at(data, 4, 3));
                next = next.moved(0, 1);
            } else if SHORT_CELLS.contains(&kind) {
                looks.style(next, number_at(data, 0, 3));
                next = next.moved(0, 1);
            } else if kind == COLUMNS && number_at(data, 16, 1) & 1 != 0 {
                cells.hide_columns(number_at(data, 0, 4), number_at(data, 4, 4));
            }
        }
        cells
            .merges
            .extend(self.values.merge_cells_by_sheet_name(name).map_err(damaged)?.into_iter().map(merge));
        let mut reader = self.values.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            looks.put(At { row, column }, &Data::from(cell.get_value().clone()), cells)?;
        }
        Ok(())
    }
}
