//! Added columns, inserted rows, and what replace makes of a cell.

use crate::table::rows;
use formwork_core::{
    grid::Wanted,
    table::{PartBuilder, Sheet, Table, TableColumn},
};
use proptest::prelude::*;
use serde_json::{Map, Value, json};

fn fields(value: Value) -> Map<String, Value> {
    serde_json::from_value(value).unwrap()
}

fn base() -> Table {
    Table::from_rows(["name", "town"], [["a", "York"], ["b", "Hull"], ["c", "Bath"]])
}

fn sheet() -> Sheet {
    let mut sheet = Sheet::new(&base().manifest(""));
    sheet.push(base().chunks()[0].clone());
    sheet
}

#[test]
fn columns_are_added_renamed_and_deleted_by_fields_and_a_null_takes_each_back() {
    let about = fields(json!({
        "title c+2": "later", "title c+1": "note", "title c+3": null, "title c0": "Name", "deleted c1": true,
        "deleted c+1": null, "title c9": "of no column",
    }));
    let mut sheet = sheet();
    sheet.set("1", &fields(json!({"c+1": "check", "c+3": "kept out of sight"})));
    let table = sheet.to_table_with(&TableColumn::present(&base().manifest(""), &about));
    assert_eq!(rows(&table), [["Name", "note", "later"], ["a", "", ""], ["b", "check", ""], ["c", "", ""]]);
}

#[test]
fn a_snapshot_has_the_cells_of_added_columns() {
    let base = base();
    let manifest = base.manifest("");
    let mut part = PartBuilder::over(&manifest, 0, &base.chunks()[0]);
    for (key, cell) in [("0", json!({"c+1": "check"})), ("1", json!({"c+1": 5})), ("2", json!({}))] {
        part.push(key, fields(cell));
    }
    let mut sheet = Sheet::of_snapshot(&manifest);
    sheet.push_part(part.finish());
    let slot = sheet.slot("c+1").unwrap();
    assert_eq!([0, 1, 2].map(|row| sheet.cell(row, slot)), ["check", "5", ""]);
    assert_eq!(sheet.folded_value("1", "c+1"), Some(&json!(5)));
}

fn keys(sheet: &Sheet) -> Vec<String> {
    sheet.order().into_iter().map(|row| sheet.key_of(row)).collect()
}

fn insert(sheet: &mut Sheet, below: &str, unique: &str) -> String {
    let key = sheet.key_above(below, [].into_iter(), unique).unwrap();
    sheet.set(&key, &fields(json!({"fw:live": true, "c0": unique})));
    key
}

#[test]
fn hundreds_of_rows_can_be_inserted_in_one_place() {
    let mut sheet = sheet();
    let mut newest = "1".to_owned();
    for _ in 0..400 {
        insert(&mut sheet, "2", "0123456789");
        newest = insert(&mut sheet, &newest, "0123456789");
    }
    assert_eq!(keys(&sheet)[1], newest);
    assert_eq!(keys(&sheet).len(), 803);
}

#[test]
fn an_unsaved_row_shows_in_its_place_until_it_is_dropped() {
    let mut sheet = sheet();
    let key = sheet.key_above("1", [].into_iter(), "x").unwrap();
    assert!(sheet.show_unsaved([key.as_str()].into_iter()));
    assert_eq!(keys(&sheet), ["0", &key, "1", "2"]);
    assert!(sheet.show_unsaved([].into_iter()));
    assert_eq!(keys(&sheet), ["0", "1", "2"]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn an_inserted_row_stands_straight_above_the_one_that_was_chosen(steps in prop::collection::vec((any::<prop::sample::Index>(), 0..5), 1..40)) {
        let mut sheet = sheet();
        let mut expected = keys(&sheet);
        for (number, (index, action)) in steps.into_iter().enumerate() {
            let at = index.index(expected.len());
            if action == 0 {
                expected.push(format!("0667{number:010x}abcdef0123"));
                sheet.set(expected.last().unwrap(), &fields(json!({"fw:live": true})));
            } else if action == 1 && expected.len() > 1 {
                sheet.set(&expected.remove(at), &fields(json!({"fw:live": false})));
            } else {
                let key = insert(&mut sheet, &expected[at], &format!("u{number}"));
                expected.insert(at, key);
            }
            prop_assert_eq!(keys(&sheet), expected.clone());
        }
        let order = sheet.order();
        prop_assert!(order.is_sorted_by(|one, other| sheet.compare(*one, *other).is_lt()));
        for at in 0..order.len() {
            let run = sheet.cells(&order[at..], 0).map_or(0, |cells| cells.count());
            prop_assert!((0..run).all(|step| order[at + step] == order[at] + step as u32));
        }
    }
}

#[test]
fn replace_takes_plain_text_in_any_case_unless_it_is_told_otherwise() {
    let wanted = |text: &str| Wanted { text: text.into(), ..Wanted::default() };
    let exact = Wanted { matches_case: true, ..wanted("st") };
    let whole = Wanted { is_whole_cell: true, ..wanted("na") };
    let empty = Wanted { is_whole_cell: true, ..wanted("") };
    let cases = [
        (wanted("st."), "St. Ives, Main ST.", "$1", Some("$1 Ives, Main $1")),
        (wanted("ö"), "MALMÖ och", "oe", Some("MALMoe och")),
        (wanted("a"), "aa", "aa", Some("aaaa")),
        (wanted("."), "ab", "x", None),
        (wanted(""), "ab", "x", None),
        (wanted("a"), "a", "a", None),
        (exact, "St st", "x", Some("St x")),
        (whole.clone(), "NA", "", Some("")),
        (whole, "Nancy", "", None),
        (empty, "", "0", Some("0")),
    ];
    for (wanted, cell, with, expected) in cases {
        assert_eq!(wanted.replace(cell, with).as_deref(), expected, "{wanted:?} in {cell}");
    }
}
