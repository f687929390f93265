use crate::support::*;
use serde_json::{Value, json};
use std::process::Command;

/// What it printed, or its complaint.
fn run(database: &str, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_formwork-server"))
        .args(arguments)
        .args(["--database", database])
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

on_both! {
    async fn an_imported_table_is_the_admins_present_or_future_and_is_exported_with_its_changes(database) {
        let file = database.folder.path().join("towns.csv");
        std::fs::write(&file, "name;code\nOslo;007\nTurin;=A1\n").unwrap();
        let import = |name| run(&database.url, &["import", file.to_str().unwrap(), "--name", name]).unwrap();
        import("Before");
        let host = database.serve().await;
        let (ada, bob) = (host.person("ada").await, host.person("bob").await);
        import("After");
        let listed = ada.get("collections").await.ok()["collections"].take();
        assert_eq!((listed.as_array().unwrap().len(), &bob.get("collections").await.ok()["collections"]), (2, &json!([])));

        let added = |field, value: Value| edit("new", field, Value::Null, value);
        let edits = [edit("0", "fw:live", json!({}), false), added("fw:live", true.into()),  added("c0", "Leeds".into()), edit("fw:about", "name", "", "Renamed")];
        ada.save(listed[0]["id"].as_str().unwrap(), json!(edits)).await;
        assert_eq!(run(&database.url, &["export", "Renamed"]).unwrap(), "\u{feff}name,code\r\nTurin,'=A1\r\nLeeds,\r\n");
        import("Renamed");
        assert!(run(&database.url, &["export", "Renamed"]).unwrap_err().contains("Several tables"));
        assert!(run(&database.url, &["export", "Nothing"]).unwrap_err().contains("no such table"));
    }

    async fn a_backup_of_a_running_server_restores_whole_into_the_same_kind_of_database(database) {
        let ada = database.serve().await.person("ada").await;
        ada.publish("t").await;
        ada.save("t", json!([edit("0", "c0", "Oslo", "007")])).await;
        let file = database.folder.path().join("backup.db");
        let [backup, restore] = ["backup", "restore"].map(|command| [command, file.to_str().unwrap()]);
        run(&database.url, &backup).unwrap();
        assert!(run(&database.url, &backup).unwrap_err().contains("replaces nothing"));
        assert!(run(&database.url, &restore).unwrap_err().contains("holds data"));

        let restored = if database.url.starts_with("sqlite") { Database::sqlite() } else { Database::postgres().await };
        run(&restored.url, &restore).unwrap();
        let mut expected = database.dump().await;
        expected.retain(|row| !row.starts_with("sessions") && !row.starts_with("attempts"));
        assert_eq!(restored.dump().await, expected);
    }

    async fn a_reset_prints_a_password_that_works_and_ends_the_sessions(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let password = run(&database.url, &["reset-password", "Ada@example.com"]).unwrap();
        assert_eq!(ada.get("collections").await.status, 401);
        assert!(host.visitor().enter("session", "ada", password.trim()).await.is_ok());
    }
}

#[test]
fn a_wrong_setting_is_refused_with_its_mend() {
    let database = Database::sqlite();
    let nowhere = database.folder.path().join("nowhere");
    let nowhere = nowhere.to_str().unwrap();
    for (url, arguments, says) in [
        ("mysql://db", &["serve"][..], "sqlite://FILE"),
        (&database.url, &["serve", "--site", nowhere], "no index.html"),
        (&database.url, &["backup", nowhere], "there is no database"),
        (&database.url, &["import", nowhere, "--name", "n"], "was not imported"),
        (&database.url, &["restore", "Cargo.toml"], "not a backup"),
    ] {
        assert!(run(url, arguments).unwrap_err().contains(says), "{says}");
    }
}
