//! Opens the databases that `scripts/record-formats` has kept.

use crate::support::*;
use serde_json::json;
use std::path::Path;

async fn expect_whole(database: Database) {
    let host = database.serve().await;
    let table = host.server.export("table").await.unwrap();
    let cells: Vec<_> = (0..table.rows() * 3).map(|at| table.cell(at / 3, at % 3)).collect();
    assert_eq!(cells, ["Zoë", "=saved", "1", "Alan", "theirs", "2", "Grace", "", ""]);
    let bob = host.visitor().enter("session", "bob", PASSWORD).await.unwrap();
    let listed = bob.get("collections").await.ok()["collections"][0].take();
    assert_eq!(listed["role"], "contributor");
    let history = bob.get(&format!("collections/{}/revisions", listed["id"].as_str().unwrap())).await.ok();
    assert_eq!(history["revisions"][0]["kind"], "proposal");
    assert!(history.to_string().contains("\"mine\""));

    let accounts = host.server.accounts("").await.unwrap().accounts;
    let stored: u64 = accounts.iter().map(|it| it.bytes).sum();
    assert_eq!(stored as i64, crate::quota::recounted(&database).await);
    assert!(
        accounts[0].is_admin && accounts[0].tables == 1 && accounts[0].bytes > 0 && !accounts[1].is_disabled
    );
    let ada = host.visitor().enter("session", "ada", PASSWORD).await.unwrap();
    let id = listed["id"].as_str().unwrap();
    assert_eq!(ada.save(id, json!([edit("1", "c1", "theirs", "after the upgrade")])).await, [""; 0]);
}

fn snapshots() -> Vec<std::path::PathBuf> {
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats").read_dir().unwrap();
    let folders: Vec<_> = all.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders
}

#[tokio::test]
async fn every_kept_database_opens_whole_on_sqlite() {
    for folder in snapshots() {
        let database = Database::sqlite();
        std::fs::copy(folder.join("sqlite.db"), database.file()).unwrap();
        expect_whole(database).await;
    }
}

#[tokio::test]
async fn every_kept_database_opens_whole_on_postgres() {
    for folder in snapshots() {
        let database = Database::postgres().await;
        database.run(&std::fs::read_to_string(folder.join("postgres.sql")).unwrap()).await;
        expect_whole(database).await;
    }
}
