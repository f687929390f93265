//! The real binary, started, stopped and killed.

use crate::support::*;
use formwork_server::protocol::ABOUT;
use serde_json::{Value, json};
use std::time::Duration;

/// Pushes until the server has gone. The next call sends the unanswered mutation again.
async fn write_on(person: Person, client: usize, acknowledged: &mut u64, first_answer: &tokio::sync::Notify) {
    loop {
        let number = *acknowledged + 1;
        let edits = json!([
            edit(ABOUT, &format!("{client}.{number}"), Value::Null, number),
            edit(ABOUT, &format!("{client}"), *acknowledged, number)
        ]);
        let push = json!({"format": 1, "client": client.to_string(), "mutations": [{"number": number, "edits": edits}]});
        let Ok(response) = person.request("POST", "/api/collections/t/changes").json(&push).send().await
        else {
            return;
        };
        let Ok(answer) = response.json::<Value>().await else { return };
        assert_eq!(answer["outcomes"][0]["refused"], json!([]), "{answer}");
        *acknowledged = number;
        first_answer.notify_one();
    }
}

on_both! {
    async fn fifty_kills_under_writes_lose_no_acknowledged_change_and_tear_none(database) {
        let mut running = Running::start(&database);
        let ada = Person::at(&running.url).enter("accounts", "ada", PASSWORD).await.unwrap();
        ada.publish("t").await;
        let mut acknowledged = [0; 4];
        let mut random = fastrand::Rng::with_seed(4711);
        for _ in 0..50 {
            let url = running.url.clone();
            let first_answer = tokio::sync::Notify::new();
            let writers = acknowledged.iter_mut().enumerate().map(|(client, count)| write_on(ada.through(&url), client, count, &first_answer));
            let kill = async {
                first_answer.notified().await;
                tokio::time::sleep(Duration::from_micros(random.u64(..30_000))).await;
                drop(running);
            };
            futures::future::join(futures::future::join_all(writers), kill).await;

            running = Running::start(&database);
            let overlay = ada.through(&running.url).overlay("t").await;
            for (client, count) in acknowledged.into_iter().enumerate() {
                let last = overlay[format!("{ABOUT}/{client}")].as_u64().unwrap_or(0);
                assert!(last >= count && (1..=last + 1).all(|n| overlay[format!("{ABOUT}/{client}.{n}")].is_null() == (n > last)), "{client}: {last} of {count}");
            }
        }
        assert!(acknowledged.iter().sum::<u64>() >= 50);
    }

    async fn a_signal_ends_the_streams_and_then_the_server(database) {
        let running = Running::start(&database);
        let mut hints = running.person("ada").await.listen().await;
        running.signal_stop();
        assert_eq!(hints.next().await, None);
        running.ended().await;
    }

    async fn on_loopback_it_answers_only_under_a_loopback_name(database) {
        let running = Running::start(&database);
        assert_eq!(Person::at(&running.url).with("host", "rebound.example").get("health").await.status, 403);
    }
}

#[tokio::test]
async fn with_two_postgres_servers_an_edit_through_one_appears_live_through_the_other_also_after_the_database_dropped_them()
 {
    let database = Database::postgres().await;
    let first = Running::start(&database);
    let second = Running::start(&database);
    let ada = Person::at(&first.url).enter("accounts", "ada", PASSWORD).await.unwrap();
    ada.publish("t").await;
    let there = ada.through(&second.url);
    let mut hints = there.listen().await;
    ada.save("t", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
    while hints.next().await.unwrap() != "t" {}
    assert_eq!(there.overlay("t").await, json!({"0/c0": "Bergen"}));

    database.run("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'").await;
    assert_eq!(hints.next().await, Some(Value::Null), "what was missed meanwhile is listed again");
    ada.save("t", json!([edit("0", "c0", "Bergen", "Bodø")])).await;
    assert_eq!(hints.next().await, Some(json!("t")));
}
