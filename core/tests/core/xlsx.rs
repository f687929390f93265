use crate::table::rows;
use formwork_core::table::{ReadError, ReadOptions, read_csv, read_table};

/// Written with openpyxl. Its sheets are an empty one, one with a title above its table, and a third.
const STOCK: &[u8] = include_bytes!("../files/stock.xlsx");

#[test]
fn a_workbook_gives_its_first_sheet_with_data_as_it_shows() {
    let expected = [
        ["code", "price", "counted", "reorder", "note"],
        ["007", "0.3", "2026-04-03", "TRUE", "two\nlines, \"quoted\""],
        ["12", "100000", "2026-04-03 14:30:00", "FALSE", ""],
    ];
    assert_eq!(rows(&read_csv(STOCK).unwrap()), expected);
}

#[test]
fn another_sheet_can_be_chosen() {
    let mut options = ReadOptions::default();
    options.sheet = Some("Towns".into());
    let (table, found) = read_table(STOCK, &options, &mut drop).unwrap();
    assert_eq!(rows(&table), [["town"], ["Malmö"]]);
    assert_eq!(found.sheets, ["Empty", "Stock", "Towns"]);
}

#[test]
fn a_cut_an_old_and_an_overlarge_workbook_are_refused() {
    assert!(matches!(read_csv(&STOCK[..STOCK.len() / 2]), Err(ReadError::Workbook(_))));
    assert_eq!(read_csv(b"\xd0\xcf\x11\xe0\xa1\xb1"), Err(ReadError::OldWorkbook));
    let (mut large, entry) = (STOCK.to_vec(), STOCK.windows(4).position(|it| it == b"PK\x01\x02").unwrap());
    large[entry + 24..][..4].copy_from_slice(&(2_u32 << 30).to_le_bytes());
    assert_eq!(read_csv(&large), Err(ReadError::UnpacksTooLarge));
}
