use formwork_core::{
    table::{Guess, Kind, ReadOptions, read_table},
    text::{Date, DateOrder::*},
};

fn guess(cells: &str) -> Guess {
    let file: String = cells.split('|').map(|cell| format!("{cell}\t-\n")).collect();
    read_table(format!("title\tother\n{file}").as_bytes(), &ReadOptions::default(), &mut drop)
        .unwrap()
        .1
        .guesses
        .remove(0)
}

#[test]
fn a_columns_kind_is_guessed_from_its_cells() {
    let columns = [
        ("1.5|-20|1,234.5||$3|1e5", Kind::Number('.')),
        ("1,5|1.234,5|20 €", Kind::Number(',')),
        ("007|123", Kind::Text),
        ("+44 20 7946|+44 161 496", Kind::Text),
        ("yes|No|TRUE", Kind::Tick),
        ("2026-03-04|2026-12-31T10:00:00Z|4 Mar 2026", Kind::Date(YearFirst)),
        ("03/04/2026|13/04/2026", Kind::Date(DayFirst)),
        ("03/04/2026|4/13/26", Kind::Date(MonthFirst)),
    ];
    for (cells, kind) in columns {
        assert_eq!((guess(cells).kind, guess(cells).unsettled), (kind, None), "{cells}");
    }
}

#[test]
fn a_date_that_nothing_settles_is_not_guessed() {
    for cells in ["03/04/2026|05/06/2026", "03/04/2026|13/04/2026|04/13/2026"] {
        assert_eq!((guess(cells).kind, guess(cells).unsettled.as_deref()), (Kind::Text, Some("03/04/2026")));
    }
}

#[test]
fn the_usual_spellings_give_one_date() {
    let day = Date::new(2026, 4, 3).unwrap();
    for text in [
        "2026-04-03",
        "2026/4/3",
        "3.4.2026",
        "03/04/26",
        "3-Apr-26",
        "3 April 2026",
        "April 3rd, 2026",
        "2026年4月3日",
    ] {
        assert_eq!(Date::read_loosely(text, DayFirst), Some((day, 0)), "{text}");
    }
    for text in ["2026-04-03T14:30:00.000+02:00", "4/3/2026 2:30 PM"] {
        assert_eq!(Date::read_loosely(text, MonthFirst), Some((day, 52_200)), "{text}");
    }
    for text in ["31.4.2026", "1.2.3", "3 Ap 2026", "3.4.2026 25:00", "3.4.2026.1", ":"] {
        assert_eq!(Date::read_loosely(text, DayFirst), None, "{text}");
    }
}

#[test]
fn a_tick_is_toggled_in_its_own_words() {
    assert_eq!(
        ["yes", "No", "TRUE", "x", "X", "", "0"].map(Kind::toggled),
        ["no", "Yes", "FALSE", "", "", "TRUE", "1"]
    );
}
