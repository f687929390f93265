use formwork_core::grid::clipboard::{read, read_for_field, write};
use proptest::prelude::*;

#[test]
fn the_clipboard_is_read_as_spreadsheets_write_it() {
    assert_eq!(read("a\t\"two\nlines\"\r\n\t5\" nail\r\n", ""), [["a", "two\nlines"], ["", "5\" nail"]]);
    assert_eq!(read("\"Big\" Joe\n\n\"typed\"", ""), [["\"Big\" Joe"], [""], ["\"typed\""]]);
    assert_eq!(read("\"two\nlines\"\t1\nLeeds\t2", ""), [["two\nlines", "1"], ["Leeds", "2"]]);
}

#[test]
fn rows_with_an_unpaired_quote_stay_separate() {
    assert_eq!(read("\"Big\t1\r\nnail 5\"\t2\r\n", ""), [["\"Big", "1"], ["nail 5\"", "2"]]);
    assert_eq!(read("\"Big\t1\nnail 5\"\t2\n", ""), [["\"Big", "1"], ["nail 5\"", "2"]]);
    assert_eq!(read("a\t\"\nb\t\"\nc\t\"\n", ""), [["a", "\""], ["b", "\""], ["c", "\""]]);
    assert_eq!(read("\"Big\r\nnail 5\"\r\n", ""), [["\"Big"], ["nail 5\""]]);
}

#[test]
fn a_spreadsheets_html_settles_how_many_rows_there_are() {
    let row = "<tr><td></td></TR>";
    assert_eq!(read("\"Big\nnail 5\"", &row.repeat(2)), [["\"Big"], ["nail 5\""]]);
    assert_eq!(read("\"two\r\nlines\"\r\n", row), [["two\r\nlines"]]);
}

#[test]
fn a_field_gets_one_cell_without_its_line_end_its_quotes_or_its_guard() {
    assert_eq!(read_for_field("Paris\r\n", "").unwrap(), "Paris");
    assert_eq!(read_for_field("\"two\nlines\"\r\n", "").unwrap(), "two\nlines");
    assert_eq!(read_for_field("'=1+1\r\n", "").unwrap(), "=1+1");
    assert_eq!(read_for_field("one\ntwo\n", ""), None);
    assert_eq!(read_for_field("\"a \"\"quote\"\"\"", "<p>a quote</p>"), None);
}

#[test]
fn a_copied_formula_is_inert() {
    assert_eq!(write(&[vec!["=1+1".into()]]), "'=1+1");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn pasting_a_copy_gives_the_original(rows in prop::collection::vec(prop::collection::vec("[a=\"'\t\n ]{0,4}", 2), 1..4)) {
        prop_assert_eq!(read(&write(&rows), ""), rows);
    }
}
