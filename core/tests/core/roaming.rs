use formwork_core::{
    path::Path,
    state::{Entry, Keep, Store},
    sync::{Replica, protocol::Edit, roaming},
};

fn at(id: &str) -> Path {
    Path::root().child("form").child(id)
}

fn entry(json: &str, keep: Keep) -> Option<Entry> {
    Some(Entry { json: json.into(), keep })
}

fn save(replica: &mut Replica, edits: Vec<Edit>) -> usize {
    let count = edits.len();
    replica.apply(replica.enqueue("c", &mut 0, 0, "d", edits).unwrap());
    count
}

#[test]
fn another_device_is_offered_the_input_but_no_secret_and_one_change_sends_one_field() {
    let scope = Path::root().child("form");
    let mut store = Store::default();
    let mut replica = Replica::default();
    let long = "a long id ".repeat(40);
    store.apply(vec![(at(&long), entry("1", Keep::View)), (at("fw:step"), entry("2", Keep::Control))]);
    store.apply(vec![
        (at("pin"), entry("3", Keep::Secret)),
        (at("scroll"), entry("4", Keep::Control)),
        (at("off"), entry("5", Keep::Memory)),
    ]);
    let send = |replica: &mut Replica, store: &Store| {
        let edits = roaming::edits(replica, "d", "phone", &scope, store, 7);
        save(replica, edits)
    };
    send(&mut replica, &store);
    let mut offered = roaming::of_others(&replica, "d", "laptop", &scope).remove(0).values;
    offered.sort_by(|a, b| a.0.cmp(&b.0));
    assert_eq!(
        offered,
        [(at(&long), entry("1", Keep::View).unwrap()), (at("fw:step"), entry("2", Keep::Control).unwrap())]
    );
    assert_eq!(
        [
            roaming::of_others(&replica, "d", "phone", &scope),
            roaming::of_others(&replica, "d", "laptop", &at("other"))
        ],
        [[], []]
    );

    store.apply(vec![(at(&long), entry("6", Keep::View))]);
    assert_eq!(
        [send(&mut replica, &store), send(&mut replica, &store)],
        [2, 0],
        "the field and the time, and then nothing"
    );
    store.apply(vec![(at(&long), None)]);
    send(&mut replica, &store);
    assert_eq!(roaming::of_others(&replica, "d", "laptop", &scope), []);
}
