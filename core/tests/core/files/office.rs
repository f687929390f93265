//! The files in `files/office`. `NAME.expected.csv` is the right table for `NAME.*`.

use super::{read, read_with};
use formwork_core::table::NoticeCause::{self, *};
use std::path::PathBuf;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/files/office").join(name)).unwrap()
}

#[test]
fn each_file_gives_its_table_and_says_what_was_chosen() {
    let cases: [(&str, &[NoticeCause]); 20] = [
        ("backslash-quotes.csv", &[Backslashes]),
        ("cell-starts-with-quote.tsv", &[StrayQuotes]),
        ("equals-quoted-codes.csv", &[QuotedCodes]),
        ("extra-cell.csv", &[LongRows]),
        ("float-artefact.xlsx", &[]),
        ("html-named-xls.xls", &[]),
        ("merged-down.xlsx", &[MergedDown]),
        ("merged-two-row-header.xlsx", &[JoinedTitles]),
        ("no-header-row.csv", &[NoTitles]),
        ("percent-format.xlsx", &[]),
        ("pound-sign-1252.csv", &[GuessedEncoding]),
        ("preamble-11-rows-one-cell.csv", &[RowsAbove]),
        ("preamble-longer-than-table.csv", &[RowsAbove]),
        ("rich-text-space-lost.xlsx", &[]),
        ("second-sheet-unmentioned.xlsx", &[OtherSheets]),
        ("side-note-drops-titles.xlsx", &[DataAsTitles]),
        ("space-before-quote-shifts.csv", &[TrimmedSpaces, ShortRows]),
        ("time-second-short.xlsx", &[]),
        ("title-over-two-columns.csv", &[RowsAbove]),
        ("zip-time-mismatch.xlsx", &[]),
    ];
    for (name, causes) in cases {
        let (stem, _) = name.split_once('.').unwrap();
        let expected = file(&format!("{stem}.expected.csv"));
        let rows = csv::ReaderBuilder::new().has_headers(false).from_reader(&expected[..]).into_records();
        let expected: Vec<String> = rows.map(|row| Vec::from_iter(&row.unwrap()).join("|")).collect();
        let got = read(file(name));
        assert_eq!(got.rows, expected, "{name}");
        assert_eq!(got.causes(), causes, "{name}");
    }
}

#[test]
fn ditto_marks_stay_text_unless_the_user_says_that_they_are_quotes() {
    let got = read(file("ditto-marks.csv"));
    assert_eq!(got.rows, ["Id|Town|Sum", "1|York|5", "2|\"|6", "3|\"|7", "4|Hull|8"]);
    assert_eq!(got.causes(), [QuotesAsText]);
    let joined = read_with(file("ditto-marks.csv"), |it| it.quoting = Some(Default::default()));
    assert_eq!(joined.rows[2], "2|,6\n3,|7");
    assert_eq!(joined.notices, [(JoinedLines, vec![3])]);
}

#[test]
fn names_with_commas_are_one_column_unless_the_user_says_otherwise() {
    let got = read(file("one-column-with-commas.csv"));
    assert_eq!(got.rows, ["Name", "Lee, Ada", "Roe, Bob", "Poe, Cy"]);
    assert_eq!(got.causes(), [OneColumn]);
    let split = read_with(file("one-column-with-commas.csv"), |it| it.separator = Some(','));
    assert_eq!(split.rows.last().unwrap(), "Poe|Cy");
}

#[test]
fn a_total_is_kept_and_named_until_the_last_line_is_given() {
    let got = read(file("total-row.csv"));
    assert_eq!(got.rows.last().unwrap(), "Total|3");
    assert_eq!(got.notices, [(Totals, vec![5])]);
    let cut = read_with(file("total-row.csv"), |it| it.last_line = Some(4));
    assert_eq!(cut.rows, ["Item|Sum", "Paper|1", "Pens|2"]);
    assert_eq!(cut.notices, []);
}

#[test]
fn what_is_hidden_is_read_and_named_unless_it_is_left_out() {
    let got = read(file("hidden-row-and-column.xlsx"));
    assert_eq!(got.rows, ["Name|Town|Pay", "Ada|York|1", "Bob|Hull|2", "Cy|Bath|3"]);
    assert_eq!(got.notices, [(HiddenRows, vec![3]), (HiddenColumns, vec![])]);
    let shown = read_with(file("hidden-row-and-column.xlsx"), |it| it.leaves_out_hidden = true);
    assert_eq!(shown.rows, ["Name|Town", "Ada|York", "Cy|Bath"]);
}

#[test]
fn a_formula_with_no_result_gives_its_text_unless_it_is_left_out() {
    let got = read(file("formula-without-result.xlsx"));
    assert_eq!(got.rows, ["Item|N|Twice", "A|2|=B2*2", "B|3|=B3*2"]);
    assert_eq!(got.notices, [(FormulasAsText, vec![2, 3])]);
    assert_eq!(
        read_with(file("formula-without-result.xlsx"), |it| it.leaves_out_formulas = true).rows[1],
        "A|2|"
    );
}

#[test]
fn a_merged_cell_can_be_given_to_its_first_row_only() {
    assert_eq!(read_with(file("merged-down.xlsx"), |it| it.leaves_merged_empty = true).rows[2], "|Bob");
}

#[test]
fn a_dos_code_page_is_guessed_or_named() {
    let expected = ["Name|Ort", "Müller|Köln", "Schäfer|Zürich"];
    assert_eq!(read(file("cp850.csv")).rows, expected);
    assert_eq!(read(file("cp850.csv")).causes(), [GuessedEncoding]);
    for label in ["cp850", "CP850", "IBM850", "850"] {
        let named = read_with(file("cp850.csv"), |it| it.encoding = Some(label.into()));
        assert_eq!(named.rows, expected);
        assert_eq!(named.notices, []);
    }
}
