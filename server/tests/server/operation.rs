//! What an operator sees: the files, the log, health and metrics.

use crate::{relay::Relay, support::*};
use formwork_server::Server;
use serde_json::{Value, json};
use std::{fs, os::unix::fs::PermissionsExt, path::Path, process::Command, time::Duration};

fn holds(folder: &Path, text: &str) -> bool {
    let mut files = fs::read_dir(folder).unwrap().map(|entry| fs::read(entry.unwrap().path()).unwrap());
    files.any(|bytes| bytes.windows(text.len()).any(|window| window == text.as_bytes()))
}

fn modes(folder: &Path) -> Vec<u32> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().metadata().unwrap().permissions().mode() & 0o777)
        .collect()
}

/// The real binary, with its log in a file.
fn logging(database: &Database, flags: &[&str]) -> (Running, impl Fn() -> String + use<>) {
    let file = database.folder.path().join("log");
    let mut command = Command::new(BINARY);
    command.args(["serve", "--log", "info"]).args(flags).stderr(fs::File::create(&file).unwrap());
    (Running::start_with(&mut command, &database.url), move || fs::read_to_string(&file).unwrap())
}

#[tokio::test]
async fn after_a_clean_stop_the_sqlite_file_is_whole_alone_and_only_its_owner_can_read_it() {
    let database = Database::sqlite();
    let running = Running::start(&database);
    let ada = running.person("ada").await;
    ada.publish("t").await;
    ada.save("t", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
    assert_eq!(modes(database.folder.path()), [0o600; 3]);
    running.signal_stop();
    running.ended().await;
    assert_eq!(modes(database.folder.path()), [0o600]);
    assert!(database.command(&["export", "t"]).unwrap().contains("Bergen"));
    assert_eq!(modes(database.folder.path()), [0o600], "a command leaves no log either");
}

#[tokio::test]
async fn a_deleted_tables_text_is_gone_from_the_sqlite_files_at_once() {
    let database = Database::sqlite();
    let ada = database.serve().await.person("ada").await;
    ada.publish_table("t", &grid(500)).await;
    ada.push_all("t", "c", &fill(0..3_000, "secret")).await;
    assert_eq!(ada.get("collections/t/snapshot").await.ok()["mark"]["version"], 3);
    assert!(holds(database.folder.path(), "secret") && holds(database.folder.path(), "Title 7"));
    ada.ask("DELETE", "collections/t", Value::Null).await.ok();
    for text in ["secret", "Title 7", "499.9"] {
        assert!(!holds(database.folder.path(), text), "{text}");
    }
}

#[tokio::test]
async fn the_upgrade_makes_the_first_releases_file_private_and_clears_what_was_deleted_from_it() {
    let database = Database::sqlite();
    fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats/1/sqlite.db"), database.file())
        .unwrap();
    fs::set_permissions(database.file(), fs::Permissions::from_mode(0o644)).unwrap();
    let long = "long gone ".repeat(20_000);
    database
        .run(&format!(
            "INSERT INTO fields VALUES ('x', '', '', '{long}', 1); DELETE FROM fields WHERE collection = 'x'"
        ))
        .await;
    assert!(holds(database.folder.path(), "long gone"));
    Server::open(&database.url).await.unwrap().shut_down().await;
    assert!(!holds(database.folder.path(), "long gone"));
    assert!(modes(database.folder.path()).iter().all(|mode| *mode == 0o600));
}

#[tokio::test]
async fn the_first_request_after_postgres_comes_back_succeeds() {
    let database = Database::postgres().await;
    let relay = Relay::to(&database.url, Duration::ZERO);
    let host = Database { url: relay.url.clone(), ..Database::sqlite() }.serve().await;
    let ada = host.person("ada").await;
    let ids: Vec<String> = (0..12).map(|number| format!("t{number}")).collect();
    let end_all = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
    for is_orderly in [true, false] {
        // So that the pools are full.
        futures::future::join_all(ids.iter().map(|id| ada.publish(id))).await;
        if is_orderly {
            database.run(end_all).await;
        } else {
            relay.cut();
            relay.mend();
        }
        assert_eq!(ada.save("t0", json!([edit("0", "c0", "Oslo", "Bergen")])).await, [""; 0]);
    }
    relay.cut();
    assert_eq!(host.visitor().get("health").await.status, 503);
    assert!(host.server.metrics().await.unwrap().contains("formwork_database_up 0"));
    relay.mend();
    assert!(host.visitor().enter("session", "ada", PASSWORD).await.is_ok());
    assert_eq!(host.visitor().get("health").await.status, 200);
}

#[tokio::test]
async fn health_fails_while_postgres_is_read_only() {
    let database = Database::postgres().await;
    let visitor = database.serve().await.visitor();
    let name = database.url.rsplit('/').next().unwrap();
    let others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
    for (setting, status) in [("on", 503), ("off", 200)] {
        database.run(&format!("BEGIN READ WRITE; ALTER DATABASE {name} SET default_transaction_read_only = {setting}; COMMIT")).await;
        database.run(&format!("SELECT pg_terminate_backend(pid, 5000) {others}")).await;
        assert_eq!(visitor.get("health").await.status, status);
    }
}

#[tokio::test]
async fn health_fails_while_the_sqlite_file_cannot_grow() {
    let database = Database::sqlite();
    // In blocks of 512 bytes. A write past it fails, as on a full disk.
    let limited = "trap '' XFSZ; ulimit -f 4000 && exec \"$0\" serve --log off";
    let running = Running::start_with(Command::new("sh").args(["-c", limited, BINARY]), &database.url);
    let ada = running.person("ada").await;
    ada.publish("t").await;
    assert_eq!(ada.get("health").await.status, 200);
    let mut number = 0;
    while ada
        .push("t", "c", number, json!([edit("fw:about", &number.to_string(), 0, "x".repeat(40_000))]))
        .await
        .status
        == 200
    {
        number += 1;
    }
    assert_eq!(ada.get("health").await.says(), (503, "The database stores no writes."));
}

#[tokio::test]
async fn the_listener_can_have_a_way_of_its_own_to_postgres() {
    let database = Database::postgres().await;
    let pooler = Relay::to(&database.url, Duration::ZERO);
    let direct = format!("{}?application_name=direct", database.url);
    let _server = Server::builder(&pooler.url).listener_database(&direct).open().await.unwrap();
    let listeners =
        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'";
    assert_eq!(database.count(listeners).await, 1);
    assert_eq!(database.count(&format!("{listeners} AND application_name = 'direct'")).await, 1);

    let elsewhere = Database::postgres().await;
    let refusal = database.command(&["serve", "--listener-database", &elsewhere.url]).unwrap_err();
    assert!(refusal.contains("leads to another database"), "{refusal}");
}

#[tokio::test]
async fn a_refusals_log_line_has_the_address_and_the_account() {
    let database = Database::sqlite();
    let (running, log) = logging(&database, &["--behind-proxy"]);
    let ada = running.person("ada").await;
    for forwarded in ["192.0.2.1", "10.0.0.1, 192.0.2.1:4711"] {
        ada.with("x-forwarded-for", forwarded).get("collections/none/changes").await;
        assert!(log().ends_with("address=\"192.0.2.1\" account=\"ada@example.com\"\n"), "{}", log());
    }
    let guesser = Person::at(&running.url).with("x-forwarded-for", "[2001:db8::1]:443");
    for (email, logged) in [("eve@x.org\nforged", "eve@x.org\\nforged"), ("a password", "")] {
        guesser.ask("POST", "session", json!({"email": email, "password": "a guess"})).await;
        assert!(log().ends_with(&format!("address=\"2001:db8::1\" account=\"{logged}\"\n")), "{}", log());
    }
}

#[tokio::test]
async fn metrics_are_served_only_behind_their_flag_and_on_their_own_address() {
    let database = Database::sqlite();
    let (running, log) = logging(&database, &["--metrics", "127.0.0.1:0"]);
    let ada = running.person("ada").await;
    ada.publish("private name").await;
    ada.save("private name", json!([edit("0", "c0", "Oslo", "Bergen"), edit("0", "c0", "Oslo", "Bodø")]))
        .await;
    let _hints = ada.listen().await;
    for path in ["/metrics", "/api/metrics"] {
        assert_eq!(ada.request("GET", path).send().await.unwrap().status(), 404);
    }
    let log = log();
    let url = log.split_whitespace().find(|word| word.ends_with("/metrics")).unwrap();
    let text = http().get(url).send().await.unwrap().text().await.unwrap();
    for line in [
        r#"formwork_requests_total{method="POST",route="/api/collections/{id}/changes",status="200"} 1"#,
        r#"formwork_request_duration_seconds_count{method="POST",route="/api/accounts"} 1"#,
        r#"formwork_edits_total{result="applied"} 1"#,
        r#"formwork_edits_total{result="conflict"} 1"#,
        "formwork_event_streams 1",
        "formwork_accounts 1",
        "# EOF",
    ] {
        assert!(text.lines().any(|it| it == line), "{line} is not in {text}");
    }
    assert!(!text.contains("private name") && !text.contains("private%20name"));
}
