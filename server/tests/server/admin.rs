use crate::support::*;
use formwork_server::Role;
use serde_json::{Value, json};

async fn change(admin: &Person, name: &str, change: Value) -> Answer {
    admin.ask("PATCH", &format!("accounts/{name}@example.com"), change).await
}

async fn register(host: &Host, name: &str, invitation: &Value) -> Answer {
    let credentials =
        json!({"email": format!("{name}@example.com"), "password": PASSWORD, "invitation": invitation});
    host.visitor().ask("POST", "accounts", credentials).await
}

on_both! {
    async fn disabling_ends_sessions_tokens_streams_and_invitations_at_once_also_on_another_server(database) {
        let host = database.serve().await;
        let other = database.serve().await;
        let ada = host.person("ada").await;
        let bob = other.person("bob").await;
        change(&ada, "bob", json!({"is_admin": true})).await.ok();
        bob.ask("POST", "invitations", Value::Null).await.ok();
        let script = bob.script(false).await;
        let streams = [bob.listen().await, script.listen().await, bob.through(&host.url).listen().await];

        change(&ada, "bob", json!({"is_disabled": true})).await.ok();
        for mut hints in streams {
            while hints.next().await.is_some() {}
        }
        assert_eq!(other.visitor().enter("session", "bob", PASSWORD).await.unwrap_err().says(), (403, "This account is disabled. Ask the admin."));
        assert_eq!(other.visitor().enter("session", "bob", "a guess").await.unwrap_err().says(), (403, "The email or the password is wrong."));
        assert_eq!(ada.get("invitations").await.ok()["invitations"], json!([]));

        change(&ada, "bob", json!({"is_disabled": false})).await.ok();
        assert_eq!([bob.get("collections").await.status, script.get("collections").await.status], [401, 401]);
        assert!(other.visitor().enter("session", "bob", PASSWORD).await.is_ok());
    }

    async fn a_server_always_keeps_an_admin(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        for wish in [json!({"is_admin": false}), json!({"is_disabled": true, "email": "new@example.com"})] {
            assert_eq!(change(&ada, "ada", wish).await.says(), (409, "This is the only admin. Make someone else an admin first."));
        }
        assert_eq!(ada.ask("DELETE", "accounts/ada@example.com", Value::Null).await.status, 409);
        change(&ada, "bob", json!({"is_admin": true})).await.ok();
        let (first, second) = futures::join!(change(&ada, "ada", json!({"is_admin": false})), change(&bob, "bob", json!({"is_admin": false})));
        assert_eq!(first.status + second.status, 204 + 409);
    }

    async fn a_new_address_keeps_the_account_and_frees_the_old_one_for_someone_else(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        bob.publish("t").await;
        assert_eq!(change(&ada, "bob", json!({"email": "ADA@example.com"})).await.status, 409);
        assert_eq!(change(&ada, "bob", json!({"email": "none"})).await.body["field"], "email");
        change(&ada, "bob", json!({"email": " Rob@example.com"})).await.ok();

        let rob = host.visitor().enter("session", "rob", PASSWORD).await.unwrap();
        assert_eq!(rob.id().await, bob.id().await);
        assert_eq!(rob.get("collections/t/members").await.ok()["members"], json!([{"email": "rob@example.com", "role": "owner"}]));
        let newcomer = host.person("bob").await;
        assert_eq!(newcomer.get("collections/t/members").await.status, 404);
    }

    async fn a_leavers_tables_are_handed_over_and_then_nothing_private_of_theirs_stays(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        let eve = host.person("eve").await;
        let notes = format!("~notes~{}", bob.id().await);
        bob.publish_plain(&notes).await;
        bob.save(&notes, json!([edit("fw:about", "n", 0, "a secret")])).await;
        bob.publish("his").await;
        bob.save("his", json!([edit("0", "c0", "Oslo", "Bergen")])).await;
        ada.publish("hers").await;
        ada.share("hers", &bob, Some(Role::Editor)).await.ok();
        let delete = async || ada.ask("DELETE", "accounts/bob@example.com", Value::Null).await;
        let hand_over = async |to: &str| ada.ask("POST", "accounts/bob@example.com/handover", json!({"to": to})).await;

        assert_eq!(delete().await.says(), (409, "This account is the only owner of a table. Hand it over first."));
        assert_eq!(bob.get("collections").await.status, 200, "a refusal changes nothing");
        for to in ["nobody@example.com", "bob@example.com"] {
            assert_eq!(hand_over(to).await.body["field"], "to");
        }
        assert_eq!(hand_over(&eve.email).await.ok()["tables"], 1);
        assert_eq!(eve.get("collections/his/members").await.ok()["members"], json!([{"email": "eve@example.com", "role": "owner"}]));
        assert!(eve.get("account").await.ok()["bytes"].as_u64().unwrap() > 0);

        delete().await.ok();
        let accounts = ada.get("accounts").await.ok()["accounts"].take();
        assert_eq!(accounts.as_array().unwrap().iter().map(|it| it["email"].clone()).collect::<Value>(), json!([ada.email, eve.email]));
        let dump = database.dump().await;
        assert!(dump.iter().all(|row| !row.contains("a secret") && (!row.contains("bob@") || row.starts_with("revisions"))));
        assert_eq!(eve.get("collections/his/revisions").await.ok()["revisions"][0]["author"], "bob@example.com");
        assert_eq!(host.person("bob").await.get("collections").await.ok()["collections"], json!([]));
    }

    async fn an_invitation_can_be_tied_to_an_address_listed_and_revoked(database) {
        let host = database.serve_with(|builder| builder).await;
        let ada = host.person("ada").await;
        let invite = async |email: &str| ada.ask("POST", "invitations", json!({"email": email})).await;
        assert_eq!([invite("none").await.status, invite("ada@example.com").await.status], [422, 409]);
        let for_bob = invite("Bob@example.com").await.ok()["token"].take();
        let for_anyone = ada.ask("POST", "invitations", json!({})).await.ok()["token"].take();
        let open = ada.get("invitations").await.ok()["invitations"].take();
        assert_eq!([&open[0]["email"], &open[1]["email"]], [&Value::Null, &json!("bob@example.com")]);

        assert_eq!(register(&host, "eve", &for_bob).await.says(), (403, "This invitation is for another address."));
        register(&host, "bob", &for_bob).await.ok();
        let revoke = async || ada.ask("DELETE", &format!("invitations/{}", open[0]["id"].as_str().unwrap()), Value::Null).await.status;
        assert_eq!([revoke().await, revoke().await], [204, 404]);
        assert_eq!(register(&host, "eve", &for_anyone).await.status, 403);
    }

    async fn many_accounts_come_in_pages(database) {
        let ada = database.serve().await.person("ada").await;
        let each = "WITH RECURSIVE each(n) AS (SELECT 1000 UNION ALL SELECT n + 1 FROM each WHERE n < 1599)";
        database.run(&format!("{each} INSERT INTO accounts (id, email, password, is_admin) SELECT 'i' || n, 'u' || n, '', 0 FROM each")).await;
        let first = ada.get("accounts").await.ok();
        let second = ada.get(&format!("accounts?after={}", first["accounts"][499]["email"].as_str().unwrap())).await.ok();
        assert_eq!((&first["more"], &second["more"], second["accounts"].as_array().unwrap().len()), (&json!(true), &json!(false), 101));
    }
}
