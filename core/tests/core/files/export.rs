use super::read;
use formwork_core::{
    table::{Kind, WorkbookJob, WriteError, write_csv, write_xlsx},
    text::DateOrder,
};
use std::io::{Cursor, Read};

fn workbook<const N: usize>(kinds: [Kind; N], rows: &[[&str; N]]) -> Result<Vec<u8>, WriteError> {
    write_xlsx(&write_csv(rows), &WorkbookJob::new(kinds.into()))
}

#[test]
fn a_workbook_keeps_zeros_and_digits_and_has_no_formula() {
    let rows = [
        ["=Title", "Sum", "Day"],
        ["007", "1.234,50", "03.04.2026"],
        ["=1+1", "0012", "soon"],
        ["@A1", "12345678901234567890", "03.04.2026 08:30"],
        ["'=A1 & <b>_x0041_", "-5 %", ""],
    ];
    let bytes = workbook([Kind::Text, Kind::Number(','), Kind::Date(DateOrder::DayFirst)], &rows).unwrap();
    let mut expected = rows.map(|row| row.join("|"));
    expected[1] = "007|1234.50|2026-04-03".into();
    assert_eq!(read(&bytes).rows, expected);

    let mut sheet = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    archive.by_name("xl/worksheets/sheet1.xml").unwrap().read_to_string(&mut sheet).unwrap();
    assert!(
        sheet.contains("<v>1234.5</v>") && sheet.contains("<v>46115</v>") && !sheet.contains("<f"),
        "{sheet}"
    );
}

#[test]
fn a_cell_that_a_workbook_cannot_hold_is_named_and_not_cut() {
    let long = "x".repeat(32_768);
    let refused = workbook([Kind::Text], &[["Note"], ["short"], [&long]]);
    assert_eq!(refused, Err(WriteError::CellTooLong { row: 3, title: "Note".into() }));
}
