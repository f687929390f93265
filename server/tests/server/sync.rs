use crate::support::*;
use formwork_server::{Role, Server};
use serde_json::{Value, json};

async fn owner(database: &Database) -> Person {
    let ada = database.serve().await.person("ada").await;
    ada.publish("t").await;
    ada
}

on_both! {
    async fn a_retry_gets_the_first_answer_and_changes_nothing_twice(database) {
        let ada = owner(&database).await;
        let push = || ada.push("t", "c", 1, json!([edit("0", "c0", "Oslo", "Bergen")]));
        let answers = futures::future::join_all([push(), push(), push()]).await;
        ada.save("t", json!([edit("0", "c0", "Bergen", "Oslo")])).await;
        let last = push().await.ok();
        assert!(answers.into_iter().all(|answer| answer.ok() == last));
        assert_eq!(ada.overlay("t").await, json!({"0/c0": "Oslo"}));
    }

    async fn a_number_that_is_used_again_for_other_edits_is_refused_also_within_one_push(database) {
        let ada = owner(&database).await;
        let mutation = |number, value| json!({"number": number, "edits": [edit("0", "c0", "Oslo", value)]});
        let push = json!({"client": "c", "mutations": [mutation(1, "Bergen"), mutation(1, "Bodø"), mutation(1, "Bergen")]});
        let outcomes = ada.ask("POST", "collections/t/changes", push).await.ok()["outcomes"].take();
        assert_eq!((&outcomes[0]["refused"], &outcomes[2]), (&json!([]), &outcomes[0]));
        let later = ada.push("t", "c", 1, json!([edit("1", "c0", "Turin", "Rome")])).await.ok();
        for outcome in [&outcomes[1], &later["outcomes"][0]] {
            assert_eq!(outcome["refused"][0]["refusal"]["message"], "This mutation's number has been used for other edits.");
        }
        assert_eq!(ada.overlay("t").await, json!({"0/c0": "Bergen"}));
    }

    async fn an_edit_or_a_proposal_for_a_column_that_the_table_does_not_have_is_refused(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        ada.publish("t").await;
        ada.share("t", &bob, Some(Role::Contributor)).await.ok();
        for person in [&ada, &bob] {
            let refusals = person.save("t", json!([edit("0", "c2", "", "x"), edit("0", "Name", "", "x"), edit("0", "c1", "Norway", "NO")])).await;
            assert_eq!(refusals, vec![json!({"kind": "invalid", "message": "This table has no such column."}); 2]);
        }
        assert_eq!(ada.overlay("t").await, json!({"0/c1": "NO"}));
    }

    async fn mutations_in_one_push_are_judged_as_if_each_came_alone(database) {
        let ada = owner(&database).await;
        ada.publish("apart").await;
        let edits = [
            json!([edit("0", "c0", "Oslo", "a \\ \" , { } NULL"), edit("new", "fw:live", Value::Null, true)]),
            json!([edit("0", "c0", "Oslo", "stale"), edit("new", "c0", "", "Leeds")]),
            json!([edit("fw:about", "rules", Value::Null, json!({"required": ["c0"]}))]),
            json!([edit("new", "c0", "Leeds", ""), edit("new", "c1", "", "UK")]),
            json!([edit("new", "c0", "", "York")]),
            json!([edit("new", "fw:live", json!({"c0": "Leeds"}), false)]),
            json!([edit("new", "fw:live", json!({"c0": "York"}), false)]),
            json!([edit("new", "c1", "", "late")]),
        ];
        let mutations: Vec<Value> = edits.iter().zip(1..).map(|(edits, number)| json!({"number": number, "edits": edits})).collect();
        let together = ada.ask("POST", "collections/t/changes", json!({"client": "c", "mutations": mutations})).await.ok();
        let mut counts = Vec::new();
        for (at, edits) in edits.into_iter().enumerate() {
            let alone = ada.push("apart", "c", at as u64 + 1, edits).await.ok()["outcomes"][0].take();
            let outcome = &together["outcomes"][at];
            assert_eq!((&outcome["refused"], &outcome["mark"]["version"]), (&alone["refused"], &alone["mark"]["version"]), "{at}");
            counts.push(alone["refused"].as_array().unwrap().len());
        }
        assert_eq!(counts, [0, 1, 0, 2, 0, 1, 0, 1]);
        let overlay = ada.overlay("t").await;
        assert_eq!((&overlay, &overlay["0/c0"]), (&ada.overlay("apart").await, &json!("a \\ \" , { } NULL")));
    }

    async fn of_many_edits_to_one_field_at_once_one_wins_and_other_fields_merge(database) {
        let ada = owner(&database).await;
        let save = |n| ada.save("t", json!([edit("0", "c0", "Oslo", n), edit("fw:about", &format!("f{n}"), Value::Null, n)]));
        let refusals = futures::future::join_all((0..12).map(save)).await.concat();
        let overlay = ada.overlay("t").await;
        assert_eq!((refusals, overlay.as_object().unwrap().len()), (vec![json!({"kind": "conflict", "theirs": overlay["0/c0"]}); 11], 13));
    }

    async fn of_pushes_at_once_one_that_fails_halfway_or_is_dropped_takes_back_only_its_own(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        ada.publish("t").await;
        // The answer is written first, and the change last.
        let fails_late = if database.is_postgres() {
            "ALTER TABLE changes ADD CHECK (field NOT LIKE 'bad%')"
        } else {
            "CREATE TRIGGER bad BEFORE INSERT ON changes WHEN new.field LIKE 'bad%' BEGIN SELECT RAISE(ABORT, 'no'); END"
        };
        database.run(fails_late).await;
        let client = host.server.client(formwork_server::User::new(ada.id().await, "ada"));
        let push = async |number: u64| {
            let field = format!("{}{number}", ["good", "bad", "dropped"][number as usize % 3]);
            let push = json!({"client": "c", "mutations": [{"number": number, "edits": [edit("fw:about", &field, 0, 1)]}]});
            let push = serde_json::from_value(push).unwrap();
            let patience = std::time::Duration::from_millis(if field.starts_with("dropped") { number } else { 60_000 });
            tokio::time::timeout(patience, client.push("t", &push)).await.is_ok_and(|pushed| pushed.is_ok())
        };
        let answered = futures::future::join_all((0..150).map(push)).await;
        let overlay = ada.overlay("t").await;
        for number in (0..150).step_by(3) {
            assert!(answered[number] && overlay[format!("fw:about/good{number}")] == 1);
            assert!(!answered[number + 1] && overlay[format!("fw:about/bad{}", number + 1)].is_null());
        }
        for count in ["COUNT(*) FROM mutations", "COUNT(*) FROM changes", "version FROM collections"] {
            assert_eq!(database.count(&format!("SELECT {count}")).await as usize, overlay.as_object().unwrap().len());
        }
    }

    async fn editing_a_deleted_record_and_deleting_an_edited_one_are_conflicts(database) {
        let ada = owner(&database).await;
        ada.save("t", json!([edit("0", "fw:live", json!({}), false), edit("1", "c0", "Turin", "Rome")])).await;
        let late = json!([edit("0", "c0", "Oslo", "x"), edit("never made", "c0", "", "x"), edit("1", "fw:live", json!({}), false), edit("0", "fw:live", Value::Null, true)]);
        assert_eq!(ada.save("t", late).await.iter().map(|it| it["kind"].clone()).collect::<Value>(), json!(["deleted", "deleted", "conflict", "deleted"]));
        assert_eq!(ada.overlay("t").await, json!({"0/fw:live": false, "1/c0": "Rome"}));
    }

    async fn a_refused_edit_blocks_neither_other_records_nor_its_own_mend(database) {
        let ada = owner(&database).await;
        let rules = json!({"required": ["c0"], "fields": [{"path": "c1", "rules": [{"rule": "length", "max": 5}]}]});
        assert_eq!(ada.save("t", json!([edit("fw:about", "rules", Value::Null, json!({"oops": 1}))])).await.len(), 1);
        ada.save("t", json!([edit("fw:about", "rules", Value::Null, rules)])).await;
        // Row 0's `c1` was too long before, and does not stop an edit of its `c0`.
        assert_eq!(ada.save("t", json!([edit("0", "c0", "Oslo", "Bergen")])).await, [""; 0]);
        let edits = json!([edit("0", "c0", "Bergen", " "), edit("new", "fw:live", Value::Null, true), edit("", "x", 0, 1), edit("1", "c1", "Italy", "IT")]);
        let refusals = ada.save("t", edits).await;
        assert_eq!((refusals.len(), &refusals[0]["message"]), (3, &json!("This is required.")));
        assert_eq!(ada.save("t", json!([edit("0", "c0", " ", "Bodø")])).await, [""; 0]);
        let overlay = ada.overlay("t").await;
        assert_eq!([&overlay["0/c0"], &overlay["1/c1"], &overlay["new/fw:live"]], [&json!("Bodø"), &json!("IT"), &Value::Null]);
    }

    async fn rules_hold_for_a_record_that_is_deleted_and_brought_back_and_an_old_refusal_hides_no_conflict(database) {
        let ada = owner(&database).await;
        ada.save("t", json!([edit("fw:about", "rules", Value::Null, json!({"required": ["c0"]})), edit("1", "c1", "Italy", "a")])).await;
        assert_eq!(ada.save("t", json!([edit("0", "c0", "Oslo", ""), edit("0", "fw:live", json!({"c0": ""}), false)])).await.len(), 2);
        ada.save("t", json!([edit("1", "c0", "Turin", ""), edit("1", "c1", "a", "b")])).await;
        ada.save("t", json!([edit("1", "c1", "a", "b")])).await;
        ada.save("t", json!([edit("1", "c1", "b", "a")])).await;
        assert_eq!(ada.save("t", json!([edit("1", "c1", "b", "c")])).await, [json!({"kind": "conflict", "theirs": "a"})]);
    }

    async fn a_long_pull_comes_in_pages_that_split_no_mutation(database) {
        let ada = owner(&database).await;
        for round in 0..3 {
            ada.save("t", (0..1_500).map(|n| edit("fw:about", &format!("{round}.{n}"), Value::Null, "nul \0 ' \" 😀")).collect()).await;
        }
        let first = ada.get("collections/t/changes").await.ok();
        assert_eq!((first["changes"].as_array().unwrap().len(), &first["more"], &first["mark"]["version"]), (3_000, &json!(true), &json!(2)));
        let overlay = ada.overlay("t").await;
        assert_eq!((overlay.as_object().unwrap().len(), &overlay["fw:about/2.7"]), (4_500, &json!("nul \0 ' \" 😀")));
    }

    async fn a_rollback_is_noticed_though_it_has_passed_the_clients_version_again(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let backup = database.folder.path().join("backup.db");
        let restored = Database::sqlite();
        ada.publish("t").await;
        host.server.backup(&backup).await.unwrap();
        let seen = ada.push("t", "c", 1, json!([edit("0", "c0", "Oslo", "lost")])).await.ok()["outcomes"][0]["mark"].take();
        Server::open(&restored.url).await.unwrap().restore(&backup).await.unwrap();

        let ada = restored.serve().await.visitor().enter("session", "ada", PASSWORD).await.unwrap();
        for n in 0..3 {
            let pull = ada.get(&format!("collections/t/changes?since=1&version=1&stamp={}", seen["stamp"])).await;
            let push = ada.ask("POST", "collections/t/changes", json!({"client": "c", "seen": seen, "mutations": []})).await;
            assert_eq!([pull.status, push.status], [412, 412]);
            ada.save("t", json!([edit("fw:about", &format!("f{n}"), Value::Null, n)])).await;
        }
    }

    async fn staged_chunks_are_their_uploaders_until_they_are_published_or_abandoned(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        let chunk = towns().chunks()[0].to_bytes();
        assert_eq!(ada.ask("PUT", "collections/t", json!(towns().manifest("Towns"))).await.status, 422);
        assert_eq!([ada.stage("t", b"junk".into()).await.status, ada.stage("t", chunk.clone()).await.status], [422, 204]);
        let by_bob = [bob.stage("t", chunk).await, bob.ask("PUT", "collections/t", json!(towns().manifest("Towns"))).await, ada.get("collections/t/chunks/0").await];
        assert_eq!(by_bob.map(|it| it.status), [409, 409, 404]);

        ada.publish("kept").await;
        database.run("UPDATE uploads SET expires = 1").await;
        let _sweeping = database.serve().await;
        eventually("the abandoned chunk went", async || database.count("SELECT COUNT(*) FROM chunks").await == 1).await;
        assert_eq!(ada.get("collections/kept/chunks/0").await.status, 200);
    }

    async fn deleting_a_collection_leaves_none_of_its_text_and_tells_its_members(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        ada.publish("t").await;
        ada.share("t", &bob, Some(Role::Editor)).await.ok();
        bob.save("t", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
        ada.ask("DELETE", "collections/t", Value::Null).await.ok();
        assert!(database.dump().await.iter().all(|row| !row.contains("Bergen") && !row.starts_with("chunks")));
        assert_eq!(bob.get("collections").await.ok()["ended"], json!(["t"]));
        assert_eq!(bob.stage("t", towns().chunks()[0].to_bytes()).await.status, 409);
    }

    async fn a_database_from_a_later_release_is_left_alone(database) {
        futures::future::try_join(Server::open(&database.url), Server::open(&database.url)).await.expect("two servers can start at once");
        database.run("INSERT INTO migrations VALUES (3)").await;
        assert!(Server::open(&database.url).await.err().unwrap().to_string().contains("later release"));
    }
}
