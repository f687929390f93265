use formwork_core::sync::{
    Home, Known, Record, Replica, TooLarge,
    protocol::{
        Changed, Edit, Listing, MAX_EDIT_BYTES, Manifest, Outcome, Published, Pulled, Pushed, Refusal,
    },
};
use serde_json::Value;

fn listing(epoch: &str, version: u64) -> Listing {
    let manifest = Manifest { name: "Towns".into(), fields: vec![], chunks: vec![] };
    Listing { epoch: epoch.into(), collections: vec![Published { id: "t".into(), manifest, version }] }
}

fn shared() -> Replica {
    let mut replica = Replica::default();
    replica.apply(replica.listed(&listing("one", 0)));
    replica
}

fn edit(value: &str) -> Edit {
    Edit { record: "r".into(), field: "f".into(), was: "".into(), value: value.into() }
}

fn save(replica: &mut Replica, client: &str, number: u64, now: u64, value: &str) {
    replica.apply(replica.enqueue(client, &mut (number - 1), now, "t", vec![edit(value)]).unwrap());
}

fn pull(replica: &mut Replica, version: u64, value: &str) {
    let changes = vec![Changed { record: "r".into(), field: "f".into(), value: value.into(), version }];
    replica.apply(replica.pulled("t", Pulled { epoch: "one".into(), version, more: false, changes }));
}

fn answer(replica: &mut Replica, version: u64, refusal: Option<Refusal>) -> String {
    let push = replica.next_push("one").unwrap();
    let outcome = Outcome {
        number: push.mutations[0].number,
        version,
        refused: refusal.map(|it| (0, it)).into_iter().collect(),
    };
    replica.apply(replica.pushed(&push, &Pushed { outcomes: vec![outcome] }));
    push.client
}

fn shown(replica: &Replica) -> Option<&str> {
    replica.value("t", "r", "f").and_then(Value::as_str)
}

#[test]
fn a_pull_does_not_overwrite_an_edit_that_is_on_its_way() {
    let mut replica = shared();
    save(&mut replica, "a", 1, 0, "mine");
    pull(&mut replica, 1, "older");
    assert_eq!(shown(&replica), Some("mine"));
    answer(&mut replica, 2, None);
    pull(&mut replica, 1, "older");
    assert_eq!((shown(&replica), replica.has_unsent()), (Some("mine"), false));
}

#[test]
fn a_late_answer_does_not_overwrite_a_newer_change() {
    let mut replica = shared();
    save(&mut replica, "a", 1, 0, "mine");
    pull(&mut replica, 2, "newer");
    answer(&mut replica, 1, None);
    assert_eq!(shown(&replica), Some("newer"));
}

#[test]
fn dead_clients_are_sent_first_under_their_own_names_even_if_the_clock_went_back() {
    let mut replica = shared();
    save(&mut replica, "z", 1, 500, "first");
    save(&mut replica, "a", 1, 100, "second");
    assert_eq!(shown(&replica), Some("second"));
    assert_eq!([answer(&mut replica, 1, None), answer(&mut replica, 2, None)], ["z", "a"]);
}

#[test]
fn a_refused_edit_comes_back_and_blocks_nothing() {
    let mut replica = shared();
    save(&mut replica, "a", 1, 0, "refused");
    save(&mut replica, "a", 2, 0, "behind it");
    answer(&mut replica, 1, Some(Refusal::Conflict { theirs: "theirs".into() }));
    assert_eq!(replica.returned().map(|it| &it.edit).collect::<Vec<_>>(), [&edit("refused")]);
    assert_eq!(replica.next_push("one").unwrap().mutations[0].edits, [edit("behind it")]);
}

#[test]
fn a_new_or_rolled_back_database_detaches_the_collection_and_its_data_stays() {
    for other in [listing("two", 9), listing("one", 2), Listing { epoch: "one".into(), collections: vec![] }]
    {
        let mut replica = shared();
        pull(&mut replica, 3, "pulled");
        save(&mut replica, "a", 1, 0, "unsent");
        replica.apply(replica.listed(&other));
        assert!(replica.collections()["t"].detached);
        assert_eq!((shown(&replica), replica.next_push(&other.epoch)), (Some("unsent"), None));
    }
}

#[test]
fn a_large_save_is_split_and_a_value_that_no_request_could_carry_is_refused() {
    let mut replica = shared();
    replica.apply(replica.enqueue("a", &mut 0, 0, "t", vec![edit("x"); 2_500]).unwrap());
    let sizes: Vec<_> =
        replica.next_push("one").unwrap().mutations.iter().map(|it| (it.number, it.edits.len())).collect();
    assert_eq!(sizes, [(1, 1_000), (2, 1_000), (3, 500)]);
    assert_eq!(replica.enqueue("a", &mut 3, 0, "t", vec![edit(&"x".repeat(MAX_EDIT_BYTES))]), Err(TooLarge));
}

#[test]
fn record_format_1_is_read_and_a_later_one_is_refused() {
    let stored = [
        r#"[1,{"collection":{"id":"t","manifest":{"name":"T","fields":[{"id":"f","title":"F"}],"chunks":[2]},"home":{"shared":"one"},"pulled":1,"detached":false}}]"#,
        r#"[1,{"field":["t",{"record":"r","field":"f","value":"pulled","version":1}]}]"#,
        r#"[1,{"queued":{"order":5,"client":"a","mutation":{"number":1,"collection":"t","edits":[{"record":"r","field":"f","was":"","value":"queued"}]}}}]"#,
        r#"[1,{"returned":{"collection":"t","edit":{"record":"r","field":"f","was":"","value":"back"},"refusal":{"kind":"conflict","theirs":"x"}}}]"#,
    ];
    let records = stored.map(|text| Record::decode(text).unwrap());
    assert_eq!(records.each_ref().map(Record::encode), stored);
    assert_eq!(
        records.each_ref().map(Record::key),
        ["/collection/t", "/field/t/r/f", "/outbox/00000000000000000005/a", "/returned/t/r/f"]
    );
    assert!(
        matches!(&records[0], Record::Collection(Known { home: Home::Shared(epoch), .. }) if epoch == "one")
    );
    assert!(Record::decode(&stored[1].replacen('1', "2", 1)).is_err());
}
