use crate::support::*;
use formwork_server::Role;
use serde_json::{Value, json};

async fn pair(database: &Database, role: Role) -> (Person, Person) {
    let host = database.serve().await;
    let ada = host.person("ada").await;
    let bob = host.person("bob").await;
    ada.publish("t").await;
    ada.share("t", &bob, Some(role)).await.ok();
    (ada, bob)
}

/// Each revision as its author, its kind and its changes.
async fn story(person: &Person, query: &str) -> Vec<String> {
    let change = |it: &Value| {
        format!(" {}{}{}", it["old"], if it["is_applied"] == true { ">" } else { "?" }, it["new"])
    };
    let line = |it: &Value| {
        format!(
            "{} {}{}",
            &it["author"].as_str().unwrap()[..3],
            it["kind"],
            it["changes"].as_array().unwrap().iter().map(change).collect::<String>()
        )
    };
    let history = person.get(&format!("collections/t/revisions?{query}")).await.ok();
    history["revisions"].as_array().unwrap().iter().map(|it| line(it).replace('"', "")).collect()
}

async fn decide(person: &Person, version: u64, decision: &str) -> u16 {
    person
        .ask("POST", &format!("collections/t/revisions/{version}"), json!({ "decision": decision }))
        .await
        .status
}

on_both! {
    async fn history_has_both_values_of_a_conflict_and_the_true_old_one_by_record_or_collection(database) {
        let (ada, bob) = pair(&database, Role::Editor).await;
        ada.save("t", json!([edit("0", "c0", "a lie", "Bergen"), edit("1", "c0", "Turin", "Rome")])).await;
        bob.save("t", json!([edit("0", "c0", "Oslo", "Bodø")])).await;
        assert_eq!(story(&bob, "").await, ["bob save Bergen?Bodø", "ada save Oslo>Bergen Turin>Rome", "ada creation"]);
        assert_eq!(story(&bob, "record=1").await, ["ada save Turin>Rome"]);
        assert_eq!(story(&bob, "before=1").await, ["ada creation"]);
        let time = bob.get("collections/t/revisions").await.ok()["revisions"][0]["time"].as_u64().unwrap();
        assert!((std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() - time / 1000) < 600);
    }

    async fn a_revert_is_a_new_revision_that_overwrites_no_later_change(database) {
        let (ada, bob) = pair(&database, Role::Editor).await;
        ada.save("t", json!([edit("0", "c0", "Oslo", "Bergen"), edit("new", "fw:live", Value::Null, true), edit("new", "c0", "", "Leeds")])).await;
        bob.save("t", json!([edit("new", "c0", "Leeds", "York")])).await;
        assert_eq!([decide(&ada, 1, "revert").await, decide(&ada, 2, "revert").await, decide(&ada, 1, "revert").await], [409, 204, 204]);
        assert_eq!([decide(&ada, 1, "revert").await, decide(&ada, 0, "revert").await, decide(&ada, 9, "revert").await], [204, 409, 404]);
        assert_eq!(story(&bob, "").await[..2], ["ada revert Bergen>Oslo true>false", "ada revert York>Leeds"]);
        assert_eq!(decide(&bob, 4, "revert").await, 204);
        assert_eq!(ada.overlay("t").await, json!({"0/c0": "Bergen", "new/fw:live": true, "new/c0": "Leeds"}));
        assert_eq!(decide(&bob, 5, "revert").await, 204, "what was brought back can be taken out again");
    }

    async fn a_proposal_is_approved_or_discarded_once_and_shows_what_it_would_replace(database) {
        let (ada, bob) = pair(&database, Role::Contributor).await;
        for (record, value) in [("0", "Bergen"), ("1", "Rome"), ("1", "Milan")] {
            bob.save("t", json!([edit(record, "c0", "a lie", value)])).await;
        }
        assert_eq!([decide(&ada, 1, "discard").await, decide(&ada, 1, "approve").await, decide(&ada, 2, "approve").await, decide(&ada, 2, "approve").await], [204, 409, 204, 204]);
        assert_eq!(story(&ada, "proposals=true").await, ["bob proposal Rome?Milan"]);
        assert_eq!(ada.get("collections/t/changes").await.ok()["proposals"], 1);
        assert_eq!([decide(&ada, 3, "approve").await, decide(&ada, 3, "overwrite").await], [409, 204]);
        assert_eq!((ada.overlay("t").await, &ada.get("collections/t/changes").await.ok()["proposals"]), (json!({"1/c0": "Milan"}), &json!(0)));
        assert_eq!(story(&bob, "record=0").await, ["bob discarded_proposal a lie?Bergen"]);
    }
}
