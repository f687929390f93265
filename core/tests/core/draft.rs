use formwork_core::{
    path::Path,
    state::{
        Entry, Keep,
        draft::{self, Draft, Header, JournalPage, Unreadable},
    },
};

const DAY: u64 = 24 * 60 * 60 * 1000;

fn page(number: u64, id: &str, json: &str, keep: Keep) -> JournalPage {
    JournalPage::new(
        number,
        0,
        &[(Path::root().child(id).child("field"), Some(Entry { json: json.into(), keep }))],
    )
}

fn values(draft: &Draft) -> Vec<&str> {
    draft.values.values().map(|entry| &*entry.json).collect()
}

#[test]
fn a_journal_page_that_outlived_its_fold_does_not_bring_an_old_value_back() {
    let header = draft::encode(&Header { folded: 2, ..Header::default() });
    let mut draft = Draft::read(&header, [("/a/field".into(), "v2".into())]).unwrap();
    draft
        .replay(vec![
            page(4, "b", "4", Keep::View),
            page(1, "a", "1", Keep::View),
            page(3, "b", "3", Keep::View),
        ])
        .unwrap();
    assert_eq!(values(&draft), ["2", "4"]);
}

#[test]
fn a_secret_is_in_no_journal_page_and_no_debug_output() {
    assert!(!draft::encode(&page(1, "a", "\"hunter2\"", Keep::Secret)).contains("hunter2"));
    assert_eq!(format!("{:?}", Entry { json: "\"hunter2\"".into(), keep: Keep::Secret }), "(secret)");
}

#[test]
fn input_expires_thirty_days_after_the_person_was_told_of_it_and_never_before() {
    let mut draft = Draft::default();
    draft
        .replay(vec![
            page(1, "seen", "1", Keep::View),
            page(2, "unseen", "2", Keep::View),
            page(3, "tab", "3", Keep::Control),
        ])
        .unwrap();
    draft.expire(400 * DAY);
    assert_eq!(values(&draft), ["1", "2"]);

    let seen = Path::root().child("seen");
    assert_eq!(draft.tell(&seen, 400 * DAY), 430 * DAY);
    assert_eq!(draft.tell(&seen, 410 * DAY), 430 * DAY);
    draft.expire(430 * DAY - 1);
    assert_eq!(values(&draft), ["1", "2"]);
    draft.expire(430 * DAY);
    assert_eq!(values(&draft), ["2"]);
}

#[test]
fn format_1_is_read_and_a_later_one_is_refused() {
    let header = r#"{"format":1,"body":{"folded":1,"touched":5,"told":{"/a":6}}}"#;
    let journal = r#"{"format":1,"body":{"number":2,"time":7,"writes":[["/a/x",null],["/a/y","c[1]"]]}}"#;
    let mut draft =
        Draft::read(header, [("/a/x".into(), "v1".into()), ("/a/z".into(), "v\"z\"".into())]).unwrap();
    draft.replay(vec![JournalPage::decode(journal).unwrap()]).unwrap();
    assert_eq!(values(&draft), ["[1]", "\"z\""]);
    assert_eq!(Draft::read(&header.replace("\"format\":1", "\"format\":2"), []), Err(Unreadable));
}

#[test]
fn records_read_back_and_a_damaged_one_is_refused_whole() {
    let header = Header { folded: 3, touched: 1_800_000_000_000, told: vec![(Path::root().child("a/b"), 9)] };
    assert_eq!(Draft::read(&draft::encode(&header), []).unwrap().header, header);
    let journal = page(4, "%/", "\"x\"", Keep::Control);
    assert_eq!(JournalPage::decode(&draft::encode(&journal)).unwrap(), journal);

    let record = |body: &str| format!(r#"{{"format":1,"body":{body}}}"#);
    for body in ["[]", "{", r#"{"folded":1,"told":{}}"#, r#"{"folded":1,"touched":1,"told":{"/a":"x"}}"#] {
        assert_eq!(Draft::read(&record(body), []), Err(Unreadable), "{body}");
    }
    for writes in ["null", r#"[["/a"]]"#, r#"[["/a","v1"],["/b",1]]"#, r#"[[1,"v1"]]"#] {
        let text = record(&format!(r#"{{"number":1,"time":1,"writes":{writes}}}"#));
        assert_eq!(JournalPage::decode(&text), Err(Unreadable), "{writes}");
    }
}
