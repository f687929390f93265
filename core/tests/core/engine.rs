//! The local engine gives what the plainest code gives, a cell at a time.

use crate::query::{at_once, compare, folder};
use formwork_core::{
    path::Id,
    query::{Query, Strength, Test, local},
    sync::protocol::LIVE,
    table::{Kind, Sheet, Table},
    text::{DateOrder, Texts},
};
use futures::FutureExt;
use proptest::prelude::*;
use serde_json::json;
use std::{cell::Cell, cmp::Ordering, collections::BTreeMap, ops::Range};

/// Columns are named by their place.
pub fn with_fields<R>(table: &Table, kinds: &[Kind], work: impl AsyncFnOnce(&mut [local::Field]) -> R) -> R {
    let ids = Vec::from_iter((0..kinds.len()).map(Id::from));
    let visit = |column| move |row: u32, take: &mut dyn FnMut(&str)| take(table.cell(row as usize, column));
    let lend = |column| {
        move |rows: Range<usize>, take: &mut dyn FnMut(Texts)| take(table.cells(rows, column).unwrap())
    };
    let visits = Vec::from_iter((0..kinds.len()).map(visit));
    let lends = Vec::from_iter((0..kinds.len()).map(lend));
    let field = |at: usize| local::Field {
        lend: Some(&lends[at]),
        ..local::Field::new(&ids[at], &kinds[at], &visits[at])
    };
    work(&mut Vec::from_iter((0..kinds.len()).map(field))).now_or_never().unwrap()
}

pub fn plainly(a: &str, b: &str, kind: &Kind, descends: bool) -> Ordering {
    let class = |text: &str| (text.is_empty(), kind.magnitude(text).is_none());
    let [a, b] = [a.trim(), b.trim()];
    let order = match (kind.magnitude(a), kind.magnitude(b)) {
        (Some(a), Some(b)) => a.cmp(&b),
        _ => compare(a, b, Strength::Case),
    };
    class(a).cmp(&class(b)).then(if descends { order.reverse() } else { order })
}

const TEXT: &str = "[ \u{a0}]?(a long start for all of them )?[aAeé1]{0,5}[ \u{2003}]?";
const NUMBER: &str =
    "-?[0-9]{0,3}([.,][0-9]{0,2})?|-?1234567[01]{0,21}|-?0[.,]0{0,20}[01]{1,8}| 7 |\\(3\\)|1e3|[aA]";
const DATE: &str = "202[56][-.]0[0-3]-(0[12]|3[01])( 0[12]:00)?|(0[12]|3[01])[./]0[0-3]/202[56]|[aA]?";

fn any_kinds() -> impl Strategy<Value = [Kind; 3]> {
    let orders = vec![DateOrder::YearFirst, DateOrder::DayFirst, DateOrder::MonthFirst];
    (prop::sample::select(vec!['.', ',']), prop::sample::select(orders))
        .prop_map(|(point, order)| [Kind::Text, Kind::Number(point), Kind::Date(order)])
}

fn any_rows() -> impl Strategy<Value = Vec<[String; 3]>> {
    prop::collection::vec([TEXT, NUMBER, DATE], 1..120)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, ..crate::seeded() })]

    #[test]
    fn rows_sort_as_their_cells_compare(
        mut rows in any_rows(),
        kinds in any_kinds(),
        by in prop::collection::vec((0..3_usize, any::<bool>()), 1..4),
        edits in prop::collection::vec((any::<prop::sample::Index>(), NUMBER), 0..4),
        every in 1..3_usize,
    ) {
        let table = Table::from_rows(["0", "1", "2"], &rows);
        let mut query = Query::new();
        for (column, descends) in &by {
            query = if *descends { query.sort_descending(*column) } else { query.sort_ascending(*column) };
        }
        let mut expected = Vec::from_iter((0..rows.len() as u32).step_by(every));
        let found = with_fields(&table, &kinds, async |fields| {
            for (index, text) in edits {
                let row = index.index(rows.len());
                rows[row][1].clone_from(&text);
                fields[1].unsaved.insert(row as u32, text);
            }
            local::ordered(expected.clone(), fields, &query, &compare, &at_once).await
        });
        expected.sort_by(|a, b| {
            let by_column = |&(at, descends): &(usize, bool)| plainly(&rows[*a as usize][at], &rows[*b as usize][at], &kinds[at], descends);
            by.iter().map(by_column).fold(Ordering::Equal, Ordering::then)
        });
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn a_word_is_found_where_the_folded_text_holds_it(
        cells in prop::collection::vec("(x{62})?[aAoöÖßs ]{0,6}", 1..40),
        word in "(x{62})?[aAoös]{1,3}",
    ) {
        let table = Table::from_rows(["0"], cells.iter().map(|cell| [cell]));
        let query = Query::new().filter(0, Test::Words(word.clone()));
        let found = with_fields(&table, &[Kind::Text], async |fields| {
            local::matching(cells.len() as u32, fields, &query, &mut folder(), &at_once).await
        });
        let word = folder().fold(&word).to_owned();
        let expected = (0..cells.len() as u32).filter(|row| folder().fold(&cells[*row as usize]).contains(&word));
        prop_assert_eq!(found, Vec::from_iter(expected));
    }

    #[test]
    fn values_are_told_apart_by_all_but_the_spaces_around_them(rows in any_rows()) {
        let table = Table::from_rows(["0"], &rows);
        let all = Vec::from_iter(0..rows.len() as u32);
        let values = with_fields(&table, &[Kind::Text], async |fields| local::values(&all, &fields[0], &compare, &at_once).await);
        let mut expected = BTreeMap::new();
        for row in &rows {
            *expected.entry(row[0].trim().to_owned()).or_insert(0) += 1;
        }
        let values = values.unwrap();
        prop_assert_eq!(values.len(), expected.len());
        prop_assert_eq!(BTreeMap::from_iter(values.into_iter().map(|value| (value.text, value.count))), expected);
    }
}

#[test]
fn a_table_of_many_chunks_sorts_by_number_and_then_by_text() {
    let cells = |row: u64| {
        [format!("{}", (row * 7_919 % 5_003) as f64 / 4.0 - 600.0), format!("é{:x}", row * 31 % 977)]
    };
    let table = Table::from_rows(["0", "1"], (0..70_000).map(cells));
    let query = Query::new().sort_descending(0).sort_ascending(1);
    let found = with_fields(&table, &[Kind::Number('.'), Kind::Text], async |fields| {
        local::ordered((0..70_000).collect(), fields, &query, &compare, &at_once).await
    });
    let mut expected = Vec::from_iter(0..70_000_u32);
    expected.sort_by_cached_key(|row| {
        (std::cmp::Reverse(u64::from(*row) * 7_919 % 5_003), table.cell(*row as usize, 1))
    });
    assert!(found == expected);
}

#[test]
fn a_sheet_lends_its_unchanged_rows_and_only_the_others_are_visited() {
    let table = Table::from_rows(["n"], (0..5_000).map(|row| [row.to_string()]));
    let mut sheet = Sheet::new(&table.manifest(""));
    for chunk in table.chunks() {
        sheet.push(chunk.clone());
    }
    sheet.set("7", json!({ "c0": "9999" }).as_object().unwrap());
    sheet.set("4998", json!({ LIVE: false }).as_object().unwrap());
    sheet.set("new", json!({ LIVE: true, "c0": "4997.5" }).as_object().unwrap());
    let order = sheet.order();
    let visits = Cell::new(0);
    let visit = |row: u32, take: &mut dyn FnMut(&str)| {
        visits.set(visits.get() + 1);
        take(sheet.cell(order[row as usize], 0));
    };
    let lend = |rows: Range<usize>, take: &mut dyn FnMut(Texts)| {
        sheet.cells(&order[rows], 0).into_iter().for_each(take);
    };
    let id = Id::from("n");
    let fields = [local::Field { lend: Some(&lend), ..local::Field::new(&id, &Kind::Number('.'), &visit) }];
    let query = Query::new().sort_descending("n");
    let rows =
        local::ordered((0..5_000).collect(), &fields, &query, &compare, &at_once).now_or_never().unwrap();
    let first = Vec::from_iter(rows[..4].iter().map(|row| sheet.cell(order[*row as usize], 0)));
    assert_eq!(first, ["9999", "4999", "4997.5", "4997"]);
    assert_eq!(visits.get(), 2);
}
