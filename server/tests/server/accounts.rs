use crate::support::*;
use serde_json::{Value, json};

async fn register(host: &Host, name: &str, invitation: &Value) -> Answer {
    host.visitor()
        .ask(
            "POST",
            "accounts",
            json!({"email": format!("{name}@example.com"), "password": PASSWORD, "invitation": invitation}),
        )
        .await
}

async fn is_signed_in(person: &Person) -> bool {
    !person.get("session").await.ok()["user"].is_null()
}

on_both! {
    async fn one_of_the_first_to_register_is_the_admin_and_the_others_need_an_invitation(database) {
        let host = database.serve_with(|builder| builder).await;
        let mut first = futures::future::join_all(["a", "b", "c"].map(|name| register(&host, name, &Value::Null))).await;
        first.sort_by_key(|answer| answer.status);
        assert_eq!((first.iter().map(|it| it.status).collect::<Vec<_>>(), &first[0].body["user"]["roles"]), (vec![200, 403, 403], &json!(["admin"])));

        let admin = host.visitor().signed_in_by(&first[0]);
        let token = admin.ask("POST", "invitations", Value::Null).await.ok()["token"].take();
        let taken = first[0].body["user"]["email"].as_str().unwrap()[..1].to_uppercase();
        assert_eq!(register(&host, &taken, &token).await.body["field"], "email", "a slip does not use the invitation up");
        assert_eq!(register(&host, "d", &token).await.ok()["user"]["roles"], json!([]));
        assert_eq!(register(&host, "e", &token).await.status, 403);

        let token = admin.ask("POST", "invitations", Value::Null).await.ok()["token"].take();
        database.run("UPDATE invitations SET expires = 1").await;
        assert_eq!(register(&host, "e", &token).await.status, 403);
    }

    async fn a_bad_address_or_a_short_or_common_password_is_refused_at_its_field(database) {
        let host = database.serve().await;
        for (email, password, field) in [("ada", PASSWORD, "email"), ("a\0@b.c", PASSWORD, "email"), ("", PASSWORD, "email"), ("a@b.c", "short", "password"), ("a@b.c", "password1", "password"), ("a@b.c", "QWERTYuiop", "password")] {
            let refusal = host.visitor().ask("POST", "accounts", json!({"email": email, "password": password})).await;
            assert_eq!((refusal.status, &refusal.body["field"]), (422, &json!(field)));
        }
    }

    async fn the_cookie_is_guarded_and_the_database_holds_neither_it_nor_the_password(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        for (person, is_secure) in [(host.visitor(), false), (host.visitor().with("x-forwarded-proto", "https"), true)] {
            let answer = person.ask("POST", "session", json!({"email": " ADA@example.com", "password": PASSWORD})).await;
            let cookie = answer.headers["set-cookie"].to_str().unwrap();
            assert!(cookie.contains("HttpOnly") && cookie.contains("SameSite=Lax") && cookie.contains("Secure") == is_secure, "{cookie}");
        }
        let dump = database.dump().await.concat();
        let token = ada.headers["cookie"].to_str().unwrap().split_once('=').unwrap().1;
        assert!(dump.contains("$argon2id$") && !dump.contains(PASSWORD) && !dump.contains(token));
    }

    async fn signing_out_a_new_password_and_expiry_each_end_sessions_and_their_streams(database) {
        let host = database.serve().await;
        let here = host.person("ada").await;
        let [there, elsewhere] = [(); 2].map(|()| host.visitor());
        let there = there.enter("session", "ada", PASSWORD).await.unwrap();
        let elsewhere = elsewhere.enter("session", "ada", PASSWORD).await.unwrap();
        let mut signed_out = there.listen().await;
        let mut left_behind = elsewhere.listen().await;
        there.ask("DELETE", "session", Value::Null).await.ok();
        assert_eq!((signed_out.next().await, left_behind.next().await, is_signed_in(&there).await), (None, Some(Value::Null), false));

        assert_eq!(here.ask("PUT", "password", json!({"old": "a guess", "password": "battery staple"})).await.body["field"], "old");
        assert_eq!(here.ask("PUT", "password", json!({"old": PASSWORD, "password": "12345678"})).await.body["field"], "password");
        let renewed = here.signed_in_by(&here.ask("PUT", "password", json!({"old": PASSWORD, "password": "battery staple"})).await);
        assert_eq!((left_behind.next().await, is_signed_in(&elsewhere).await, is_signed_in(&renewed).await), (None, false, true));
        assert!(host.visitor().enter("session", "ada", PASSWORD).await.is_err());

        database.run("UPDATE sessions SET expires = 1").await;
        assert_eq!(renewed.get("collections").await.status, 401);
    }

    async fn guessing_is_throttled_across_servers_without_locking_the_owner_out(database) {
        let proxied = |builder: formwork_server::Builder| builder.behind_proxy(true);
        let hosts = [database.serve_with(proxied).await, database.serve_with(proxied).await];
        hosts[0].person("ada").await;
        let guessers: Vec<Person> = (0..14).map(|at| hosts[at % 2].visitor().with("x-forwarded-for", &format!("10.0.0.{at}, 192.0.2.1:{}", 4000 + at))).collect();
        let refusals = futures::future::join_all(guessers.iter().map(|it| it.enter("session", "ada", "a guess"))).await;
        let statuses: Vec<u16> = refusals.into_iter().map(|it| it.unwrap_err().status).collect();
        assert_eq!([403, 429].map(|status| statuses.iter().filter(|it| **it == status).count()), [10, 4]);
        assert!(guessers[0].enter("session", "ada", PASSWORD).await.unwrap_err().headers.contains_key("retry-after"));
        assert!(hosts[0].visitor().enter("session", "ada", PASSWORD).await.is_ok());

        let unknown = hosts[0].visitor().enter("session", "nobody", "a guess").await.unwrap_err();
        assert_eq!(unknown.says(), (403, "The email or the password is wrong."));
        let password = hosts[1].server.reset_password("ada@example.com").await.unwrap();
        assert!(guessers[0].enter("session", "ada", &password).await.is_ok());
    }

    async fn two_apps_on_one_host_do_not_sign_each_other_out(database) {
        let other = database.another().await;
        let a = database.serve().await;
        let b = other.serve().await;
        // One jar for both, as a browser has.
        let jar = a.person("ada").await.through(&b.url).enter("accounts", "bob", PASSWORD).await.unwrap();
        let who = async |jar: &Person| {
            let at = async |host: &Host| jar.through(&host.url).get("session").await.ok()["user"]["email"].take();
            json!([at(&a).await, at(&b).await])
        };
        assert_eq!(who(&jar).await, json!(["ada@example.com", "bob@example.com"]));
        let jar = jar.signed_in_by(&jar.ask("PUT", "password", json!({"old": PASSWORD, "password": "battery staple"})).await);
        let jar = jar.through(&a.url).enter("accounts", "eve", PASSWORD).await.unwrap();
        assert_eq!(who(&jar).await, json!(["eve@example.com", "bob@example.com"]));
        let jar = jar.signed_in_by(&jar.ask("DELETE", "session", Value::Null).await);
        assert_eq!(who(&jar).await, json!([null, "bob@example.com"]));
        let last = jar.through(&b.url).ask("DELETE", "session", Value::Null).await;
        assert!(last.headers["set-cookie"].to_str().unwrap().contains("Max-Age=0"));
    }

    async fn one_accounts_data_cannot_be_sent_under_anothers_cookie(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        let id = ada.get("session").await.ok()["user"]["id"].take();
        let statuses = [&ada, &bob].map(|person| person.with("formwork-account", id.as_str().unwrap()));
        assert_eq!([statuses[0].get("collections").await.status, statuses[1].get("collections").await.status], [200, 401]);
        let private = format!("collections/~notes~{}", id.as_str().unwrap());
        let manifest = json!({"name": "notes", "fields": [], "chunks": []});
        assert_eq!([bob.ask("PUT", &private, manifest.clone()).await.status, ada.ask("PUT", &private, manifest).await.status], [403, 204]);
        assert_eq!(ada.ask("PUT", &format!("{private}/members"), json!({"email": bob.email, "role": "viewer"})).await.status, 403);
    }
}
