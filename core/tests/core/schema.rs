use formwork_core::{
    form::{Condition, Problem, Schema, rule::*},
    path::Path,
    text::{Date, Decimal},
};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use std::task::{Context, Poll, Waker};

fn lines(problems: Vec<Problem>) -> Vec<String> {
    problems.iter().map(Problem::to_string).collect()
}

fn accept<T: DeserializeOwned>(schema: &Schema, value: Value, original: Value) -> Result<T, Vec<String>> {
    match std::pin::pin!(schema.accept(value, &original)).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result.map_err(lines),
        Poll::Pending => panic!("no rule here waits"),
    }
}

#[test]
fn each_rule_passes_good_values_and_names_the_mend_for_bad_ones() {
    let day = |day| Date::new(2026, 1, day).unwrap();
    let even = custom(
        "even",
        |count: u32, _| if count.is_multiple_of(2) { Ok(()) } else { Err("In pairs.".into()) },
    );
    for (rule, good, bad, message) in [
        (required(), json!([0, "x", true, [1]]), json!([null, " ", []]), "This is required."),
        (required(), json!([]), json!([false]), "This must be ticked."),
        (number(), json!([1, "1.5", null, 1e-7]), json!(["x", "1_0", true, {}]), "Enter a number."),
        (places(0), json!([1, "2.00"]), json!(["1.5", 0.1]), "Enter a whole number."),
        (places(2), json!(["0.10"]), json!(["0.105"]), "Enter at most 2 decimal places."),
        (date(), json!(["2024-02-29"]), json!(["2026-02-29", "2026-1-1", 5]), "Enter a date."),
        (range(1..=99), json!([1, "99", ""]), json!([0, "99.01", "100"]), "Enter a number from 1 to 99."),
        (range(..10), json!(["9.99"]), json!([10]), "Enter a number below 10."),
        (range(day(5)..), json!(["2026-01-05"]), json!(["2025-12-31"]), "Enter 2026-01-05 or a later date."),
        (length(..3), json!(["äö"]), json!(["abc", 123]), "Enter at most 2 characters."),
        (length(2..), json!([[1, 2]]), json!([[1]]), "At least 2 are needed."),
        (pattern("a|b+").message("No."), json!(["a", "bb"]), json!(["ab", "a\n", {}]), "No."),
        (one_of(["1", "b"]), json!([1, ["b"]]), json!(["c", ["b", "c"]]), "Choose one from the list."),
        (
            email(),
            json!(["o'b+x@a.co.uk", "用户@例子.中国"]),
            json!(["a@b", "a b@c.d", "@c.d", "a@c..d", "a@b@c.d"]),
            "Enter an email address, like name@example.com.",
        ),
        (equal_to("other"), json!([9, "9"]), json!(["", "09"]), "This must be the same as /other."),
        (more_than("other"), json!(["10"]), json!([9]), "This must be more than /other."),
        (less_than("other"), json!(["8.5"]), json!([9]), "This must be less than /other."),
        (other_than("other"), json!([8]), json!(["9"]), "This must differ from /other."),
        (even.clone(), json!([2, "4"]), json!([3]), "In pairs."),
    ] {
        let schema = Schema::new().field("it", [rule]);
        let read = Schema::from_json(&serde_json::to_string(&schema).unwrap())
            .unwrap()
            .with_patterns()
            .define(even.clone());
        let check = |it: &Value| {
            let value = json!({ "it": it, "other": "9" });
            assert_eq!(read.check(&value), schema.check(&value), "from JSON, for {it}");
            lines(schema.check(&value))
        };
        good.as_array().unwrap().iter().for_each(|it| assert_eq!(check(it), [""; 0], "{it}"));
        bad.as_array()
            .unwrap()
            .iter()
            .for_each(|it| assert_eq!(check(it), [format!("/it: {message}")], "{it}"));
    }
}

#[test]
fn rows_are_checked_and_named_by_key() {
    let schema = Schema::new().key("lines", "sku").field("lines/*/to", [at_least("from")]);
    let value = json!({"lines": [{"sku": "a/b", "from": 2, "to": 1}, {"sku": "c", "from": 1, "to": 2}]});
    assert_eq!(lines(schema.check(&value)), ["/lines/a%2Fb/to: This cannot be less than /lines/a%2Fb/from."]);
}

#[test]
fn a_bad_row_cannot_hide_behind_a_good_one_with_its_key_or_in_a_list() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Named {
        name: String,
    }
    let schema = Schema::new().field("lines/*/n", [range(1..)]).field("name", [length(..2)]);
    let value = json!({"lines": [{"id": 1, "n": 0}, {"id": 1, "n": 5}]});
    assert_eq!(lines(schema.check(&value)), ["/lines: Two rows have the same key."]);
    assert!(accept::<Named>(&schema, json!(["too long"]), json!({})).is_err());
}

#[test]
fn a_section_that_does_not_apply_is_neither_validated_nor_sent() {
    let schema = Schema::new()
        .section("shipping", !Condition::filled("collects"))
        .section("customs", Condition::equals("shipping/abroad", true))
        .require(["shipping/street", "customs"]);
    let value = |collects| json!({"collects": collects, "shipping": {"abroad": true}});
    assert_eq!(accept(&schema, value(true), json!({})), Ok(json!({"collects": true})));
    assert_eq!(
        lines(schema.check(&value(false))),
        ["/shipping/street: This is required.", "/customs: This is required."]
    );
}

#[test]
fn conditions_that_ask_about_each_other_end() {
    let schema = Schema::new().section("a", Condition::filled("b")).section("b", Condition::filled("a"));
    assert_eq!(accept(&schema, json!({"a": 1, "b": 1}), json!({})), Ok(json!({"a": 1, "b": 1})));
}

#[test]
fn the_server_refuses_a_missing_required_field_and_a_changed_read_only_one() {
    let schema = Schema::new().require(["name"]).field("lines/*/price", [read_only()]);
    let original = json!({"lines": [{"id": 1, "price": 2.5}, {"id": 2, "price": 3}]});
    let send = |value| accept::<Value>(&schema, value, original.clone());
    assert!(send(json!({"name": "A", "lines": [{"id": 2, "price": 3}, {"id": 1, "price": "2.50"}]})).is_ok());
    assert_eq!(
        send(json!({"lines": [{"id": 1}, {"id": 2, "price": 3}, {"id": 3, "price": 1}]})).unwrap_err(),
        [
            "/lines/1/price: This cannot be changed.",
            "/lines/3/price: This cannot be changed.",
            "/name: This is required."
        ]
    );
}

#[test]
fn an_async_rule_runs_only_once_the_others_hold() {
    let free = custom_async("free", |name: String| async move { Err(format!("{name} is taken.")) });
    let schema = Schema::new().field("name", [length(2..), free]);
    let send = |name| accept::<Value>(&schema, json!({ "name": name }), json!({})).unwrap_err();
    assert_eq!([send("a"), send("ada")], [["/name: Enter at least 2 characters."], ["/name: ada is taken."]]);
}

#[test]
fn a_schema_is_data_and_a_rule_whose_code_is_missing_never_passes() {
    let odd = || custom("odd", |n: u8, _| if n % 2 == 1 { Ok(()) } else { Err("Odd.".into()) });
    let schema =
        Schema::new().field("n", [pattern(r"\d"), odd(), range(1..5)]).section("n", Condition::filled("on"));
    let read = Schema::from_json(&serde_json::to_string(&schema).unwrap()).unwrap();
    assert_eq!(read, schema);
    let value = json!({"on": true, "n": 3});
    assert!(read.check(&value)[0].to_string().contains("`with_patterns`"));
    assert_eq!(read.with_patterns().define(odd()).check(&value), []);
}

#[test]
fn a_site_adds_required_fields_in_configuration_and_a_slip_there_is_refused() {
    let site = Schema::new().and(Schema::from_json(r#"{"required": ["phone"]}"#).unwrap());
    assert_eq!(lines(site.check(&json!({}))), ["/phone: This is required."]);
    assert!(Schema::from_json(r#"{"requierd": []}"#).unwrap_err().to_string().contains("requierd"));
    assert!(Schema::from_json(r#"{"format": 2}"#).unwrap_err().to_string().contains("format is 2"));
}

#[derive(Debug, Deserialize, PartialEq)]
struct Line {
    id: u32,
    count: u8,
    price: Decimal,
    weight: Option<f64>,
    size: Size,
    note: String,
}

#[derive(Debug, Deserialize, PartialEq)]
enum Size {
    Small,
}

#[test]
fn a_value_that_does_not_fit_the_type_gives_an_error_on_its_field() {
    let read = |name: &str, value: Value| {
        let mut line =
            json!({"id": 7, "count": "3", "price": "0.10", "weight": "", "size": "Small", "note": null});
        line[name] = value;
        line.as_object_mut().unwrap().retain(|_, value| value != "missing");
        Schema::new()
            .read::<Vec<Line>>(&json!([line]), &Path::root().child("lines"))
            .map_err(|problem| problem.to_string())
    };
    let line = Line {
        id: 7,
        count: 3,
        price: Decimal::new(10, 2),
        weight: None,
        size: Size::Small,
        note: "".into(),
    };
    assert_eq!(read("unknown", json!(1)), Ok(vec![line]));
    for (name, value, message) in [
        ("count", json!(256), "Enter 255 or less."),
        ("count", json!(-1), "Enter 0 or more."),
        ("count", json!("1.5"), "Enter a whole number."),
        ("count", json!(null), "This is required."),
        ("count", json!("missing"), "This is required."),
        ("price", json!(null), "This is required."),
        ("price", json!("x"), "This value does not fit here."),
        ("weight", json!("x"), "Enter a number."),
        ("size", json!("Huge"), "Choose one from the list."),
    ] {
        assert_eq!(read(name, value), Err(format!("/lines/7/{name}: {message}")));
    }
}

#[test]
fn no_spelling_passes_the_rules_as_one_value_and_is_read_as_another() {
    #[derive(Debug, Default, Deserialize)]
    #[serde(default)]
    #[allow(dead_code, reason = "only whether it can be read matters")]
    struct Claim {
        terms: bool,
        size: Option<Size>,
        amount: f64,
        code: String,
        lines: Vec<std::collections::BTreeMap<String, u32>>,
    }
    let schema = Schema::new()
        .require(["terms"])
        .field("amount", [at_most("limit")])
        .field("code", [one_of(["a"]), length(..3)]);
    let is_accepted = |name: &str, value: &Value| {
        let mut claim = json!({"terms": true, "limit": 500, "size": "Small", "amount": "2.5", "lines": [{"id": "7", "n": "2.0"}]});
        claim[name] = value.clone();
        accept::<Claim>(&schema, claim, json!({})).is_ok()
    };
    assert!(is_accepted("code", &json!("a")));
    for (name, value) in [
        ("terms", json!("false")),
        ("size", json!({"Small": null})),
        ("amount", json!("1e9")),
        ("amount", json!(1e300)),
        ("code", json!(false)),
        ("code", json!("     ")),
        ("lines", json!([{"id": "7.0"}])),
    ] {
        assert!(!is_accepted(name, &value), "{name}: {value}");
    }
}

#[test]
fn a_row_that_does_not_apply_is_not_sent() {
    let schema = Schema::new().section("lines/*", Condition::filled("/all"));
    assert_eq!(accept(&schema, json!({"lines": [{"id": 1}]}), json!({})), Ok(json!({"lines": []})));
}

#[test]
fn a_rule_that_skips_a_lists_star_refuses_the_list_but_one_for_a_removed_row_does_not() {
    let value = json!({"lines": [{"id": 1, "amount": 0}]});
    let skipped =
        "/lines: The rules name “amount” in this list, which is no row. Put * before it, for every row.";
    assert_eq!(lines(Schema::new().field("lines/amount", [range(1..)]).check(&value)), [skipped]);
    assert_eq!(lines(Schema::new().require(["lines/2/amount"]).check(&value)), [""; 0]);
    assert_eq!(
        lines(Schema::new().require(["lines/1/note"]).check(&value)),
        ["/lines/1/note: This is required."]
    );
}
