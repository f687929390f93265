use formwork_core::{
    grid::{Cells, Filter, GridLayout, SortKey, Strength, clipboard, sorted},
    path::Id,
    table::Kind,
    text::Folder,
};
use futures::FutureExt;
use proptest::prelude::*;
use std::cmp::Ordering;

/// A collator in which `é` is an accented `e`, and lower case comes first.
fn compare(a: &str, b: &str, strength: Strength) -> Ordering {
    let levels = |text: &str| {
        let accents = text.to_lowercase();
        [
            accents.replace('é', "e"),
            accents,
            text.chars().map(|it| if it.is_uppercase() { '1' } else { '0' }).collect(),
        ]
    };
    levels(a)[..=strength as usize].cmp(&levels(b)[..=strength as usize])
}

fn order(columns: &[(&Kind, bool, &[&str])]) -> Vec<u32> {
    let visit =
        |column: usize| move |row: u32, take: &mut dyn FnMut(&str)| take(columns[column].2[row as usize]);
    let visits: Vec<_> = (0..columns.len()).map(visit).collect();
    let keys: Vec<_> = columns
        .iter()
        .zip(&visits)
        .map(|(&(kind, descends, _), visit)| SortKey { kind, descends, visit })
        .collect();
    sorted((0..columns[0].2.len() as u32).collect(), &keys, &compare, &|| Box::pin(async {}))
        .now_or_never()
        .unwrap()
}

#[test]
fn numbers_sort_by_size_with_other_text_after_them_and_empty_cells_last() {
    let cells = ["10", "", "n/a", "9,5", "-1.000", "0", "-0,5", "0,05"];
    let shown = |descends| {
        order(&[(&Kind::Number(','), descends, &cells)])
            .into_iter()
            .map(|row| cells[row as usize])
            .collect::<Vec<_>>()
    };
    assert_eq!(shown(false), ["-1.000", "-0,5", "0", "0,05", "9,5", "10", "n/a", ""]);
    assert_eq!(shown(true), ["10", "9,5", "0,05", "0", "-0,5", "-1.000", "n/a", ""]);
}

#[test]
fn a_second_column_orders_the_equals_of_the_first() {
    assert_eq!(
        order(&[
            (&Kind::Text, false, &["b", "a", "b", "ab"]),
            (&Kind::Number('.'), true, &["2", "1", "10", "5"])
        ]),
        [1, 3, 2, 0]
    );
}

#[test]
fn a_long_column_is_sorted_whole() {
    let cells: Vec<String> =
        (0..70_000_u64).map(|n| format!("a long start {:05}", n * 7_919 % 35_000)).collect();
    let mut expected: Vec<u32> = (0..70_000).collect();
    expected.sort_by_key(|row| &cells[*row as usize]);
    assert!(
        order(&[(&Kind::Text, false, &cells.iter().map(String::as_str).collect::<Vec<_>>())]) == expected
    );
}

#[test]
fn a_filter_takes_words_or_a_comparison() {
    let passing = |typed: &str, kind: Kind, cells: &[&'static str]| {
        let mut folder = Folder::new(|letter| if letter == 'ö' { "o\u{308}".into() } else { letter.into() });
        let filter = Filter::new(typed, &kind, &mut folder).unwrap();
        cells.iter().copied().filter(|cell| filter.passes(cell, &mut folder)).collect::<Vec<_>>()
    };
    let (towns, numbers) = (["Malmö Syd", "MALMO", "Leeds", ""], ["9", "10", "n/a", ""]);
    assert_eq!(passing("malmö", Kind::Text, &towns), ["Malmö Syd", "MALMO"]);
    assert_eq!(passing("syd mal", Kind::Text, &towns), ["Malmö Syd"]);
    assert_eq!(passing("=malmo", Kind::Text, &towns), ["MALMO"]);
    assert_eq!(passing("=", Kind::Text, &towns), [""]);
    assert_eq!(passing(">9.5", Kind::Number('.'), &numbers), ["10"]);
    assert_eq!(passing("<>9", Kind::Number('.'), &numbers), ["10", "n/a", ""]);
}

#[test]
fn the_clipboard_is_read_as_spreadsheets_write_it() {
    assert_eq!(
        clipboard::read("a\t\"two\nlines\"\r\n\t5\" nail\r\n"),
        [["a", "two\nlines"], ["", "5\" nail"]]
    );
    assert_eq!(clipboard::read("\"Big\" Joe\n\n\"typed\""), [["\"Big\" Joe"], [""], ["\"typed\""]]);
}

#[test]
fn a_block_repeats_over_a_range_that_is_a_multiple_of_it() {
    let range = Cells { cursor: (5, 1), corner: (2, 0) };
    assert_eq!(range.pasted_with((2, 1)), Cells { cursor: (2, 0), corner: (5, 1) });
    assert_eq!(range.pasted_with((3, 1)), Cells { cursor: (2, 0), corner: (4, 0) });
}

#[test]
fn a_layout_outlasts_a_change_of_columns() {
    let declared = |ids: &[&str]| ids.iter().map(|id| (Id::from(*id), 100)).collect::<Vec<_>>();
    let mut layout = GridLayout::default();
    layout.move_to(&declared(&["a", "b", "c"]), &"c".into(), &"a".into());
    layout.widths.insert("c".into(), 1);
    layout.hidden.insert("b".into());
    let arranged = layout.arrange(&declared(&["new", "b", "c", "later"]), 1);
    assert_eq!(
        arranged.columns.iter().map(|it| (it.column, it.start)).collect::<Vec<_>>(),
        [(2, 0), (0, 48), (3, 148)]
    );
    assert_eq!((arranged.visible(100, 148), arranged.scroll_for(1, 100, 148)), (2..3, 0));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn text_sorts_as_the_collator_compares_it(cells in prop::collection::vec("[aAeEéÉz1]{1,12}", 0..30), descends: bool) {
        let mut expected: Vec<u32> = (0..cells.len() as u32).collect();
        expected.sort_by(|a, b| {
            let order = compare(&cells[*a as usize], &cells[*b as usize], Strength::Case);
            if descends { order.reverse() } else { order }
        });
        prop_assert_eq!(order(&[(&Kind::Text, descends, &cells.iter().map(String::as_str).collect::<Vec<_>>())]), expected);
    }

    #[test]
    fn pasting_a_copy_gives_the_original(rows in prop::collection::vec(prop::collection::vec("[a=\"'\t\n ]{0,4}", 2), 1..4)) {
        let mut text = String::new();
        rows.concat().iter().zip(0..).for_each(|(cell, at)| clipboard::write(&mut text, cell, at % 2 == 1));
        prop_assert_eq!(clipboard::read(&text), rows);
    }
}
