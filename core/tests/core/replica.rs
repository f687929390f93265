use formwork_core::sync::{Home, Record, Replica, Returned, Trouble, protocol::*};
use serde_json::{Value, json};

fn mark(version: u64) -> Mark {
    Mark { version, stamp: version }
}

fn listing(epoch: &str) -> Listing {
    let published =
        Published { id: "t".into(), manifest: Manifest::default(), mark: mark(0), role: Role::Editor };
    Listing { epoch: epoch.into(), collections: vec![published], ended: Vec::new() }
}

fn shared() -> Replica {
    let mut replica = Replica::default();
    replica.apply(replica.listed(&listing("one")));
    replica
}

fn edit(was: &str, value: impl Into<Value>) -> Edit {
    Edit::new("r", "f", was.into(), value.into())
}

fn save(replica: &mut Replica, client: &str, number: u64, now: u64, edit: Edit) {
    replica.apply(replica.enqueue(client, &mut (number - 1), now, "t", vec![edit]).unwrap());
}

fn pull(replica: &mut Replica, version: u64, value: &str) {
    let changes = vec![Changed { record: "r".into(), field: "f".into(), value: value.into(), version }];
    replica.apply(replica.pulled("t", Pulled { mark: mark(version), more: false, proposals: 0, changes }));
}

/// Answers the next push, and gives its client.
fn answer(replica: &mut Replica, version: u64, refusal: Option<Refusal>) -> String {
    let push = replica.next_push("t", usize::MAX).unwrap();
    let refused: Vec<_> = refusal.map(|refusal| Refused { place: 0, refusal }).into_iter().collect();
    let outcome = |it: &Mutation| Outcome {
        number: it.number,
        mark: mark(version),
        is_proposed: false,
        refused: refused.clone(),
    };
    replica.apply(replica.pushed(
        "t",
        &push,
        &Pushed { outcomes: push.mutations.iter().map(outcome).collect() },
    ));
    push.client
}

fn shown(replica: &Replica) -> Option<&str> {
    replica.value("t", "r", "f")?.as_str()
}

fn returned(replica: &Replica) -> Vec<&str> {
    replica.returned().map(|it| it.edit.value.as_str().unwrap()).collect()
}

#[test]
fn an_edit_made_while_the_first_pull_is_running_is_not_overwritten_by_it() {
    let mut replica = shared();
    save(&mut replica, "a", 1, 0, edit("", "mine"));
    pull(&mut replica, 1, "old");
    assert_eq!(shown(&replica), Some("mine"));
    answer(&mut replica, 3, None);
    pull(&mut replica, 2, "older than mine");
    assert_eq!((shown(&replica), replica.collections()["t"].seen), (Some("mine"), Some(mark(3))));
}

#[test]
fn a_late_answer_does_not_overwrite_a_newer_change() {
    let mut replica = shared();
    save(&mut replica, "a", 1, 0, edit("", "mine"));
    pull(&mut replica, 2, "newer");
    answer(&mut replica, 1, None);
    assert_eq!((shown(&replica), replica.has_own_data()), (Some("newer"), false));
}

#[test]
fn dead_clients_are_sent_first_under_their_own_names_even_if_the_clock_went_back() {
    let mut replica = shared();
    save(&mut replica, "z", 1, 900, edit("", "first"));
    save(&mut replica, "a", 1, 100, edit("first", "second"));
    assert_eq!([answer(&mut replica, 1, None), answer(&mut replica, 2, None)], ["z", "a"]);
    assert_eq!(shown(&replica), Some("second"));
}

#[test]
fn refused_text_comes_back_unless_its_author_wrote_over_it() {
    let mut replica = shared();
    for (number, (was, value)) in (1..).zip([("", "typo"), ("typo", "mended"), ("", "another tab's")]) {
        save(&mut replica, "a", number, 0, edit(was, value));
    }
    answer(&mut replica, 1, Some(Refusal::Deleted));
    assert_eq!(
        (returned(&replica), shown(&replica), replica.next_push("t", usize::MAX)),
        (vec!["mended", "another tab's"], None, None)
    );
}

#[test]
fn an_ended_membership_drops_the_copy_but_hands_unsent_text_back() {
    let mut replica = shared();
    pull(&mut replica, 1, "theirs");
    save(&mut replica, "a", 1, 0, edit("theirs", "unsent"));
    replica.apply(replica.listed(&Listing {
        collections: Vec::new(),
        ended: vec!["t".into()],
        ..listing("one")
    }));
    assert_eq!((replica.collections().len(), shown(&replica), returned(&replica)), (0, None, vec!["unsent"]));
}

#[test]
fn a_new_database_detaches_the_collection_whose_data_stays_and_can_be_sent_anew() {
    let mut replica = shared();
    pull(&mut replica, 1, "kept");
    replica.apply(replica.listed(&listing("two")));
    let known = replica.collections()["t"].clone();
    assert_eq!(
        (&known.trouble, shown(&replica), replica.behind(&listing("two")).len()),
        (&Some(Trouble::Detached), Some("kept"), 0)
    );
    let (batch, edits) = replica.anew(&known, Vec::new());
    replica.apply(batch);
    assert_eq!(
        (&replica.collections()["t"].home, edits),
        (&Home::Local, vec![Edit::new("r", "f", Value::Null, "kept".into())])
    );
}

#[test]
fn a_large_save_is_split_between_records_and_what_no_request_could_carry_is_refused() {
    let enqueue = |edits| Replica::default().enqueue("a", &mut 0, 0, "t", edits);
    let edits =
        (0..2_100).map(|n| Edit::overwriting(&(n / 700).to_string(), &n.to_string(), n.into())).collect();
    let size = |record| if let Record::Queued(queued) = record { queued.mutation.edits.len() } else { 0 };
    assert_eq!(enqueue(edits).unwrap().put.into_iter().map(size).collect::<Vec<_>>(), [700, 700, 700]);
    let nested = |depth| (0..depth).fold(json!(1), |value, _| json!([value]));
    assert!(enqueue(vec![edit("", nested(59))]).is_some());
    for edit in
        [edit("", "x".repeat(MAX_EDIT_BYTES)), edit("", nested(60)), Edit::overwriting("a\0", "f", 1.into())]
    {
        assert_eq!(enqueue(vec![edit]), None);
    }
}

#[test]
fn record_format_1_is_read_and_a_later_one_is_refused() {
    let text = r#"[1,{"queued":{"order":5,"client":"a","collection":"t","mutation":{"number":1,"edits":[{"record":"r","field":"f","was":"","value":"x"}]}}}]"#;
    let mut replica = shared();
    replica.apply([Record::decode(text).unwrap()].into_iter().collect());
    assert_eq!(shown(&replica), Some("x"));
    assert!(Record::decode(&text.replacen('1', "2", 1)).is_err());
}

#[test]
fn a_records_returned_edits_are_not_those_of_a_record_with_a_like_key() {
    let mut replica = shared();
    let records = ["1", "1/", "1/a", "10", "1 ", "0"];
    let back = |(record, field)| {
        let edit = Edit::new(record, field, Value::Null, field.into());
        Record::Returned(Returned { order: (1, 0), collection: "t".into(), edit, refusal: Refusal::Deleted })
    };
    replica.apply(records.into_iter().flat_map(|record| [(record, "a"), (record, "b")]).map(back).collect());
    for record in records {
        let found: Vec<_> =
            replica.returned_of("t", record).map(|it| (&*it.edit.record, &*it.edit.field)).collect();
        assert_eq!(found, [(record, "a"), (record, "b")]);
    }
}

fn cells(count: usize) -> Vec<Edit> {
    (0..count).map(|row| Edit::new(&row.to_string(), "f", "".into(), "new".into())).collect()
}

fn mutation_sizes(replica: &Replica, most_bytes: usize) -> Vec<usize> {
    replica.next_push("t", most_bytes).unwrap().mutations.iter().map(|it| it.edits.len()).collect()
}

#[test]
fn a_large_save_is_many_small_mutations_and_a_push_holds_what_fits_but_at_least_one() {
    let mut replica = shared();
    replica.apply(replica.enqueue("a", &mut 0, 0, "t", cells(1_000)).unwrap());
    replica.apply(replica.enqueue("a", &mut 1, 0, "t", cells(1_100)).unwrap());
    assert_eq!(mutation_sizes(&replica, usize::MAX), [1_000, 200, 200, 200, 200, 200, 100]);
    assert_eq!(mutation_sizes(&replica, 70_000), [1_000, 200]);
    assert_eq!(mutation_sizes(&replica, 1), [1_000]);
    assert_eq!(replica.unsent_edits(), 2_100);
}

#[test]
fn a_contributors_large_save_stays_few_proposals() {
    let mut replica = Replica::default();
    let mut listing = listing("one");
    listing.collections[0].role = Role::Contributor;
    replica.apply(replica.listed(&listing));
    replica.apply(replica.enqueue("a", &mut 0, 0, "t", cells(1_100)).unwrap());
    assert_eq!(mutation_sizes(&replica, usize::MAX), [1_000, 100]);
}

fn begun_at_a_snapshot() -> Replica {
    let mut replica = Replica::default();
    let listing = listing("one");
    let snapshot = Pulled { mark: mark(7), more: false, proposals: 0, changes: Vec::new() };
    replica.apply(replica.begun_at(&listing, &listing.collections[0], snapshot));
    replica
}

#[test]
fn a_copy_that_began_at_a_snapshot_stays_one_and_says_so_in_its_deletions() {
    let mut replica = begun_at_a_snapshot();
    replica.apply(replica.listed(&listing("one")));
    pull(&mut replica, 8, "later");
    assert_eq!((replica.snapshot("t"), &replica.collections()["t"].trouble), (Some(mark(7)), &None));
    assert_eq!(replica.deletion("t", "r").was, json!({"f": "later", "fw:seen": 7}));
}

#[test]
fn keeping_mine_in_a_snapshots_row_answers_their_value_and_brings_back_only_a_deleted_row() {
    let settled = |refusal: Refusal| {
        let mut replica = begun_at_a_snapshot();
        save(&mut replica, "a", 1, 0, edit("stale", "mine"));
        answer(&mut replica, 8, Some(refusal));
        let returned = replica.returned().next().unwrap();
        replica.settlement(returned, "mine".into()).0
    };
    assert_eq!(settled(Refusal::Conflict { theirs: "folded".into() }), [edit("folded", "mine")]);
    assert_eq!(settled(Refusal::Deleted), [Edit::overwriting("r", LIVE, true.into()), edit("stale", "mine")]);
}

fn photo(id: &str, url: &str) -> Value {
    json!({ "fw:file": id, "name": format!("{id}.jpg"), "size": 1, "type": "image/jpeg", "url": url })
}

/// A text, then a photo, then a second photo.
fn with_queued_photos() -> Replica {
    let mut replica = shared();
    let one = json!([photo("a", "fw:queued")]);
    let two = json!([photo("a", "fw:queued"), photo("b", "fw:queued")]);
    save(&mut replica, "tab", 1, 1, Edit::new("r", "note", Value::Null, "fw:queued".into()));
    save(&mut replica, "tab", 2, 2, Edit::new("r", "f", json!([]), one.clone()));
    save(&mut replica, "tab", 3, 3, Edit::new("r", "f", one, two));
    replica
}

fn sendable(replica: &Replica) -> Vec<Edit> {
    let mutations = replica.next_push("t", usize::MAX).map(|push| push.mutations).unwrap_or_default();
    mutations.into_iter().flat_map(|mutation| mutation.edits).collect()
}

#[test]
fn an_edit_waits_for_its_files_and_is_then_sent_with_their_addresses() {
    let mut replica = with_queued_photos();
    assert_eq!(sendable(&replica).len(), 1);
    answer(&mut replica, 1, None);
    replica.apply(replica.file_arrived("b", "/files/2"));
    assert_eq!(sendable(&replica), []);
    assert!(replica.needs_file("a") && !replica.needs_file("b"));

    replica.apply(replica.file_arrived("a", "/files/1"));
    let one = json!([photo("a", "/files/1")]);
    let two = json!([photo("a", "/files/1"), photo("b", "/files/2")]);
    assert_eq!(replica.value("t", "r", "f"), Some(&two));
    assert_eq!(
        sendable(&replica),
        [Edit::new("r", "f", json!([]), one.clone()), Edit::new("r", "f", one, two)]
    );
}

#[test]
fn a_refused_file_comes_back_and_holds_up_neither_the_other_files_nor_the_outbox() {
    let mut replica = with_queued_photos();
    replica.apply(replica.file_refused("a", "Too large."));
    replica.apply(replica.file_arrived("b", "/files/2"));
    assert_eq!(sendable(&replica).len(), 3);
    assert_eq!(replica.value("t", "r", "f"), Some(&json!([photo("b", "/files/2")])));
    assert!(replica.needs_file("a") && replica.queued_files().is_empty());

    let returned: Vec<&Returned> = replica.returned().collect();
    assert_eq!(returned.len(), 1);
    assert_eq!(returned[0].edit.value, json!([photo("a", "fw:queued"), photo("b", "/files/2")]));
    assert_eq!(returned[0].refusal, Refusal::Invalid { message: "Too large.".into() });
}

#[test]
fn two_refused_files_of_one_edit_both_stay_for_another_try() {
    let mut replica = with_queued_photos();
    replica.apply(replica.file_refused("a", "No."));
    replica.apply(replica.file_refused("b", "No."));
    assert_eq!(replica.value("t", "r", "f"), Some(&json!([])));
    assert!(replica.needs_file("a") && replica.needs_file("b"));
}

#[test]
fn a_refused_file_stays_when_the_server_refuses_the_rest_of_its_edit_too() {
    let mut replica = shared();
    save(&mut replica, "tab", 1, 1, edit("", json!([photo("a", "fw:queued")])));
    replica.apply(replica.file_refused("a", "No."));
    answer(&mut replica, 1, Some(Refusal::Deleted));
    assert!(replica.needs_file("a"));
}

#[test]
fn a_refused_file_does_not_erase_the_one_that_it_was_to_replace() {
    let mut replica = shared();
    let old = photo("old", "/files/1");
    save(&mut replica, "tab", 1, 1, Edit::new("r", "f", old.clone(), photo("new", "fw:queued")));
    replica.apply(replica.file_refused("new", "No."));
    assert_eq!(replica.value("t", "r", "f"), Some(&old));
    assert!(replica.needs_file("new"));
}
