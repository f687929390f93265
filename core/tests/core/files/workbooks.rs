use super::read;
use crate::table::rows;
use formwork_core::table::{FileKind, NoticeCause::*, ReadError, ReadOptions, read_csv, read_table};
use std::io::{Cursor, Write};

/// Written with openpyxl. Its sheets are an empty one, one with a title above its table, and a third.
const STOCK: &[u8] = include_bytes!("../../files/stock.xlsx");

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
    let mut large = STOCK.to_vec();
    let entry = STOCK.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    large[entry + 24..][..4].copy_from_slice(&(2_u32 << 30).to_le_bytes());
    assert_eq!(read_csv(&large), Err(ReadError::UnpacksTooLarge));
}

/// openpyxl wrote the xlsx, and LibreOffice saved it as xls and ods. The xlsb was put together record by record.
const SHOWN: [(&str, &[u8]); 4] = [
    ("xlsx", include_bytes!("../../files/shown.xlsx")),
    ("xls", include_bytes!("../../files/shown.xls")),
    ("xlsb", include_bytes!("../../files/shown.xlsb")),
    ("ods", include_bytes!("../../files/shown.ods")),
];

#[test]
fn each_format_gives_what_its_cells_show_with_no_digit_dropped() {
    let expected = [
        "Group|Case|Cell|Secret",
        "Rates|per cent|19%|x",
        "Rates|more digits in per cent|19.25%|x",
        "|zeros|00007|x",
        "|decimals|2.50|x",
        "|more digits|3.14159|x",
        "|thousands|1234.50|x",
        "|currency|$1,234.50|x",
        "|debt|-$5.00|x",
        "|more digits in a price|1.234 €|x",
        "|red debt|-5.00|x",
        "|mask|555-1234|x",
        "|unit|12 kg|x",
        "|in thousands|1234567|x",
        "|exponent|123456|x",
        "|fraction|1.25|x",
        "|date|2026-03-02|x",
        "|midnight|2026-03-02 00:00:00|x",
        "|time|08:30:00|x",
        "|elapsed|36:00:00|x",
        "|text|'=A1|x",
        "|truth|TRUE|x",
    ];
    for (format, file) in SHOWN {
        let got = read(file);
        assert_eq!(got.rows, expected, "{format}");
        let notices =
            [(MergedDown, vec![3]), (HiddenRows, vec![4]), (HiddenColumns, vec![]), (OtherSheets, vec![])];
        assert_eq!(got.notices, notices, "{format}");
        assert_eq!(super::read_with(file, |it| it.sheet = Some("Towns".into())).rows, ["Town", "Malmö"]);
    }
}

/// XlsxWriter cannot calculate, and gives each formula the result 0.
#[test]
fn a_zero_that_only_stands_for_a_result_is_not_taken_for_one() {
    let got = read(include_bytes!("../../files/uncalculated.xlsx"));
    assert_eq!(got.rows, ["N|Twice", "2|=A2*2", "3|=A3*2"]);
}

#[test]
fn a_web_pages_table_is_read_with_its_spans_and_entities() {
    let page = "<!doctype html><script>let a = '<td>no'</script><table><tr><td><table>
        <tr><th rowspan=2>Town<th colspan=2>Sales<tr><th>In<th>Out
        <tr><td> Malm&ouml;\n &amp; <b>Lund</b><td>1<td>2<tr><td>York<br>North<td>&nbsp;<td>4</table></table>";
    assert_eq!(read(page).rows, ["Town|Sales In|Sales Out", "Malmö & Lund|1|2", "York\nNorth||4"]);
}

#[test]
fn the_xml_of_excel_2003_is_read() {
    let file = r#"<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
        <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
        <Styles><Style ss:ID="rate"><NumberFormat ss:Format="Percent"/></Style></Styles>
        <Worksheet ss:Name="Rates"><Table>
        <Row><Cell><Data ss:Type="String">Day</Data></Cell><Cell><Data ss:Type="String">R &amp; D</Data></Cell><Cell><Data ss:Type="String">Rate</Data></Cell></Row>
        <Row ss:Index="3"><Cell><Data ss:Type="DateTime">2026-03-02T00:00:00.000</Data><Comment><Data>no</Data></Comment></Cell>
        <Cell ss:Index="3" ss:StyleID="rate"><Data ss:Type="Number">0.19</Data></Cell></Row>
        </Table></Worksheet></Workbook>"#;
    assert_eq!(read(file).rows, ["Day|R & D|Rate", "2026-03-02||19.00%"]);
}

#[test]
fn a_mask_keeps_its_first_zero_and_a_plain_number_its_unit() {
    let cases = [
        ("0#\\ ##\\ ##\\ ##\\ ##", "612345678", "06 12 34 56 78"),
        ("0####", "1234", "01234"),
        ("General&quot; kg&quot;", "4.5", "4.5 kg"),
    ];
    for (code, number, shown) in cases {
        let file = format!(
            r#"<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
            <Style ID="s"><NumberFormat Format="{code}"/></Style><Worksheet Name="A"><Row><Cell><Data>Title</Data></Cell></Row>
            <Row><Cell StyleID="s"><Data Type="Number">{number}</Data></Cell></Row></Worksheet></Workbook>"#
        );
        assert_eq!(read(file).rows, ["Title", shown]);
    }
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn other_archives_and_markup_are_refused_with_what_they_seem_to_be() {
    let cases = [
        (zipped(&[("table.csv", "a,b")]), FileKind::Archive),
        (zipped(&[("_rels/.rels", ""), ("word/document.xml", "")]), FileKind::Document),
        (b"<?xml version=\"1.0\"?>\n<rows><row a=\"1\"/></rows>".to_vec(), FileKind::Xml),
        (b"<rows>\n<row>1</row>\n</rows>\n".to_vec(), FileKind::Xml),
        (b"<!DOCTYPE html><title>Sign in</title>".to_vec(), FileKind::WebPage),
    ];
    for (file, kind) in cases {
        assert_eq!(read_csv(&file), Err(ReadError::NotATable(kind)));
    }
}

#[test]
fn a_binary_record_that_claims_more_than_there_is_gets_no_room() {
    let file = zipped(&[("xl/workbook.bin", "\u{1}\u{7f}"), ("xl/_rels/workbook.bin.rels", "")]);
    assert_eq!(read_csv(&file), Err(ReadError::Workbook("a record is longer than its part".into())));
}

fn ods(tables: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", &format!("<document>{tables}</document>")),
    ])
}

#[test]
fn a_sheet_that_fails_leaves_the_others_on_offer() {
    let file = ods(
        r#"<table name="Wide"><table-row><table-cell number-columns-repeated="2000"><p>x</p></table-cell></table-row></table>
        <table name="Good"><table-row><table-cell><p>Town</p></table-cell></table-row></table>"#,
    );
    let cause = ReadError::TooManyColumns { line: 1, columns: 1_001 }.into();
    assert_eq!(
        read_csv(&file),
        Err(ReadError::InSheet { cause, sheets: vec!["Wide".into(), "Good".into()] })
    );
    assert_eq!(super::read_with(&file, |it| it.sheet = Some("Good".into())).rows, ["Town"]);
}

#[test]
fn a_small_workbook_cannot_make_a_huge_table() {
    let file = ods(r#"<table name="A"><table-row number-rows-repeated="1000000">
        <table-cell number-columns-repeated="90"><p>some text that is repeated</p></table-cell></table-row></table>"#);
    assert!(matches!(read_csv(&file), Err(ReadError::OutOfProportion { .. })));
}
