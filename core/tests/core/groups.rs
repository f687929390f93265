//! Groups and totals are what the plainest code gives, before and after any edits.

use crate::{
    engine::{plainly, with_fields},
    query::{at_once, compare},
};
use formwork_core::{
    grid::{GroupedRows, Line, OpenGroups, Records, group_at},
    path::Id,
    query::{
        Aggregate, Figure, Group, GroupTree, MAX_GROUPS, Measure, Operand, Query, Share, Sort, Subtotal,
        Tally, Unsaved,
        local::{Field, Ledger},
    },
    table::{Kind, Table},
    text::{Date, DateOrder, Decimal},
};
use futures::FutureExt;
use proptest::{prelude::*, sample::Index};
use std::{cell::Cell, cmp::Ordering, collections::BTreeMap};

const KINDS: [Kind; 3] = [Kind::Text, Kind::Number('.'), Kind::Number('.')];
const AGGREGATES: [Aggregate; 5] =
    [Aggregate::Sum, Aggregate::Average, Aggregate::Min, Aggregate::Max, Aggregate::Count];
const CELLS: [&str; 3] =
    [" ?[aAé]{0,2}", "(10|9|x)?", "-?[0-9]{1,2}(\\.[0-9]{1,3})?|12345678901234567890[.]5|n/a| ?"];

fn number(text: &str) -> Figure {
    Figure::Value(Operand::Number(text.parse().unwrap()))
}

fn plain_total(texts: &[&str], aggregate: Aggregate) -> Figure {
    let numbers = Vec::from_iter(texts.iter().filter_map(|text| text.parse::<Decimal>().ok()));
    let subtotal = match aggregate {
        Aggregate::Count => Subtotal::of_count(texts.iter().filter(|text| !text.trim().is_empty()).count()),
        Aggregate::Min => Subtotal::of_numbers(numbers.len(), numbers.iter().min().copied()),
        Aggregate::Max => Subtotal::of_numbers(numbers.len(), numbers.iter().max().copied()),
        _ => Subtotal::of_numbers(numbers.len(), Some(numbers.iter().sum())),
    };
    subtotal.figure(aggregate, &KINDS[2])
}

/// An average has more places where a number that has gone had them.
fn is_about(found: &Figure, expected: &Figure, aggregate: Aggregate) -> bool {
    match (found, expected, aggregate) {
        (Figure::Value(Operand::Number(a)), Figure::Value(Operand::Number(b)), Aggregate::Average) => {
            (a - b).abs() <= Decimal::new(1, 2)
        }
        _ => found == expected,
    }
}

#[derive(Clone, Debug)]
enum Change {
    Type(String),
    Discard,
    Delete,
    Save([String; 3]),
}

fn any_change() -> impl Strategy<Value = Change> {
    prop_oneof![
        CELLS[2].prop_map(Change::Type),
        Just(Change::Discard),
        Just(Change::Delete),
        CELLS.prop_map(Change::Save)
    ]
}

#[derive(Clone, Default)]
struct Row {
    saved: [String; 3],
    typed: Option<String>,
    is_deleted: bool,
}

fn table_of(rows: &[Row]) -> Table {
    Table::from_rows(["0", "1", "2"], rows.iter().map(|row| &row.saved))
}

fn check(ledger: &Ledger, rows: &[Row], matching: &[u32], query: &Query) {
    let levels = &query.order()[..query.group.len()];
    let column = |field: &Id| field.as_str().parse::<usize>().unwrap();
    let path = |row: u32| {
        Vec::from_iter(levels.iter().map(|it| rows[row as usize].saved[column(&it.field)].trim().to_owned()))
    };
    let mut expected = matching.to_vec();
    expected.sort_by(|a, b| {
        let by_level = |(at, sort): (usize, &Sort)| {
            plainly(&path(*a)[at], &path(*b)[at], &KINDS[column(&sort.field)], sort.descends)
        };
        levels.iter().enumerate().map(by_level).fold(Ordering::Equal, Ordering::then)
    });
    assert_eq!(ledger.order(&at_once).now_or_never().unwrap(), expected);

    let aggregate = query.totals[0].aggregate;
    for group in 0..ledger.tree.count() {
        let own = Vec::from_iter(
            matching
                .iter()
                .filter(|row| path(**row).starts_with(&ledger.tree.path(group)))
                .map(|row| &rows[*row as usize]),
        );
        let texts = Vec::from_iter(
            own.iter().filter(|row| !row.is_deleted).map(|row| row.typed.as_deref().unwrap_or(&row.saved[2])),
        );
        assert_eq!(ledger.tree.rows(group), own.len());
        assert_eq!(ledger.tally.deleted(group), own.len() - texts.len());
        let (_, found) = ledger.tally.figure(group, &2.into()).unwrap();
        let expected = plain_total(&texts, aggregate);
        assert!(is_about(&found, &expected, aggregate), "{found:?} is not {expected:?} for {texts:?}");
    }
}

fn grouped(cells: &[[String; 3]], levels: usize) -> Ledger {
    let query = (0..levels).fold(Query::new(), Query::group_by);
    with_fields(&Table::from_rows(["0", "1", "2"], cells), &KINDS, async |fields| {
        Ledger::new((0..cells.len() as u32).collect(), fields, &query, &compare, &at_once).await.unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, ..crate::seeded() })]

    #[test]
    fn groups_and_totals_stay_true_through_edits_deletions_and_saves(
        cells in prop::collection::vec(CELLS, 1..30),
        by in prop::sample::select(vec![vec![], vec![0], vec![1], vec![0, 1], vec![1, 0]]),
        descending in 0..3_usize,
        aggregate in prop::sample::select(&AGGREGATES),
        every in 1..3_usize,
        changes in prop::collection::vec((any::<Index>(), any_change()), 0..12),
    ) {
        let mut rows = Vec::from_iter(cells.into_iter().map(|saved| Row { saved, ..Row::default() }));
        let query = by.into_iter().fold(Query::new().sort_descending(descending), |query, field: usize| query.group_by(field)).total(2, aggregate);
        let matching = Vec::from_iter((0..rows.len() as u32).step_by(every).rev());
        let mut ledger = with_fields(&table_of(&rows), &KINDS, async |fields| {
            Ledger::new(matching.clone(), fields, &query, &compare, &at_once).await.unwrap()
        });
        check(&ledger, &rows, &matching, &query);
        for (index, change) in changes {
            let at = index.index(rows.len());
            match change {
                Change::Type(text) => rows[at].typed = Some(text),
                Change::Discard => rows[at] = Row { saved: rows[at].saved.clone(), ..Row::default() },
                Change::Delete => rows[at].is_deleted = true,
                Change::Save(saved) => rows[at].saved = saved,
            }
            let unsaved = Unsaved::from_iter(rows[at].typed.clone().map(|text| (2.into(), text)));
            with_fields(&table_of(&rows), &KINDS, async |fields| {
                ledger.update(at, &unsaved, rows[at].is_deleted, fields);
                ledger.settle(fields, &compare, &at_once).await;
            });
            check(&ledger, &rows, &matching, &query);
        }
    }

    #[test]
    fn the_rows_in_view_are_the_headers_and_the_records_of_open_groups(
        cells in prop::collection::vec(CELLS, 1..30),
        levels in 1..3_usize,
        are_open: bool,
        toggled in prop::collection::vec(any::<Index>(), 0..6),
        gone in prop::collection::btree_set(0..30_usize, 0..4),
        newer in 0..3_usize,
        range in [any::<Index>(), any::<Index>()],
    ) {
        let tree = grouped(&cells, levels).tree;
        let mut open = OpenGroups::all(are_open);
        for index in toggled {
            open.set(tree.path(index.index(tree.count())), !are_open);
        }
        let gone = Vec::from_iter(gone.into_iter().filter(|position| *position < cells.len()));
        let counted = tree.innermost().into_iter().flat_map(|group| vec![group; tree.rows(group)]);
        let groups = Vec::from_iter(counted.enumerate().filter(|(position, _)| !gone.contains(position)).map(|(_, group)| group));

        // A header is its group, as an error, and a record is its position.
        let mut expected = Vec::new();
        for (position, group) in groups.iter().enumerate() {
            let mut is_shown = true;
            for outer in Vec::from_iter(tree.upward(*group)).into_iter().rev().skip(1) {
                if is_shown && !expected.contains(&Err(outer)) {
                    expected.push(Err(outer));
                }
                is_shown &= open.contains(&tree.path(outer));
            }
            if is_shown { expected.push(Ok(position)); }
        }
        let count = groups.len() + newer;
        expected.extend((groups.len()..count).map(Ok));

        let records = Records { count: Some(count), gone: &gone };
        let rows = GroupedRows::new(&tree, &open, records);
        let line = |row| match rows.line(row) {
            Line::Header(header) => Err(header.group),
            Line::Record(position) => Ok(position),
        };
        prop_assert_eq!(&Vec::from_iter((0..rows.count()).map(line)), &expected);
        for position in 0..count {
            prop_assert_eq!(rows.row_of(position), expected.iter().position(|line| *line == Ok(position)));
            prop_assert_eq!(group_at(&tree, position, records), groups.get(position).copied());
        }
        let [one, other] = range.map(|index| index.index(expected.len() + 1));
        let range = one.min(other)..one.max(other);
        let wanted = Vec::from_iter(expected[range.clone()].iter().filter_map(|line| line.ok()));
        prop_assert_eq!(Vec::from_iter(rows.positions_in(range).into_iter().flatten()), wanted);
    }

    #[test]
    fn groups_and_totals_come_back_from_an_address(fields in prop::collection::vec("[a-z.&= ]{1,6}", 0..3), aggregate in prop::sample::select(&AGGREGATES)) {
        let query = fields.iter().fold(Query::new(), |query, field| query.group_by(field).total(field, aggregate));
        prop_assert_eq!(Query::from_address(&query.to_address("p."), "p."), query);
    }
}

fn total_of(texts: &[&str], kind: Kind, aggregate: Aggregate) -> Figure {
    let table = Table::from_rows(["0"], texts.iter().map(|text| [text]));
    let query = Query::new().total(0, aggregate);
    let ledger = with_fields(&table, &[kind], async |fields| {
        Ledger::new((0..texts.len() as u32).collect(), fields, &query, &compare, &at_once).await.unwrap()
    });
    ledger.tally.figure(GroupTree::ALL, &0.into()).unwrap().1
}

#[test]
fn totals_are_exact_and_pass_over_what_is_no_value() {
    let decimals = Kind::Number('.');
    assert_eq!(total_of(&["0.1"; 100_000], decimals.clone(), Aggregate::Sum), number("10000"));
    assert_eq!(
        total_of(&["9007199254740993", "0.01"], decimals.clone(), Aggregate::Sum),
        number("9007199254740993.01")
    );
    assert_eq!(
        total_of(&["1.234,5", "", "n/a", "-0,25"], Kind::Number(','), Aggregate::Sum),
        number("1234.25")
    );
    assert_eq!(total_of(&["1", "1", "0", ""], decimals.clone(), Aggregate::Average), number("0.67"));
    assert_eq!(total_of(&["", "x"], decimals.clone(), Aggregate::Min), Figure::Nothing);
    assert_eq!(total_of(&["79228162514264337593543950335", "1"], decimals, Aggregate::Sum), Figure::Unknown);
    let latest = Figure::Value(Date::new(2026, 2, 1).unwrap().into());
    assert_eq!(
        total_of(&["31.01.2026", "01.02.2026", "soon"], Kind::Date(DateOrder::DayFirst), Aggregate::Max),
        latest
    );
}

#[test]
fn an_edit_reads_only_its_own_row() {
    let reads = Cell::new(0);
    let visit = |row: u32, take: &mut dyn FnMut(&str)| {
        reads.set(reads.get() + 1);
        take(&(row % 100).to_string());
    };
    let id = Id::from("n");
    let fields = [Field::new(&id, &KINDS[2], &visit)];
    let query = Query::new().group_by("n").total("n", Aggregate::Max);
    let mut ledger = Ledger::new((0..10_000).collect(), &fields, &query, &compare, &at_once)
        .now_or_never()
        .unwrap()
        .unwrap();
    reads.set(0);
    ledger.update(99, &Unsaved::from_iter([(id.clone(), "1".into())]), false, &fields);
    let has_moved = ledger.settle(&fields, &compare, &at_once).now_or_never().unwrap();
    assert_eq!((reads.get(), has_moved), (1, false));
    assert_eq!(ledger.tally.figure(GroupTree::ALL, &id).unwrap().1, number("99"));
}

#[test]
fn too_many_groups_are_refused_and_the_rows_come_back() {
    for (count, is_grouped) in [(MAX_GROUPS, true), (MAX_GROUPS + 1, false)] {
        let table = Table::from_rows(["0"], (0..count).map(|row| [row.to_string()]));
        let ledger = with_fields(&table, &KINDS[1..2], async |fields| {
            Ledger::new((0..count as u32).collect(), fields, &Query::new().group_by(0), &compare, &at_once)
                .await
        });
        assert_eq!(ledger.err().map(|refused| refused.0.len()), (!is_grouped).then_some(count));
    }
}

#[test]
fn a_servers_groups_add_up_and_a_least_that_is_edited_away_is_unknown() {
    let group = |outer: &str, inner: &str, count, least: i64| {
        Group::new(
            vec![outer.into(), inner.into()],
            count,
            vec![Subtotal::of_numbers(count, Some(least.into()))],
        )
    };
    let measure = Measure { field: "n".into(), aggregate: Aggregate::Min, kind: KINDS[2].clone() };
    let groups = [group("a", "x", 2, 5), group("a", "y", 3, 4), group("b", "x", 1, 9)];
    let (tree, mut tally) = Tally::of_groups(&groups, 2, vec![measure]);
    let figures = |tally: &Tally| {
        BTreeMap::from_iter(
            (0..tree.count()).map(|it| (tree.path(it).concat(), tally.figure(it, &"n".into()).unwrap().1)),
        )
    };
    assert_eq!(tree.rows(GroupTree::ALL), 6);
    assert_eq!(
        ["", "a", "ax", "b"].map(|path| figures(&tally)[path].clone()),
        ["4", "4", "5", "9"].map(number)
    );

    let share = |amount: i64| Share {
        group: tree.innermost()[0],
        amounts: vec![Some(amount.into())],
        is_deleted: false,
    };
    tally.change(&share(5), &share(7), &tree);
    assert_eq!([&figures(&tally)["ax"], &figures(&tally)["a"]], [&Figure::Unknown, &number("4")]);
}

#[test]
fn a_number_that_is_typed_and_taken_back_leaves_no_trace_in_the_sum() {
    let table = Table::from_rows(["0"], [["120.03"], ["0.40"]]);
    with_fields(&table, &KINDS[2..], async |fields| {
        let mut ledger =
            Ledger::new(vec![0, 1], fields, &Query::new().total(0, Aggregate::Sum), &compare, &at_once)
                .await
                .unwrap();
        let mut shown = Vec::new();
        for typed in [Some("1".repeat(28)), None, Some("1.23456".into()), None] {
            ledger.update(1, &Unsaved::from_iter(typed.map(|text| (0.into(), text))), false, fields);
            ledger.settle(fields, &compare, &at_once).await;
            shown.push(match ledger.tally.figure(GroupTree::ALL, &0.into()).unwrap().1 {
                Figure::Value(value) => value.to_string(),
                _ => "?".into(),
            });
        }
        assert_eq!(shown, ["?", "120.43", "121.26456", "120.43"]);
    });
}
