//! Reads a sheet of a workbook, or a table of a web page.
//!
//! calamine gives the values of xls and xlsb. It has no number formats for ods, and for xlsx it trims the spaces in rich
//! text and knows no hidden rows, so those two are read from their XML here.

mod binary;
mod book;
mod cells;
mod html;
mod number;
mod ods;
mod office_xml;
mod package;
mod rows;
mod xlsx;
mod xml;

use super::{
    FileKind, Found, NoticeCause, ReadError,
    format::{Markup, is_compound},
};
use crate::table::Table;
use book::{Book, Tab};
use cells::Cells;
use package::Package;

/// A table may take so many times the size of its workbook, which is compressed and holds each text once.
const GROWTH: usize = 100;

/// The search for a table ends after so many sheets that hold only a few notes.
const MOST_COVERS: usize = 5;
/// One column of this many rows is a list, and not notes.
const LIST_ROWS: usize = 20;

type Read = Result<(Table, Found), ReadError>;

pub(super) fn read_packed(bytes: &[u8], found: Found, progress: &mut dyn FnMut(f64)) -> Read {
    let mut book = if is_compound(bytes) { binary::open_xls(bytes)? } else { open_zip(bytes)? };
    read_book(&mut *book, bytes.len(), found, progress)
}

pub(super) fn read_markup(text: &str, markup: Markup, found: Found, progress: &mut dyn FnMut(f64)) -> Read {
    let start = &text[..text.floor_char_boundary(1 << 14)];
    let mut book: Box<dyn Book> = match markup {
        Markup::Html => Box::new(html::Page::open(text)?),
        Markup::Xml if start.contains(ods::MEDIA_TYPE) => Box::new(ods::Ods::of_text(text)?),
        Markup::Xml if start.contains(office_xml::NAMESPACE) => Box::new(office_xml::OfficeXml::open(text)?),
        Markup::Xml => return Err(ReadError::NotATable(FileKind::Xml)),
    };
    read_book(&mut *book, text.len(), found, progress)
}

fn open_zip<'a>(bytes: &'a [u8]) -> Result<Box<dyn Book + 'a>, ReadError> {
    let mut package = Package::open(bytes)?;
    let media_type = String::from_utf8_lossy(&package.bytes("mimetype").unwrap_or_default()).into_owned();
    let kind = if media_type.starts_with(ods::MEDIA_TYPE) {
        return Ok(Box::new(ods::Ods::of_package(package)?));
    } else if package.has("xl/workbook.bin") {
        return binary::open_xlsb(bytes, package);
    } else if package.has("word/document.xml") || media_type.ends_with(".text") {
        FileKind::Document
    } else if package.has("ppt/presentation.xml") || media_type.ends_with(".presentation") {
        FileKind::Presentation
    } else if package.has("Index/Document.iwa") {
        FileKind::Numbers
    } else if package.has("_rels/.rels") || package.has("xl/workbook.xml") {
        return Ok(Box::new(xlsx::Xlsx::open(package)?));
    } else {
        FileKind::Archive
    };
    Err(ReadError::NotATable(kind))
}

fn read_book(book: &mut dyn Book, size: usize, mut found: Found, progress: &mut dyn FnMut(f64)) -> Read {
    let tabs = book.tabs().to_vec();
    found.sheets = tabs.iter().map(|tab| tab.name.clone()).collect();
    let with_sheets = |cause: ReadError| {
        if tabs.len() > 1 || matches!(cause, ReadError::NoSuchSheet(_)) {
            return ReadError::InSheet { cause: cause.into(), sheets: found.sheets.clone() };
        }
        cause
    };
    let read_sheet = |index: usize| {
        let mut cells = Cells::new(size.saturating_mul(GROWTH));
        book.read(index, &mut cells, &mut |share| progress(share * 0.9))?;
        let mut found = found.clone();
        found.options.sheet = Some(tabs[index].name.clone());
        rows::read(cells, found)
    };
    if let Some(name) = &found.options.sheet {
        let index = found.sheets.iter().position(|sheet| sheet == name);
        let index = index.ok_or_else(|| ReadError::NoSuchSheet(name.clone()));
        return index.and_then(read_sheet).map_err(with_sheets);
    }
    let (table, mut read) = first_table(&tabs, read_sheet).map_err(with_sheets)?;
    let others = tabs.iter().filter(|tab| tab.has_cells && Some(&tab.name) != read.options.sheet.as_ref());
    let others: Vec<String> = others.map(|tab| format!("“{}”", tab.name)).collect();
    if !others.is_empty() {
        read.say(NoticeCause::OtherSheets, others.join(", "));
    }
    Ok((table, read))
}

/// Passes over a cover sheet, if a later one has more of a table.
fn first_table(tabs: &[Tab], mut read_sheet: impl FnMut(usize) -> Read) -> Read {
    let mut cover: Option<(Table, Found)> = None;
    let candidates = (0..tabs.len()).filter(|index| tabs[*index].is_visible && tabs[*index].has_cells);
    for index in candidates.take(MOST_COVERS + 1) {
        let (table, found) = match read_sheet(index) {
            Ok(read) => read,
            Err(ReadError::Empty) => continue,
            Err(_) if cover.as_ref().is_some_and(|(cover, _)| cover.rows() > 0) => continue,
            Err(error) => return Err(error),
        };
        if table.rows() >= LIST_ROWS || (table.rows() > 0 && table.titles().len() > 1) {
            return Ok((table, found));
        }
        if cover.as_ref().is_none_or(|(cover, _)| cover.rows() == 0 && table.rows() > 0) {
            cover = Some((table, found));
        }
    }
    cover.ok_or(ReadError::Empty)
}
