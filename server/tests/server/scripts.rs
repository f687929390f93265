//! API tokens, and the routes for scripts.

use crate::support::*;
use formwork_server::{Role, Table};
use serde_json::{Value, json};

async fn csv(script: &Person, path: &str) -> String {
    let response = script.request("GET", &format!("/api/tables/{path}")).send().await.unwrap();
    assert_eq!(response.headers()["content-type"], "text/csv; charset=utf-8");
    response.text().await.unwrap()
}

async fn set(script: &Person, query: &str, text: &str) -> Answer {
    let request = script.request("PUT", &format!("/api/tables/Towns/cell?{query}"));
    Answer::of(request.body(text.to_owned()).send().await.unwrap()).await
}

on_both! {
    async fn a_token_is_stored_as_a_hash_and_ends_with_its_stream_when_it_is_revoked(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let script = ada.script(true).await;
        let secret = script.headers["authorization"].to_str().unwrap().strip_prefix("Bearer fw_").unwrap();
        let listed = ada.get("tokens").await.ok();
        assert!(!database.dump().await.concat().contains(secret) && !listed.to_string().contains(secret));
        assert_eq!(ada.ask("POST", "tokens", json!({"name": " "})).await.body["field"], "name");

        let mut hints = script.listen().await;
        ada.ask("DELETE", &format!("tokens/{}", listed["tokens"][0]["id"].as_str().unwrap()), Value::Null).await.ok();
        assert_eq!(hints.next().await, None);
        assert_eq!(script.get("collections").await.says(), (401, "This token is unknown, or has been revoked."));
        assert_eq!(ada.with("authorization", "Bearer of-a-proxy").get("collections").await.status, 200);

        let script = ada.script(false).await;
        host.server.reset_password(&ada.email).await.unwrap();
        assert_eq!(script.get("collections").await.status, 401);
    }

    async fn a_script_gets_a_table_as_the_export_command_does(database) {
        let ada = database.serve().await.person("ada").await;
        ada.publish_table("t", &grid(5_000)).await;
        let made = |key: &str| [edit(key, "fw:live", Value::Null, true), edit(key, "c1", "", format!("={key}"))];
        ada.save("t", ["b", "B", "é", "a", "5000"].into_iter().flat_map(made).collect()).await;
        let edits = [edit("0", "fw:live", json!({}), false), edit("4999", "c0", "", 7), edit("b", "fw:live", json!({"c1": "=b"}), false)];
        ada.save("t", json!(edits)).await;
        let script = ada.script(true).await;
        let text = csv(&script, "Towns/csv").await;
        assert_eq!(text.trim_start_matches('\u{feff}'), database.command(&["export", "t"]).unwrap().trim_start_matches('\u{feff}'));
        assert_eq!(text.lines().count(), 1 + 4_999 + 4);
        assert!(csv(&script, "t/csv?keys=true").await.ends_with("\r\né,,'=é,,,,,,,,\r\n"));

        ada.publish("twin").await;
        assert_eq!(script.get("tables/Towns/csv").await.says(), (409, "Several tables are called “Towns”. Give one of their ids: t twin"));
    }

    async fn a_script_changes_a_cell_by_its_columns_title(database) {
        let host = database.serve().await;
        let (ada, bob) = (host.person("ada").await, host.person("bob").await);
        let rows = [["Oslo", "Norway", "", ""], ["Bodø", "Norway", "", ""], ["Turin", "Italy", "", ""]];
        ada.publish_table("t", &Table::from_rows(["Name", "Land / Pays", "Note", "Note"], rows)).await;
        ada.save("t", json!([edit("fw:about", "rules", Value::Null, json!({"required": ["c0"]}))])).await;
        let script = ada.script(false).await;
        set(&script, "column=Land+/+Pays&where=Name&is=Bodø", "Norge").await.ok();
        set(&script, "column=Name&key=2&was=Turin", "Torino\n").await.ok();
        set(&script, "column=c3&key=0", "x").await.ok();
        set(&script, "column=c3&key=1", "x").await.ok();
        for (query, status, says) in [
            ("column=Name&key=2&was=Turin", 409, "another text"),
            ("column=Town&key=0", 422, "no column “Town”"),
            ("column=Note&key=0", 409, "c2 c3"),
            ("column=Name&key=9", 404, "no such row"),
            ("column=Name&key=fw:about", 404, "no such row"),
            ("column=Name&where=Name&is=Rome", 404, "“Rome” in “Name”"),
            ("column=Name&where=c3&is=x", 409, "Several rows"),
            ("column=Name", 422, "by `key`"),
            ("column=Name&row=0", 400, "unknown field `row`"),
            ("column=Name&key=0", 422, "This is required."),
        ] {
            let answer = set(&script, query, "").await;
            assert!(answer.status == status && answer.says().1.contains(says), "{query}: {answer:?}");
        }
        ada.share("t", &bob, Some(Role::Contributor)).await.ok();
        assert_eq!(set(&bob.script(false).await, "column=Name&key=0", "Kristiania").await.ok()["is_proposed"], true);
        assert_eq!(csv(&script, "t/csv").await.split_once("\r\n").unwrap().1, "Oslo,Norway,,x\r\nBodø,Norge,,x\r\n\"Torino\n\",Italy,,\r\n");
        assert_eq!(ada.get("collections/t/revisions?record=2").await.ok()["revisions"][0]["author"], "ada@example.com");
    }
}
