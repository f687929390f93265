use crate::support::*;
use serde_json::{Value, json};

on_both! {
    async fn an_imported_table_is_the_admins_present_or_future_and_is_exported_with_its_changes(database) {
        let file = database.folder.path().join("towns.csv");
        std::fs::write(&file, "name;code\nOslo;007\nTurin;=A1\n").unwrap();
        let import = |name| database.command(&["import", file.to_str().unwrap(), "--name", name]).unwrap();
        import("Before");
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        import("After");
        let listed = ada.get("collections").await.ok()["collections"].take();
        assert_eq!((listed.as_array().unwrap().len(), &bob.get("collections").await.ok()["collections"]), (2, &json!([])));

        let added = |field, value: Value| edit("new", field, Value::Null, value);
        let edits = [edit("0", "fw:live", json!({}), false), added("fw:live", true.into()),  added("c0", "Leeds".into()), edit("fw:about", "name", "", "Renamed")];
        ada.save(listed[0]["id"].as_str().unwrap(), json!(edits)).await;
        assert_eq!(database.command(&["export", "Renamed"]).unwrap(), "\u{feff}name,code\r\nTurin,'=A1\r\nLeeds,\r\n");
        import("Renamed");
        assert!(database.command(&["export", "Renamed"]).unwrap_err().contains("Several tables"));
        assert!(database.command(&["export", "Nothing"]).unwrap_err().contains("no such table"));
    }

    async fn import_says_what_it_chose_with_the_flag_that_changes_it(database) {
        let file = database.folder.path().join("file");
        let mut number = 0;
        let mut import = |bytes: &[u8], flags: &[&str]| {
            number += 1;
            let name = format!("t{number}");
            std::fs::write(&file, bytes).unwrap();
            let mut command = std::process::Command::new(BINARY);
            command.arg("import").arg(&file).args(["--name", &name, "--database", &database.url]).args(flags);
            let said = String::from_utf8(command.output().unwrap().stderr).unwrap();
            (database.command(&["export", &name]).unwrap_or_default().replace('\u{feff}', ""), said)
        };
        let statement = b"Report\n\nMarch\n\nDay;Text;Sum\n2026-03-02;Pens;1\n2026-03-03;Ink;2\n;Total;3\n";
        let (table, said) = import(statement, &[]);
        assert_eq!(table, "Day,Text,Sum\r\n2026-03-02,Pens,1\r\n2026-03-03,Ink,2\r\n,Total,3\r\n");
        assert!(said.contains("in row 5, and the rows above it are left out. To change that, use --header-row."), "{said}");
        assert!(said.contains("Row 8 looks like a total") && said.contains("--last-row"), "{said}");
        assert_eq!(import(statement, &["--header-row", "5", "--last-row", "7"]), (table.replace(",Total,3\r\n", ""), String::new()));
        assert_eq!(import(statement, &["--header-row", "3"]).0, table, "a script that counts no blank lines");
        assert_eq!(import(b"Name\nM\x81ller\n", &["--encoding", "cp850"]).0, "\"Name\"\r\n\"Müller\"\r\n");
        assert_eq!(import(b"a,b\n\"x\", y\n", &["--quotes", "none", "--spaces", "trim"]).0, "a,b\r\n\"\"\"x\"\"\",y\r\n");

        let workbook = include_bytes!("../../../core/tests/files/shown.xls");
        let (table, said) = import(workbook, &["--sheet", "Shown", "--skip-hidden", "--no-repeat-merged"]);
        assert!(table.starts_with("Group,Case,Cell\r\nRates,per cent,19%\r\n,more") && !table.contains("zeros"), "{table}");
        assert_eq!(said, "");
        let (_, said) = import(workbook, &["--sheet", "Other"]);
        assert!(said.contains("no sheet called “Other”. With --sheet, choose one of “Shown”, “Blank”, “Towns”."), "{said}");
        assert!(import(b"[{\"a\": 1}]", &[]).1.contains("seems to be JSON"));
    }

    async fn accounts_invitations_and_tokens_are_managed_by_command_while_a_server_runs(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        bob.publish("t").await;
        let run = |line: &str| database.command(&line.split(' ').collect::<Vec<_>>());
        let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");

        let token = run("tokens create bob@example.com --name nightly --read-only").unwrap();
        let script = host.visitor().with("authorization", &format!("Bearer {}", token.trim()));
        assert_eq!(script.get("collections/t/members").await.status, 200);
        let listed = words(run("tokens list bob@example.com").unwrap());
        assert!(listed.contains(" nightly read 20"), "{listed}");
        run(&format!("tokens revoke bob@example.com {}", listed.split(' ').nth(4).unwrap())).unwrap();
        assert_eq!(script.get("collections").await.status, 401);

        assert!(run("invitations create eve@example.com").unwrap().starts_with("/register?invitation="));
        let listed = words(run("invitations list").unwrap());
        assert!(listed.contains("eve@example.com"), "{listed}");
        run(&format!("invitations revoke {}", listed.split(' ').nth(3).unwrap())).unwrap();
        assert_eq!(words(run("invitations list").unwrap()), "ID FOR ENDS");

        let mut hints = bob.listen().await;
        for line in ["set-quota bob@example.com 1.5GB", "make-admin bob@example.com", "disable bob@example.com", "set-email ada@example.com a@example.org"] {
            run(&format!("accounts {line}")).unwrap();
        }
        while hints.next().await.is_some() {}
        let listed = words(run("accounts list").unwrap());
        assert!(listed.contains("a@example.org admin active 0 0 B default bob@example.com admin disabled 1 ") && listed.ends_with(" B 1.5 GB"), "{listed}");
        assert!(run("accounts remove-admin a@example.org").unwrap_err().contains("only admin"));
        assert!(run("accounts delete bob@example.com").unwrap_err().contains("Hand it over first"));
        assert_eq!(run("accounts hand-over bob@example.com a@example.org").unwrap(), "Tables handed over to a@example.org: 1.\n");
        run("accounts delete bob@example.com").unwrap();
        assert!(run("accounts enable bob@example.com").unwrap_err().contains("no such account"));
        assert_eq!(ada.get("collections").await.ok()["collections"][0]["role"], "owner");

        ada.save("t", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
        assert_eq!(run("prune --history-days 2").unwrap(), "Revisions removed: 0.\n");
        database.run("UPDATE revisions SET stamp = stamp - 3 * 86400000000").await;
        assert_eq!(run("prune --history-days 2").unwrap(), "Revisions removed: 1.\n");
    }

    async fn a_reset_prints_a_password_that_works_and_ends_the_sessions(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let password = database.command(&["reset-password", "Ada@example.com"]).unwrap();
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
        (&database.url, &["serve", "--quota", "500"], "such as 500MB"),
        (&database.url, &["serve", "--history-days", "0"], "from 1"),
        (&database.url, &["accounts", "list"], "there is no database"),
        (&database.url, &["restore", "Cargo.toml"], "not a backup"),
    ] {
        let named = Database { url: url.into(), ..Database::sqlite() };
        assert!(named.command(arguments).unwrap_err().contains(says), "{says}");
    }
    assert!(!database.file().exists());
}
