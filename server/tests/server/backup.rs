use crate::support::*;
use serde_json::json;
use std::{fs, os::unix::fs::PermissionsExt, path::Path};

async fn with_data(database: &Database) -> Host {
    let host = database.serve().await;
    let ada = host.person("ada").await;
    ada.publish("t").await;
    ada.script(true).await;
    ada.save("t", json!([edit("0", "c0", "Oslo", "a needle")])).await;
    host
}

fn run(database: &Database, command: &str, file: &Path) -> Result<String, String> {
    database.command(&[command, file.to_str().unwrap()])
}

async fn kept_rows(database: &Database) -> Vec<String> {
    let mut rows = database.dump().await;
    rows.retain(|row| ["sessions", "attempts", "notices"].iter().all(|table| !row.starts_with(table)));
    rows
}

fn files_in(folder: &Path) -> Vec<(std::path::PathBuf, Vec<u8>)> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

on_both! {
    async fn a_backup_of_a_running_server_restores_whole_and_both_say_what_they_copied(database) {
        let _running = with_data(&database).await;
        let file = database.folder.path().join("backup.db");
        assert!(run(&database, "backup", &file).unwrap().starts_with("Copied 1 account, 1 table and 2 revisions to"));
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        assert!(run(&database, "backup", &file).unwrap_err().contains("replaces nothing"));
        assert!(run(&database, "restore", &file).unwrap_err().contains("holds data"));

        let restored = database.another().await;
        assert!(run(&restored, "restore", &file).unwrap().starts_with("Restored 1 account, 1 table and 2 revisions from"));
        assert_eq!(kept_rows(&restored).await, kept_rows(&database).await);
    }

    async fn a_database_that_is_not_ours_or_holds_nothing_is_refused_and_left_as_it_is(database) {
        let file = database.folder.path().join("backup.db");
        if !database.is_postgres() {
            fs::write(database.file(), "").unwrap();
        }
        database.run("CREATE TABLE migrations (name TEXT); INSERT INTO migrations VALUES ('theirs')").await;
        let before = database.dump().await;
        assert!(run(&database, "backup", &file).unwrap_err().contains("not Formwork's"));
        assert_eq!(database.dump().await, before);

        let empty = database.another().await;
        empty.serve().await;
        assert!(run(&empty, "backup", &file).unwrap_err().contains("no account and no table"));
        assert!(files_in(database.folder.path()).iter().all(|(path, _)| !path.to_str().unwrap().contains("backup")));
    }
}

#[tokio::test]
async fn a_backup_works_on_a_read_only_postgres() {
    let database = Database::postgres().await;
    with_data(&database).await;
    let name = database.url.rsplit('/').next().unwrap();
    database.run(&format!("ALTER DATABASE {name} SET default_transaction_read_only = on")).await;
    assert!(run(&database, "backup", &database.folder.path().join("backup.db")).unwrap().contains("1 table"));
}

#[tokio::test]
async fn a_backup_of_the_first_releases_file_changes_nothing_in_its_folder_and_restores_upgraded() {
    let database = Database::sqlite();
    fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats/1/sqlite.db"), database.file())
        .unwrap();
    fs::set_permissions(database.file(), fs::Permissions::from_mode(0o444)).unwrap();
    let before = files_in(database.folder.path());
    let restored = Database::sqlite();
    let file = restored.folder.path().join("backup.db");
    run(&database, "backup", &file).unwrap();
    assert_eq!(files_in(database.folder.path()), before);
    assert_eq!(database.file().metadata().unwrap().permissions().mode() & 0o777, 0o444);

    // That release's own backups have no seal.
    Database { url: format!("sqlite://{}", file.display()), ..Database::sqlite() }
        .run("DROP TABLE seal")
        .await;
    let backup = fs::read(&file).unwrap();
    run(&restored, "restore", &file).unwrap();
    assert_eq!(fs::read(&file).unwrap(), backup);
    database.serve().await;
    assert_eq!(kept_rows(&restored).await, kept_rows(&database).await);
}

#[tokio::test]
async fn a_file_that_is_not_a_whole_backup_is_refused_and_no_database_is_made() {
    let database = Database::sqlite();
    let _running = with_data(&database).await;
    let file = database.folder.path().join("backup.db");
    run(&database, "backup", &file).unwrap();
    let whole = fs::read(&file).unwrap();
    let mut altered = whole.clone();
    let at = whole.windows(6).position(|bytes| bytes == b"needle").unwrap();
    altered[at] = b'N';
    let foreign = Database::sqlite();
    fs::write(foreign.file(), "").unwrap();
    foreign.run("CREATE TABLE notes (text TEXT)").await;

    let target = Database::sqlite();
    for (bytes, says) in [
        (Vec::new(), "not a backup"),
        (whole[..100].to_vec(), "not a whole backup"),
        (whole[..whole.len() / 2].to_vec(), "not a whole backup"),
        (whole[..whole.len() - 4096].to_vec(), "not a whole backup"),
        (altered, "it is damaged"),
        (fs::read(foreign.file()).unwrap(), "not Formwork's"),
        (fs::read(database.file()).unwrap(), "a server's own file"),
    ] {
        fs::write(&file, bytes).unwrap();
        let complaint = run(&target, "restore", &file).unwrap_err();
        assert!(complaint.contains(says), "{says}: {complaint}");
        assert!(!target.file().exists());
    }
}
