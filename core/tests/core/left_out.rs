#![allow(dead_code, reason = "the types are only read")]

use formwork_core::{form::Schema, text::Decimal};
use serde::{
    Deserialize,
    de::{DeserializeOwned, IgnoredAny},
};
use serde_json::{Value, json};
use std::collections::BTreeMap;

fn left_out<T: DeserializeOwned>(value: Value) -> Vec<String> {
    Schema::new().left_out::<T>(&value).into_iter().map(String::from).collect()
}

#[derive(Deserialize)]
struct Line {
    id: u32,
    price: Decimal,
    note: Option<String>,
}

#[test]
fn a_struct_leaves_out_what_it_has_no_member_for() {
    #[derive(Deserialize)]
    struct Order {
        lines: Vec<Line>,
    }
    let lines = json!([{"id": 1, "price": "1.5", "ntoe": "a"}, {"id": 2, "price": 2, "ntoe": "b"}]);
    let order = json!({"lines": lines, "adress": {"street": "Main"}, "blank": ""});
    assert_eq!(left_out::<Order>(order), ["adress", "lines/*/ntoe"]);
}

#[test]
fn a_flattened_struct_and_tagged_and_untagged_enums_leave_out_too() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        line: Line,
    }
    #[derive(Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Line(Line),
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Line(Line),
    }
    let line = json!({"kind": "Line", "id": 1, "price": "1.5", "note": "a", "ntoe": "b"});
    assert_eq!(left_out::<Flat>(line.clone()), ["kind", "ntoe"]);
    assert_eq!(left_out::<Tagged>(line.clone()), ["ntoe"]);
    assert_eq!(left_out::<Untagged>(line), ["kind", "ntoe"]);
}

#[test]
fn a_type_that_takes_anything_leaves_nothing_out() {
    #[derive(Deserialize)]
    struct Open {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    let value = json!({"name": "Ada", "lines": [{"id": 1, "price": 1.5}]});
    assert!(left_out::<Value>(value.clone()).is_empty());
    assert!(left_out::<IgnoredAny>(value.clone()).is_empty());
    assert!(left_out::<Open>(value).is_empty());
}

#[test]
fn the_search_has_limits() {
    #[derive(Deserialize)]
    struct Nothing {}
    let wide: Value = (0..5_000).map(|at| (format!("field {at}"), "text")).collect();
    assert_eq!(left_out::<Nothing>(wide).len(), 200);
    let long_name = "n".repeat(100_000);
    assert_eq!(left_out::<Nothing>(json!({&long_name: "text", "short": "text"})), ["short"]);
    assert!(left_out::<Nothing>(json!({long_name: vec![1; 1_000], "short": "text"})).is_empty());
}
