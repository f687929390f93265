use formwork_core::{
    form::{Document, Edits, Lens, RowEdit, Schema, arrange, value},
    path::{Id, Locator, Path},
    state::{Entry, Keep, Store},
};
use proptest::prelude::*;
use serde_json::{Value, json};

fn path(text: &str) -> Path {
    Locator::from(text).resolve(&Path::root())
}

fn store(values: Value) -> Store {
    let mut store = Store::default();
    let entry = |(at, value): (&String, &Value)| {
        (path(at), Some(Entry { json: value.to_string().into(), keep: Keep::View }))
    };
    store.apply(values.as_object().unwrap().iter().map(entry).collect());
    store
}

fn data(lens: &Lens, store: &Store, base: Value) -> Value {
    lens.edits(store, &Path::root()).apply(Some(base), &Path::root(), &Schema::new())
}

#[test]
fn input_follows_its_row_when_the_list_beneath_changes() {
    let store = store(
        json!({"f/lines/2/n": 9, "f/lines/3/n": 9, "f/lines/5/id": 5, "f/lines/fw:rows": [{"add": "5"}, {"move": ["2", null]}]}),
    );
    let base = json!({"lines": [{"id": 2, "n": 1}, {"id": 1, "n": 1}]});
    assert_eq!(
        data(&Lens::new(&path("f"), &[]), &store, base),
        json!({"lines": [{"id": 1, "n": 1}, {"id": 5}, {"id": 2, "n": 9}]})
    );
}

#[test]
fn a_dialogs_input_is_seen_from_inside_it_only() {
    let mut store = store(json!({"tab/f/a": 1, "f/a": 0, "f/b": 0, "tab/f/rows/7/edit/n": 2}));
    let tab = path("tab");
    let dialog = path("tab/f/rows/7/edit");
    store.apply(vec![store.mark_layer(&dialog)]);
    let outside = Lens::new(&path("tab/f"), std::slice::from_ref(&tab));
    let inside = Lens::new(&path("tab/f"), &[dialog, tab]);
    assert_eq!(data(&outside, &store, json!({})), json!({"a": 1, "b": 0}));
    assert_eq!(data(&inside, &store, json!({})), json!({"a": 1, "b": 0, "rows": {"7": {"n": 2}}}));
    assert_eq!(inside.in_form(&path("tab/f/rows/7/edit/n")), Some(path("rows/7/n")));
}

#[test]
fn a_value_stored_whole_hides_the_members_beneath_it() {
    let schema = Schema::new();
    let lens = Lens::new(&path("f"), &[]);
    let base = Document::new(json!({"address": {"town": "Leeds"}}), &schema);
    assert_eq!(lens.beneath(&store(json!({"f/address": null})), &base, &path("address/town"), &schema), None);
}

#[test]
fn defaults_fill_what_is_missing_but_leave_none_as_it_is() {
    let mut edits = Edits::default();
    for at in &["kept", "missing", "none/town"] {
        edits.insert_default(&path(at), "default".into());
    }
    let data = edits.apply(Some(json!({"kept": "", "none": null})), &Path::root(), &Schema::new());
    assert_eq!(data, json!({"kept": "", "missing": "default", "none": null}));
}

#[test]
fn typed_text_cannot_pass_for_its_reading() {
    let stored = value::typed(r#"x,"fw:typed":"#, Ok("1.5".into()));
    assert_eq!(value::reading_json(&stored.to_string()), r#""1.5""#);
}

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        (1..4).prop_map(Value::from),
        "[ab]".prop_map(Value::from),
        Just(json!([1, 2]))
    ];
    leaf.prop_recursive(3, 24, 3, |inner| {
        let row = |(id, it): (u8, Value)| json!({"id": id, "it": it});
        prop_oneof![
            prop::collection::btree_map("[xyz]", inner.clone(), 0..3)
                .prop_map(|members| members.into_iter().collect()),
            prop::collection::btree_map(0..4_u8, inner, 0..4)
                .prop_map(move |rows| rows.into_iter().map(row).collect::<Vec<_>>())
                .prop_shuffle()
                .prop_map(Value::from),
        ]
    })
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_form_that_is_filled_from_a_value_reads_as_that_value(base in any_json(), wanted in any_json()) {
        let schema = Schema::new();
        let mut edits = Edits::default();
        for (at, value) in Edits::between(Some(&base), &wanted, &Path::root(), &schema) {
            edits.insert(&at, &value.to_string());
        }
        let data = edits.apply(Some(base), &Path::root(), &schema);
        prop_assert!(value::same(&data, &wanted), "{data} is not {wanted}");
    }

    #[test]
    fn row_steps_never_double_a_row(steps in prop::collection::vec((0..3, 0..6_u8, 0..6_u8), 0..20)) {
        let step = |(kind, key, other): (i32, u8, u8)| match kind {
            0 => RowEdit::Add(key.into()),
            1 => RowEdit::Remove(key.into()),
            _ => RowEdit::Move(key.into(), Some(other.into())),
        };
        let steps: Vec<_> = steps.into_iter().map(step).collect();
        let keys = arrange((0..3_u8).map(Id::from).collect(), &steps);
        prop_assert_eq!(keys.len(), keys.iter().collect::<std::collections::BTreeSet<_>>().len());
    }
}

#[test]
fn a_number_is_the_same_in_every_spelling() {
    for (number, equal, different) in [
        (
            json!(100),
            json!([1e2, "100.0", "+0100", "100."]),
            json!([10, "1000", "-100", "1e2", "100.01", "x"]),
        ),
        (json!(0), json!([-0.0, "-0", "0.00", ".0"]), json!(["", ".", "-", "0.1"])),
        (json!(-0.05), json!(["-.050"]), json!(["0.05", "-0.5"])),
        (json!(1e21), json!(["1000000000000000000000"]), json!(["1000000000000000000001"])),
        (json!(1.5e-7), json!(["0.00000015"]), json!(["0.0000015"])),
    ] {
        for (others, is_same) in [(equal, true), (different, false)] {
            for other in others.as_array().unwrap() {
                assert_eq!(
                    [value::same(&number, other), value::same(other, &number)],
                    [is_same; 2],
                    "{number} and {other}"
                );
            }
        }
    }
}

#[test]
fn row_steps_read_back_and_one_that_is_damaged_costs_no_other() {
    let id = Id::from;
    let steps = vec![
        RowEdit::Add(id("a/b")),
        RowEdit::Move(id("a/b"), Some(id("%2F"))),
        RowEdit::Move(id(""), None),
        RowEdit::Order(vec![id("2"), id("1")]),
        RowEdit::Remove(id("1")),
    ];
    assert_eq!(RowEdit::read_all(&serde_json::to_string(&steps).unwrap()), steps);
    assert_eq!(
        RowEdit::read_all(r#"[{"add": 1}, {"move": 5}, 7, {}, {"add": "x"}]"#),
        [RowEdit::Add(id("x"))]
    );
    assert_eq!(RowEdit::read_all("{"), []);
}
