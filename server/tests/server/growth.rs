//! What a database keeps as the years go by.

use crate::support::*;
use formwork_server::Role;
use serde_json::{Value, json};
use std::time::Duration;

async fn pull(person: &Person, id: &str, seen: &Value) -> Answer {
    let version = &seen["version"];
    let stamp = &seen["stamp"];
    person.get(&format!("collections/{id}/changes?since={version}&version={version}&stamp={stamp}")).await
}

async fn kinds(person: &Person) -> Value {
    let history = person.get("collections/t/revisions").await.ok();
    history["revisions"].as_array().unwrap().iter().map(|it| it["kind"].clone()).collect()
}

on_both! {
    async fn drafts_do_not_grow_with_their_pushes_and_a_browser_that_was_away_still_pulls_them(database) {
        let ada = database.serve().await.person("ada").await;
        let drafts = format!("~fw:drafts~{}", ada.id().await);
        ada.publish_plain(&drafts).await;
        let push = async |number: u64| {
            let edit = json!({"record": "fw:about", "field": "text", "value": number, "overwrites": true});
            ada.push(&drafts, &format!("load {}", number / 3), number, json!([edit])).await.ok()["outcomes"][0].take()
        };
        let seen = push(0).await["mark"].take();
        let mut rows = Vec::new();
        for number in 1..=480 {
            push(number).await;
            if number % 160 == 0 {
                rows.push(database.dump().await.len());
            }
        }
        assert_eq!(rows, [rows[0]; 3]);
        assert_eq!(pull(&ada, &drafts, &seen).await.ok()["changes"][0]["value"], 480);
        assert_eq!(push(479).await["mark"]["version"], 480, "a retry still gets its answer");
    }

    async fn history_is_kept_by_default_and_with_a_limit_only_what_is_older_goes(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        ada.publish("t").await;
        ada.share("t", &bob, Some(Role::Contributor)).await.ok();
        ada.save("t", json!([edit("0", "c0", "Oslo", "an old secret")])).await;
        bob.save("t", json!([edit("1", "c0", "Turin", "Rome")])).await;
        ada.save("t", json!([edit("0", "c0", "an old secret", "Bergen")])).await;
        database.run("UPDATE revisions SET stamp = stamp - 400 * 86400000000").await;
        ada.save("t", json!([edit("0", "c1", "Norway", "NO")])).await;
        let _unlimited = database.serve().await;
        assert_eq!(kinds(&ada).await, json!(["save", "save", "proposal", "save", "creation"]));

        let _limited = database.serve_with(|builder| builder.history(Duration::from_secs(365 * 86_400))).await;
        eventually("it was pruned", async || kinds(&ada).await == json!(["save", "proposal", "creation"])).await;
        assert!(!database.dump().await.concat().contains("old secret"));
        assert_eq!(ada.ask("POST", "collections/t/revisions/1", json!({"decision": "revert"})).await.status, 404);
        ada.ask("POST", "collections/t/revisions/2", json!({"decision": "approve"})).await.ok();
        assert_eq!(ada.overlay("t").await, json!({"0/c0": "Bergen", "0/c1": "NO", "1/c0": "Rome"}));
    }

    async fn a_browser_that_was_away_during_the_pruning_loses_nothing_and_a_rollback_is_still_noticed(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        ada.publish_table("t", &grid(300)).await;
        ada.save("t", json!([edit("299", "c0", "299.0", "theirs")])).await;
        let had = async || ada.push("t", "away", 1, json!([edit("299", "c1", "299.1", "first")])).await.ok();
        let unanswered = async || ada.push("t", "away", 2, json!([edit("299", "c0", "299.0", "mine")])).await.ok();
        let seen = had().await["outcomes"][0]["mark"].take();
        let lost_answer = unanswered().await;
        ada.push_all("t", "busy", &fill(0..2_500, "new")).await;
        for batch in 0..3 {
            let small = |n| json!({"number": 10_000 + n, "edits": [edit("fw:about", "n", n - 1, n)]});
            ada.push_all("t", "busy", &(batch * 100..batch * 100 + 100).map(small).collect::<Vec<_>>()).await;
        }
        ada.save("t", json!([edit("299", "c1", "first", "299.1")])).await;

        assert_eq!(host.server.prune(Duration::ZERO).await.unwrap(), 307);
        assert_eq!(database.count("SELECT COUNT(*) FROM changes").await, 0);
        assert_eq!(database.count("SELECT COUNT(*) FROM mutations").await, 103, "each client keeps its last push");
        assert_eq!(unanswered().await, lost_answer);
        assert_eq!(had().await["outcomes"][0]["refused"][0]["refusal"]["kind"], "invalid", "it is not applied twice");
        assert_eq!(pull(&ada, "t", &seen).await.ok()["changes"].as_array().unwrap().len(), 2_000);
        assert_eq!(ada.overlay("t").await.as_object().unwrap().len(), 2_503);
        let of_a_lost_branch = json!({"version": seen["version"], "stamp": seen["stamp"].as_u64().unwrap() + 1});
        assert_eq!(pull(&ada, "t", &of_a_lost_branch).await.status, 412);
    }

    async fn a_deletion_that_a_crash_cut_short_is_finished_at_the_next_start(database) {
        let ada = database.serve().await.person("ada").await;
        ada.publish_table("t", &grid(500)).await;
        ada.push_all("t", "c", &fill(0..1_900, "secret")).await;
        database.run("DELETE FROM collections; UPDATE members SET role = ''; INSERT INTO deletions VALUES ('t')").await;
        let _restarted = database.serve().await;
        eventually("it was finished", async || database.count("SELECT COUNT(*) FROM deletions").await == 0).await;
        assert!(!database.dump().await.concat().contains("secret"));
    }
}
