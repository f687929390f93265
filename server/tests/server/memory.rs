//! The worst case of each route that can read or take much, against the real binary under a cap on its memory.

use crate::support::*;
use formwork_server::{Role, Table};
use serde_json::{Value, json};
use std::process::Command;

const CAP_MB: usize = 450;
/// Of one megabyte each, so that they do not fit under the cap together.
const VALUES: usize = 480;

fn capped(database: &Database) -> Running {
    let line = format!("ulimit -d {} && exec \"$0\" serve --open-registration", CAP_MB << 10);
    Running::start_with(Command::new("sh").args(["-c", &line, BINARY]), &database.url)
}

/// Runs a statement for each `n` from 1 to `count`, in which `large` is a JSON text of a megabyte.
async fn stuff(database: &Database, table: &str, values: &str, count: usize) {
    let large = if database.is_postgres() { "repeat('x', 1000000)" } else { "printf('%.*c', 1000000, 'x')" };
    let each =
        format!("WITH RECURSIVE each(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM each WHERE n < {count})");
    let values = values.replace("large", &format!("'\"' || {large} || '\"'"));
    database.run(&format!("{each} INSERT INTO {table} SELECT {values} FROM each")).await;
}

/// The status and the megabytes of an answer, which is not kept.
async fn sized(request: reqwest::RequestBuilder) -> (u16, usize) {
    let mut response = request.send().await.expect("the server lives");
    let mut bytes = 0;
    while let Some(piece) = response.chunk().await.unwrap() {
        bytes += piece.len();
    }
    (response.status().as_u16(), bytes / 1_000_000)
}

fn kinds(refusals: &[Value], kind: &str) -> usize {
    refusals.iter().filter(|it| it["kind"] == kind).count()
}

on_both! {
    async fn stale_edits_of_a_large_value_get_a_bounded_answer_and_a_bounded_history(database) {
        let running = capped(&database);
        let ada = running.person("ada").await;
        ada.publish("t").await;
        let large = "x".repeat(1_000_000);
        ada.save("t", json!([edit("0", "c0", "Oslo", &*large)])).await;
        let stale: Value = (0..2_500).map(|n| edit("0", "c0", "", n)).collect();
        for is_retry in [false, true] {
            let refused = ada.push("t", "c", 1, stale.clone()).await.ok()["outcomes"][0]["refused"].take();
            let refusals: Vec<Value> = refused.as_array().unwrap().iter().map(|it| it["refusal"].clone()).collect();
            assert_eq!(kinds(&refusals, "conflict"), 2_500);
            assert_eq!(refusals.iter().filter(|it| it["theirs"] == large).count(), if is_retry { 0 } else { 16 });
        }
        assert_eq!(sized(ada.request("GET", "/api/collections/t/revisions")).await, (200, 16));

        let bob = running.person("bob").await;
        ada.share("t", &bob, Some(Role::Contributor)).await.ok();
        bob.save("t", stale).await;
        assert!(matches!(sized(ada.request("GET", "/api/collections/t/revisions?proposals=true")).await, (200, 1..25)));
        assert_eq!(ada.ask("POST", "collections/t/revisions/3", json!({"decision": "approve"})).await.status, 409);
    }

    async fn no_route_holds_a_table_of_large_values_at_once(database) {
        let running = capped(&database);
        let ada = running.person("ada").await;
        ada.publish_table("t", &Table::from_rows(["Text"], vec![[""]; VALUES + 1])).await;
        stuff(&database, "fields", "'t', CAST(n AS TEXT), 'c0', large, n", VALUES).await;
        stuff(&database, "revisions", "'t', n, n, 'ada', 'save', 0", VALUES).await;
        // As the first release could leave them.
        stuff(&database, "changes", "'t', 1, n, CAST(n AS TEXT), 'c0', large, '1', 'applied'", VALUES).await;
        database.run(&format!("UPDATE collections SET version = {VALUES}, stamp = {VALUES}")).await;
        let get = async |route: &str| sized(ada.request("GET", &format!("/api/{route}"))).await;

        assert_eq!(get("collections/t/changes").await, (200, 9));
        assert_eq!(get("collections/t/revisions?before=2").await, (200, 20));
        assert_eq!(get("collections/t/revisions?record=7").await, (200, 1));
        assert_eq!(get("collections/t/snapshot/part?version=9&stamp=9").await, (503, 0));
        assert_eq!(get("tables/t/csv").await, (200, VALUES));
        let search = ada.request("PUT", "/api/tables/t/cell?column=Text&where=Text&is=");
        assert_eq!(sized(search.body("found")).await, (200, 0));
        assert_eq!(ada.ask("POST", "collections/t/revisions/1", json!({"decision": "revert"})).await.status, 413);

        let each = |edit: &dyn Fn(&str) -> Value| (1..=VALUES).map(|row| edit(&row.to_string())).collect::<Value>();
        let overwrite = |row: &str| json!({"record": row, "field": "c0", "value": "", "overwrites": true});
        let refusals = ada.save("t", each(&|row| edit(row, "fw:live", json!({}), false))).await;
        assert_eq!((refusals.len(), kinds(&refusals, "conflict") > 100), (VALUES, true));
        let refusals = ada.save("t", each(&overwrite)).await;
        assert_eq!(kinds(&refusals, "invalid"), VALUES - 34, "all that is past 32 MB comes back");
        assert!(refusals[0]["message"].as_str().unwrap().ends_with("Save fewer changes at once."));

        ada.ask("DELETE", "collections/t", Value::Null).await.ok();
        assert_eq!(database.count("SELECT COUNT(*) FROM fields").await, 0);
    }
}

#[tokio::test]
async fn a_body_that_would_swell_in_memory_is_refused_and_those_at_the_limit_take_turns() {
    let database = Database::sqlite();
    let running = capped(&database);
    let ada = running.person("ada").await;
    ada.publish_plain("t").await;
    let send = |route: &str, method: &str, body: String| {
        let request =
            ada.request(method, &format!("/api/{route}")).header("content-type", "application/json");
        async { Answer::of(request.body(body).send().await.unwrap()).await }
    };
    let list = |item: &str, count: usize| format!("[{}]", vec![item; count].join(","));
    let push = |value: String| {
        let edit = format!(r#"{{"record":"fw:about","field":"f","value":{value}}}"#);
        let body = format!(
            r#"{{"format":1,"client":"{}","mutations":[{{"number":1,"edits":[{edit}]}}]}}"#,
            fastrand::u64(..)
        );
        send("collections/t/changes", "POST", body)
    };
    for value in [list(r#"{"a":0}"#, 1_000_000), list("0", 5_000_000), list("[0]", 2_000_000)] {
        assert_eq!(push(value).await.status, 413);
    }
    let manifest = format!(
        r#"{{"format":1,"name":"","chunks":[],"fields":{}}}"#,
        list(r#"{"id":"","title":""}"#, 500_000)
    );
    assert_eq!(send("collections/u", "PUT", manifest).await.status, 413);

    let at_the_limit = (0..8).map(|_| push(list(r#"{"a":0}"#, 180_000)));
    for answer in futures::future::join_all(at_the_limit).await {
        assert!(
            answer.ok()["outcomes"][0]["refused"][0]["refusal"]["message"]
                .as_str()
                .unwrap()
                .contains("80,000 objects")
        );
    }
    assert_eq!(push(list(r#"{"a":0}"#, 80_000)).await.ok()["outcomes"][0]["refused"], json!([]));
    assert_eq!(sized(ada.request("GET", "/api/collections/t/changes")).await.0, 200);
}

#[tokio::test]
async fn a_members_rules_can_neither_swell_in_memory_nor_ask_questions_without_end() {
    let database = Database::sqlite();
    let running = capped(&database);
    let ada = running.person("ada").await;
    ada.publish_plain("t").await;
    let set_rules = async |path: &str, rule: Value, count: usize| {
        let rules = json!({"fields": vec![json!({"path": path, "rules": [rule]}); count]});
        let edit = json!({"record": "fw:about", "field": "rules", "value": rules, "overwrites": true});
        assert_eq!(ada.save("t", json!([edit])).await, [""; 0]);
    };
    let add = async |value: Value| {
        let refusals = ada
            .save("t", json!([edit("r", "fw:live", Value::Null, true), edit("r", "f", Value::Null, value)]))
            .await;
        refusals[1]["message"].as_str().unwrap().to_owned()
    };
    set_rules("f", json!({"rule": "pattern", "of": "(a{400}){400}"}), 500).await;
    assert!(add(json!("a")).await.starts_with("The form's pattern is wrong"));
    set_rules("f", json!({"rule": "pattern", "of": "(a)".repeat(10_000)}), 1).await;
    assert!(add(json!("a")).await.starts_with("The form's pattern is wrong"));
    set_rules("f", json!({"rule": "pattern", "of": "(?:(?:.*){50}){100}b"}), 1).await;
    assert_eq!(add(json!("a")).await, "This is not in the expected format.");
    assert!(add(json!("a".repeat(1_000_000))).await.starts_with("The rules take too long"));
    let questions = vec![json!({"filled": "f"}); 20];
    let endless =
        json!({"fields": [{"path": "f", "when": {"all": questions}, "rules": [{"rule": "required"}]}]});
    ada.save("t", json!([{"record": "fw:about", "field": "rules", "value": endless, "overwrites": true}]))
        .await;
    assert!(add(json!("a")).await.starts_with("The rules take too long"));
    set_rules("f/*/x", json!({"rule": "required"}), 3_000).await;
    assert!(
        add((0..20_000).map(|id| json!({"id": id})).collect())
            .await
            .contains("more stored data than one save may")
    );
}

#[tokio::test]
async fn an_account_cannot_gain_more_tables_than_one_listing_holds() {
    let database = Database::sqlite();
    let running = capped(&database);
    let ada = running.person("ada").await;
    let bob = running.person("bob").await;
    let manifest = json!({"name": "n".repeat(2_000_000), "fields": [], "chunks": []});
    let mut statuses = Vec::new();
    for number in 0..9 {
        statuses.push(ada.ask("PUT", &format!("collections/t{number}"), manifest.clone()).await.status);
    }
    assert_eq!(statuses, [204, 204, 204, 204, 204, 204, 204, 204, 413]);
    bob.ask("PUT", "collections/more", manifest).await.ok();
    assert_eq!(bob.share("more", &ada, Some(Role::Viewer)).await.status, 413);
    assert_eq!(sized(ada.request("GET", "/api/collections")).await, (200, 16));
}
