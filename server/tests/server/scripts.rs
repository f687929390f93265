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

    async fn a_script_sees_a_table_with_its_present_columns_and_its_inserted_rows(database) {
        let ada = database.serve().await.person("ada").await;
        let rows = (0..5_000).map(|row| [format!("r{row}"), "x".into()]);
        ada.publish_table("t", &Table::from_rows(["Name", "Land"], rows)).await;
        let made = |key: &str| [edit(key, "fw:live", Value::Null, true), edit(key, "c0", "", key)];
        let keys = ["^0004096^V^b", "^0004096^F^a", "^0000000^V^c", "^0005000^V^past", "zz"];
        ada.save("t", keys.into_iter().flat_map(made).collect()).await;
        let about = |field: &str, value: Value| edit("fw:about", field, Value::Null, value);
        let edits = [edit("0", "c+1", "", "early"), about("title c+1", "Note".into()), about("title c0", "Town".into()), about("deleted c1", true.into())];
        assert_eq!(ada.save("t", json!(edits)).await, [Value::Null; 0]);
        assert_eq!(ada.save("t", json!([edit("1", "c1", "x", "of an older browser")])).await, [Value::Null; 0]);

        let script = ada.script(false).await;
        set(&script, "column=Note&key=4096", "by script").await.ok();
        assert_eq!(set(&script, "column=Land&key=1", "y").await.status, 422);
        let text = csv(&script, "t/csv").await;
        assert_eq!(text.trim_start_matches('\u{feff}'), database.command(&["export", "t"]).unwrap().trim_start_matches('\u{feff}'));
        let lines: Vec<&str> = text.trim_start_matches('\u{feff}').lines().collect();
        assert_eq!(lines[..3], ["Town,Note", "^0000000^V^c,", "r0,early"]);
        assert_eq!(lines[4_097..4_101], ["r4095,", "^0004096^F^a,", "^0004096^V^b,", "r4096,by script"]);
        assert_eq!(lines[5_003..], ["r4999,", "^0005000^V^past,", "zz,"]);
    }

    async fn a_reverted_column_keeps_its_cells_and_its_rule_stops_no_row(database) {
        let ada = database.serve().await.person("ada").await;
        ada.publish_table("t", &Table::from_rows(["Name"], [["Oslo"]])).await;
        let about = |field: &str, value: Value| json!([edit("fw:about", field, Value::Null, value)]);
        ada.save("t", about("title c+1", "Note".into())).await;
        ada.save("t", about("rules", json!(formwork_server::Schema::new().require(["c+1"])))).await;
        ada.save("t", json!([edit("0", "c+1", "", "typed")])).await;
        let row = |key: &str| json!([edit(key, "fw:live", Value::Null, true), edit(key, "c0", "", key)]);
        assert_eq!(ada.save("t", row("refused")).await.len(), 2);

        ada.ask("POST", "collections/t/revisions/1", json!({"decision": "revert"})).await.ok();
        assert_eq!(ada.save("t", row("taken")).await, [Value::Null; 0]);
        ada.save("t", json!([edit("fw:about", "deleted c+1", true, false)])).await;
        assert_eq!(database.command(&["export", "t"]).unwrap(), "\u{feff}Name,Note\r\nOslo,typed\r\ntaken,\r\n");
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
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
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
