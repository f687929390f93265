//! What the two binary formats share.

use crate::table::{
    ReadError,
    read::workbook::{
        book::Tab,
        cells::{At, Cells, Merge, truth},
        number::{NumberFormat, Styles},
    },
};
use calamine::{Data, Dimensions, Sheet, SheetType, SheetVisible};
use rustc_hash::FxHashMap;

/// How a sheet's numbers look.
pub(super) struct Looks<'a> {
    styles: &'a Styles,
    is_1904: bool,
    /// Those that are not `General`.
    formats: FxHashMap<At, &'a NumberFormat>,
}

impl<'a> Looks<'a> {
    pub fn new(styles: &'a Styles, is_1904: bool) -> Self {
        Self { styles, is_1904, formats: FxHashMap::default() }
    }

    pub fn style(&mut self, at: At, style: u32) {
        let format = self.styles.format(style as usize);
        if !matches!(format, NumberFormat::General) {
            self.formats.insert(at, format);
        }
    }

    pub fn put(&self, at: At, value: &Data, cells: &mut Cells) -> Result<(), ReadError> {
        let number = |number: f64| {
            self.formats.get(&at).unwrap_or(&&NumberFormat::General).write(number, self.is_1904)
        };
        let text = match value {
            Data::Int(whole) => number(*whole as f64),
            Data::Float(real) => number(*real),
            Data::DateTime(moment) => number(moment.as_f64()),
            Data::Bool(is_true) => truth(*is_true).into(),
            other => other.to_string(),
        };
        cells.set(at, &text)
    }
}

/// The tab of a sheet that is no chart or macro.
pub(super) fn tab(sheet: &Sheet) -> Option<Tab> {
    let is_visible = sheet.visible == SheetVisible::Visible;
    if sheet.typ == SheetType::WorkSheet {
        Some(Tab { name: sheet.name.clone(), is_visible, has_cells: true })
    } else {
        None
    }
}

pub(super) fn merge(area: Dimensions) -> Merge {
    let at = |(row, column): (u32, u32)| At { row, column };
    Merge { first: at(area.start), last: at(area.end) }
}

/// A little-endian number of so many bytes, which is 0 past the record's end.
pub(super) fn number_at(record: &[u8], offset: usize, bytes: usize) -> u32 {
    let field = record.get(offset..offset + bytes).unwrap_or_default();
    field.iter().rev().fold(0, |number, byte| number << 8 | u32::from(*byte))
}

pub(super) fn utf16(bytes: &[u8], units: usize) -> String {
    let (pairs, _) = bytes.as_chunks::<2>();
    String::from_utf16_lossy(&Vec::from_iter(pairs.iter().take(units).map(|pair| u16::from_le_bytes(*pair))))
}
