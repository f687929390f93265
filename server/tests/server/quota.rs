use crate::support::*;
use formwork_server::Role;
use serde_json::{Value, json};
use std::time::Duration;

async fn stored(person: &Person) -> i64 {
    person.get("account").await.ok()["bytes"].as_i64().unwrap()
}

/// What the rows come to, counted as the upgrade does.
pub async fn recounted(database: &Database) -> i64 {
    let names = "40 + octet_length(record) + octet_length(field)";
    let sums = [
        "SUM(octet_length(manifest)), 0) FROM collections".to_owned(),
        "SUM(octet_length(bytes)), 0) FROM chunks".to_owned(),
        format!("SUM({names} + octet_length(value)), 0) FROM fields"),
        format!("SUM({names} + octet_length(old_value) + octet_length(new_value)), 0) FROM changes"),
    ];
    let sums = sums.map(|sum| format!("(SELECT COALESCE({sum})"));
    database.count(&format!("SELECT CAST({} AS BIGINT)", sums.join(" + "))).await
}

on_both! {
    async fn a_save_past_the_owners_quota_is_not_answered_and_goes_through_once_there_is_room(database) {
        let host = database.serve_with(|builder| builder.open_registration(true).quota(50_000)).await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        ada.publish("t").await;
        ada.share("t", &bob, Some(Role::Editor)).await.ok();
        let push = async || bob.push("t", "c", 1, json!([edit("0", "c0", "Oslo", "x".repeat(30_000))])).await;
        let refusal = push().await;
        assert!(refusal.status == 507 && refusal.says().1.contains("quota"), "{refusal:?}");
        assert_eq!(ada.overlay("t").await, json!({}));
        assert_eq!(bob.save("t", json!([edit("1", "c0", "Turin", "Rome")])).await, [""; 0]);

        ada.ask("PATCH", "accounts/ada@example.com", json!({"quota": {"bytes": 70_000}})).await.ok();
        assert_eq!(push().await.ok()["outcomes"][0]["refused"], json!([]));
        assert_eq!(ada.ask("POST", "collections/t/revisions/2", json!({"decision": "revert"})).await.status, 204);
        ada.ask("PATCH", "accounts/ada@example.com", json!({"quota": "default"})).await.ok();
        assert_eq!(ada.ask("POST", "collections/t/revisions/3", json!({"decision": "revert"})).await.status, 507);
        assert_eq!(push().await.status, 200, "a retry stores nothing");
        assert_eq!((stored(&bob).await, &ada.get("account").await.ok()["limit"]), (0, &json!(50_000)));
        ada.ask("DELETE", "collections/t", Value::Null).await.ok();
        assert_eq!(stored(&ada).await, 0);
    }

    async fn an_upload_past_the_quota_leaves_nothing_behind(database) {
        let ada = database.serve_with(|builder| builder.quota(500_000)).await.person("ada").await;
        let table = grid(9_000);
        let stage = async |number: usize| {
            let request = ada.request("PUT", &format!("/api/collections/t/chunks/{number}"));
            request.body(table.chunks()[number].to_bytes()).send().await.unwrap().status()
        };
        assert_eq!([stage(0).await, stage(0).await], [204, 204]);
        assert_eq!(stored(&ada).await, table.chunks()[0].to_bytes().len() as i64);
        assert_eq!(stage(1).await, 507);
        assert_eq!(stored(&ada).await, 0);
        ada.ask("PATCH", "accounts/ada@example.com", json!({"quota": "unlimited"})).await.ok();
        ada.publish_table("t", &table).await;
    }

    async fn the_count_of_bytes_follows_every_kind_of_change(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let drafts = format!("~fw:drafts~{}", ada.id().await);
        ada.publish("t").await;
        ada.publish_plain(&drafts).await;
        for id in ["t", &drafts] {
            ada.save(id, json!([edit("é", "fw:live", Value::Null, true), edit("é", "c0", "", "long text"), edit("é", "c0", "long text", "ø")])).await;
            ada.save(id, json!([edit("é", "c0", "stale", "x"), edit("é", "c0", "ø", "ø"), edit("gone", "c0", "", "x"), edit("é", "c1", "", 1)])).await;
        }
        ada.ask("POST", "collections/t/revisions/2", json!({"decision": "revert"})).await.ok();
        let with_history = stored(&ada).await;
        assert_eq!(with_history, recounted(&database).await);
        host.server.prune(Duration::ZERO).await.unwrap();
        assert_eq!(stored(&ada).await, recounted(&database).await);
        assert!(stored(&ada).await < with_history);
    }
}
