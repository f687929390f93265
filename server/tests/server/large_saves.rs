//! What a large save costs, counted in statements and rows and never in time.

use crate::{relay::Relay, support::*};
use serde_json::json;
use sqlx::Executor;
use std::time::Duration;

#[tokio::test]
async fn a_save_of_100_000_cells_in_one_push_takes_under_300_round_trips_to_postgres() {
    let database = Database::postgres().await;
    let relay = Relay::to(&database.url, Duration::from_millis(1));
    let behind = Database { url: relay.url.clone(), ..Database::sqlite() };
    let ada = behind.serve_with(|builder| builder.housekeeping(false)).await.person("ada").await;
    ada.publish_table("t", &grid(10_000)).await;
    let before = relay.round_trips();
    ada.push_all("t", "c", &fill(0..100_000, "new")).await;
    let round_trips = relay.round_trips() - before;
    assert!((25..300).contains(&round_trips), "{round_trips}");
    assert_eq!(database.count("SELECT COUNT(*) FROM fields").await, 100_000);

    let before = relay.round_trips();
    let small: Vec<_> =
        (0..100).map(|n| json!({"number": n, "edits": [edit("fw:about", "n", n - 1, n)]})).collect();
    ada.push_all("t", "offline for long", &small).await;
    assert!(relay.round_trips() - before < 40, "many small mutations are one set too");
}

#[tokio::test]
async fn a_large_save_reads_no_more_rows_on_a_postgres_that_was_analysed_while_small() {
    let database = Database::postgres().await;
    let host = database.serve_with(|builder| builder.housekeeping(false)).await;
    let ada = host.person("ada").await;
    ada.publish("small").await;
    ada.publish_table("t", &grid(2_000)).await;
    ada.save("small", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
    for table in ["fields", "changes", "mutations"] {
        database.run(&format!("ALTER TABLE {table} SET (autovacuum_enabled = false); ANALYZE {table}")).await;
    }
    // PostgreSQL settles on a plan after five runs on a connection.
    for number in 0..80 {
        ada.save("small", json!([edit("1", "c0", "stale", number), edit("0", "fw:live", json!({}), false)]))
            .await;
    }
    ada.push_all("t", "c", &fill(0..20_000, "new")).await;
    let stale = json!({"client": "stale", "mutations": fill(0..20_000, "other")});
    ada.ask("POST", "collections/t/changes", stale).await.ok();
    host.server.shut_down().await;

    // A backend reports its figures when it ends.
    let of_ours = "FROM pg_stat_user_tables WHERE relname IN ('fields', 'changes', 'mutations')";
    let inserted = format!("SELECT CAST(SUM(n_tup_ins) AS BIGINT) {of_ours}");
    eventually("all was reported", async || database.count(&inserted).await >= 60_000).await;
    let read =
        database.count(&format!("SELECT CAST(SUM(seq_tup_read + idx_tup_fetch) AS BIGINT) {of_ours}")).await;
    assert!((20_000..60_000).contains(&read), "{read}");
}

#[tokio::test]
async fn saves_that_wait_for_one_table_on_postgres_hold_up_neither_a_sign_in_nor_another_table() {
    let database = Database::postgres().await;
    let host = database.serve().await;
    let ada = host.person("ada").await;
    ada.publish("busy").await;
    ada.publish("free").await;
    let mut another_server = database.connect().await;
    another_server.execute("SELECT 1 FROM pg_advisory_lock(hashtextextended('busy', 0))").await.unwrap();

    let waiting = (0..30).map(|n| ada.save("busy", json!([edit("fw:about", &format!("f{n}"), 0, 1)])));
    let meanwhile = async {
        let blocked = "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
        eventually("a save waited", async || database.count(blocked).await > 0).await;
        host.visitor().enter("session", "ada", PASSWORD).await.unwrap();
        ada.save("free", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
        assert_eq!(database.count(blocked).await, 1);
        drop(another_server);
    };
    let (refusals, ()) = futures::join!(futures::future::join_all(waiting), meanwhile);
    assert_eq!(refusals.concat().len(), 0);
}

on_both! {
    async fn a_sign_in_and_another_tables_save_get_through_in_the_middle_of_a_large_save(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        ada.publish_table("large", &grid(10_000)).await;
        ada.publish("small").await;
        let version = async || database.count("SELECT version FROM collections WHERE id = 'large'").await;
        let meanwhile = async {
            eventually("the large save began", async || version().await > 0).await;
            ada.save("small", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
            host.visitor().enter("session", "ada", PASSWORD).await.unwrap();
            version().await
        };
        let mutations = fill(0..100_000, "new");
        let ((), reached) = futures::join!(ada.push_all("large", "c", &mutations), meanwhile);
        assert!(reached < 100, "they waited for its end");
    }
}
