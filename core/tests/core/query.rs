use formwork_core::{
    path::Id,
    query::{Comparison, Matcher, Operand, Query, Strength, Test, ValueCount, address, local},
    table::Kind,
    text::{Date, DateOrder, Decimal, Folder},
};
use futures::{FutureExt, future::LocalBoxFuture};
use proptest::prelude::*;
use std::cmp::Ordering;

pub fn at_once() -> LocalBoxFuture<'static, ()> {
    Box::pin(async {})
}

pub fn folder() -> Folder {
    Folder::new(|letter| if letter == 'ö' { "o\u{308}".into() } else { letter.into() })
}

/// A collator in which `é` is an accented `e`, and lower case comes first.
pub fn compare(a: &str, b: &str, strength: Strength) -> Ordering {
    let levels = |text: &str| {
        let text = text.replace('\u{34f}', "");
        let accents = text.to_lowercase();
        [
            accents.replace('é', "e"),
            accents,
            text.chars().map(|it| if it.is_uppercase() { '1' } else { '0' }).collect(),
        ]
    };
    let heeded = if strength == Strength::Letters { 1 } else { 3 };
    levels(a)[..heeded].cmp(&levels(b)[..heeded])
}

fn order(columns: &[(&Kind, bool, &[&str])]) -> Vec<u32> {
    let visit =
        |column: usize| move |row: u32, take: &mut dyn FnMut(&str)| take(columns[column].2[row as usize]);
    let visits: Vec<_> = (0..columns.len()).map(visit).collect();
    let ids: Vec<Id> = (0..columns.len()).map(Id::from).collect();
    let mut fields = Vec::new();
    let mut query = Query::new();
    for (at, (kind, descends, _)) in columns.iter().enumerate() {
        fields.push(local::Field::new(&ids[at], kind, &visits[at]));
        query = if *descends { query.sort_descending(at) } else { query.sort_ascending(at) };
    }
    let rows = (0..columns[0].2.len() as u32).collect();
    local::ordered(rows, &fields, &query, &compare, &at_once).now_or_never().unwrap()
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

fn passing(test: &Test, kind: &Kind, cells: &[&'static str]) -> Vec<&'static str> {
    let mut folder = folder();
    let matcher = Matcher::new(test, kind, &mut folder);
    cells.iter().copied().filter(|cell| matcher.passes(cell, &mut folder)).collect()
}

#[test]
fn a_typed_filter_takes_words_or_a_comparison() {
    let passing = |typed, kind, cells| passing(&Test::from_typed(typed, &kind).unwrap(), &kind, cells);
    let towns = ["Malmö Syd", "MALMO", "Leeds", ""];
    let numbers = ["9", "10", "n/a", ""];
    assert_eq!(passing("malmö", Kind::Text, &towns), ["Malmö Syd", "MALMO"]);
    assert_eq!(passing("syd mal", Kind::Text, &towns), ["Malmö Syd"]);
    assert_eq!(passing("=malmo", Kind::Text, &towns), ["MALMO"]);
    assert_eq!(passing("=", Kind::Text, &towns), [""]);
    assert_eq!(passing(">9.5", Kind::Number('.'), &numbers), ["10"]);
    assert_eq!(passing("<>9", Kind::Number('.'), &numbers), ["10", "n/a", ""]);
}

#[test]
fn a_typed_comparison_has_an_operand_of_the_columns_kind() {
    let operand = |typed, kind| match Test::from_typed(typed, &kind) {
        Some(Test::Compare(_, operand)) => Some(operand),
        _ => None,
    };
    assert_eq!(operand(">1.000,5", Kind::Number(',')), Some(Decimal::new(10_005, 1).into()));
    assert_eq!(operand("<3/4/2026", Kind::Date(DateOrder::DayFirst)), Some(day(4, 3)));
    assert_eq!(operand("=yes", Kind::Tick), Some(true.into()));
    assert_eq!(operand(">many", Kind::Number('.')), Some("many".into()));
    assert_eq!(Test::from_typed(" >= ", &Kind::Number('.')), None);
}

fn day(month: u8, day: u8) -> Operand {
    Date::new(2026, month, day).unwrap().into()
}

#[test]
fn a_range_holds_its_ends_and_a_day_holds_its_times() {
    let dates = ["31.1.2026 23:59", "1.2.2026", "28.2.2026 18:30", "1.3.2026", "soon", ""];
    let february = Test::Range { from: Some(day(2, 1)), to: Some(day(2, 28)) };
    let kind = Kind::Date(DateOrder::DayFirst);
    assert_eq!(passing(&february, &kind, &dates), ["1.2.2026", "28.2.2026 18:30"]);
    let after_noon = Test::from_typed(">28.2.2026 12:00", &kind).unwrap();
    assert_eq!(passing(&after_noon, &kind, &dates), ["28.2.2026 18:30", "1.3.2026"]);

    let small = Test::Range { from: None, to: Some(Decimal::new(15, 1).into()) };
    assert_eq!(passing(&small, &Kind::Number(','), &["1,5", "1,51", "-7", ""]), ["1,5", "-7"]);
}

#[test]
fn a_set_holds_exact_texts() {
    let towns = ["Oslo", " Oslo ", "oslo", " ", "Lund"];
    let texts = vec!["Oslo".to_owned(), String::new()];
    assert_eq!(passing(&Test::OneOf(texts.clone()), &Kind::Text, &towns), ["Oslo", " Oslo ", " "]);
    assert_eq!(passing(&Test::NoneOf(texts), &Kind::Text, &towns), ["oslo", "Lund"]);
    assert_eq!(passing(&Test::NotEmpty, &Kind::Text, &towns).len(), 4);
}

const PEOPLE: [[&str; 2]; 4] = [["Ada", "Malmö"], ["Alan", "Leeds"], ["Grace", "Malmö"], ["Ken", ""]];

/// Alan's town is edited to Bath.
fn with_people<R>(work: impl AsyncFnOnce(&[local::Field]) -> R) -> R {
    let ids = [Id::from("name"), Id::from("town")];
    let visits =
        [0, 1].map(|column| move |row: u32, take: &mut dyn FnMut(&str)| take(PEOPLE[row as usize][column]));
    let mut fields = [0, 1].map(|column| local::Field::new(&ids[column], &Kind::Text, &visits[column]));
    fields[1].unsaved.insert(1, "Bath".into());
    work(&fields).now_or_never().unwrap()
}

#[test]
fn each_word_of_a_search_may_be_in_another_field_and_an_edit_hides_no_row() {
    let rows = |query: Query| {
        with_people(async |fields| local::matching(4, fields, &query, &mut folder(), &at_once).await)
    };
    assert_eq!(rows(Query::new().search("malmo GRA")), [2]);
    assert_eq!(rows(Query::new().search("bath")), [1]);
    assert_eq!(rows(Query::new().filter("town", Test::Words("leeds".into()))), [1]);
    assert_eq!(rows(Query::new().filter("unknown", Test::Empty)), [0, 1, 2, 3]);
}

#[test]
fn values_are_counted_as_they_show_and_come_in_order() {
    let values =
        with_people(async |fields| local::values(&[0, 1, 2, 3], &fields[1], &compare, &at_once).await);
    let expected = [("Bath", 1), ("Malmö", 2), ("", 1)].map(|(text, count)| ValueCount::new(text, count));
    assert_eq!(values.unwrap(), expected);
}

#[test]
fn a_field_with_too_many_values_has_no_list() {
    let visit = |row: u32, take: &mut dyn FnMut(&str)| take(&row.to_string());
    let id = Id::from("number");
    let field = local::Field::new(&id, &Kind::Text, &visit);
    let count = |rows: usize| {
        let rows: Vec<u32> = (0..rows as u32).collect();
        local::values(&rows, &field, &compare, &at_once).now_or_never().unwrap().map(|values| values.len())
    };
    assert_eq!(count(local::MOST_VALUES), Some(local::MOST_VALUES));
    assert_eq!(count(local::MOST_VALUES + 1), None);
}

#[test]
fn an_address_keeps_the_parameters_that_are_not_the_querys() {
    let address = "tab=2&sort=old.asc&a.b=c&x.sort=other.desc&sort=newest";
    let query = Query::new().search("a&b");
    assert_eq!(
        address::with_query(address, "", &query),
        "tab=2&a.b=c&x.sort=other.desc&sort=newest&search=a%26b"
    );
    assert_eq!(Query::from_address(address, "x."), Query::new().sort_descending("other"));
    assert_eq!(
        Query::from_address("search=two+words&%ff.eq=1&age.gt&=", ""),
        Query::new().search("two words")
    );
}

const AWKWARD: &str = "[a0-9.'&=+%ö -]{0,5}|true|2026-01-31";

fn any_operand() -> impl Strategy<Value = Operand> {
    prop_oneof![
        AWKWARD.prop_map(Operand::Text),
        (any::<i32>(), 0..4_u32).prop_map(|(digits, scale)| Decimal::new(digits.into(), scale).into()),
        (1..=12_u8).prop_map(|month| day(month, 1)),
        any::<bool>().prop_map(Operand::Tick),
    ]
}

fn any_test() -> impl Strategy<Value = Test> {
    let comparisons = vec![Comparison::Equal, Comparison::NotEqual, Comparison::Less, Comparison::AtLeast];
    prop_oneof![
        AWKWARD.prop_map(Test::Words),
        (prop::sample::select(comparisons), any_operand())
            .prop_map(|(sign, operand)| Test::Compare(sign, operand)),
        (any_operand(), prop::option::of(any_operand()))
            .prop_map(|(from, to)| Test::Range { from: Some(from), to }),
        Just(Test::Empty),
        Just(Test::NotEmpty),
        prop::collection::vec(AWKWARD, 0..3).prop_map(Test::OneOf),
        prop::collection::vec(AWKWARD, 1..3).prop_map(Test::NoneOf),
    ]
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
    fn a_query_comes_back_from_an_address_and_from_json(
        sort in AWKWARD,
        filters in prop::collection::btree_map(AWKWARD, any_test(), 0..4),
        search in AWKWARD,
        prefix in "|a b\\.",
    ) {
        let mut query = Query::new().sort_descending(sort).search(search);
        for (field, test) in filters {
            query = query.filter(field, test);
        }
        prop_assert_eq!(&Query::from_address(&query.to_address(&prefix), &prefix), &query);
        prop_assert_eq!(serde_json::from_str::<Query>(&serde_json::to_string(&query).unwrap()).unwrap(), query);
    }
}
