use formwork_core::text::{Date, DateOrder, Decimal, Folder, Notation};
use proptest::prelude::*;

const GERMAN: Notation =
    Notation { decimal: ',', group: '.', order: DateOrder::DayFirst, date_separator: '.' };
const AMERICAN: Notation =
    Notation { decimal: '.', group: ',', order: DateOrder::MonthFirst, date_separator: '/' };
const FRENCH: Notation = Notation { group: '\u{202f}', ..GERMAN };
const SWISS: Notation = Notation { decimal: '.', group: '’', ..GERMAN };

fn number(notation: Notation, text: &str) -> Option<String> {
    notation.read_number(text).map(|number| number.to_string())
}

#[test]
fn numbers_are_read_as_the_culture_writes_them() {
    for (notation, text, read) in [
        (GERMAN, "1.234,5", "1234.5"),
        (GERMAN, " -0,10 ", "-0.10"),
        (GERMAN, "1,", "1"),
        (GERMAN, "１２，５", "12.5"),
        (AMERICAN, "12,34,567.", "1234567"),
        (AMERICAN, "\u{200e}−.5", "-0.5"),
        (AMERICAN, "١٬٢٣٤٫٥", "1234.5"),
        (FRENCH, "1 234,5", "1234.5"),
        (SWISS, "1'234.5", "1234.5"),
        (AMERICAN, "12345678901234567890.12", "12345678901234567890.12"),
    ] {
        assert_eq!(number(notation, text).as_deref(), Some(read), "{text}");
    }
}

#[test]
fn digits_are_written_at_any_length_and_other_text_is_not() {
    let written = |text: &str| GERMAN.digits(text, 2, true);
    assert_eq!(written("-1234.5").unwrap(), "-1.234,50");
    assert_eq!(written(&"9".repeat(30)).unwrap(), ["999"; 10].join(".") + ",00");
    assert_eq!(
        ["", "-", ".", "1e3", "1.2.3", "2026-01-05"].map(|text| GERMAN.digits(text, 0, true)),
        [const { None }; 6]
    );
}

#[test]
fn text_that_could_be_misread_is_not_read() {
    for text in [
        "",
        "-",
        ",",
        "1.5",
        "1.",
        "0.125",
        "1.2345",
        "1,2,3",
        "1,234.5",
        "1e5",
        "1_0",
        "--1",
        "12 €",
        &"9".repeat(40),
    ] {
        assert_eq!(number(GERMAN, text), None, "{text}");
    }
    assert_eq!(number(GERMAN, &format!("0,{}1", "0".repeat(30))), None, "it would be rounded");
}

#[test]
fn dates_are_read_in_the_cultures_order_or_with_the_year_first() {
    assert_eq!(GERMAN.read_date("3.4.2026"), Date::new(2026, 4, 3));
    assert_eq!(AMERICAN.read_date("3/4/2026"), Date::new(2026, 3, 4));
    assert_eq!(AMERICAN.read_date("2026-04-03"), Date::new(2026, 4, 3));
    assert_eq!(GERMAN.read_date("２０２６年４月３日"), Date::new(2026, 4, 3));
    assert_eq!(GERMAN.read_date("29.2.2000"), Date::new(2000, 2, 29));
    for text in ["29.2.2100", "31.4.2026", "1.2.20", "1.2.", "1.13.2026", "1.1.0000", "+1.2.2026"] {
        assert_eq!(GERMAN.read_date(text), None, "{text}");
    }
}

#[test]
fn folding_drops_case_and_accents_also_of_letters_that_do_not_decompose() {
    let mut folder = Folder::new(|letter| if letter == 'Ü' { "U\u{308}".into() } else { letter.into() });
    assert_eq!(
        folder.fold("ZÜRICH, Zu\u{308}rich, Straße, Łodz, Tromsø"),
        "zurich, zurich, strasse, lodz, tromso"
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn what_a_culture_writes_it_reads_back(digits: i64, scale in 0_u32..12, places in 0_u32..4, grouped: bool, year in 1_u16..=9999, month in 1_u8..=12, day in 1_u8..=28) {
        let number = Decimal::new(digits, scale);
        let date = Date::new(year, month, day).unwrap();
        for notation in [GERMAN, AMERICAN, FRENCH, SWISS, Notation::default()] {
            prop_assert_eq!(notation.read_number(&notation.number(number, places, grouped)), Some(number));
            prop_assert_eq!(notation.read_date(&notation.date(date)), Some(date));
        }
    }
}
