use crate::support::*;
use formwork_server::{Role, Schema, User};
use serde_json::{Value, json};
use std::future::ready;

fn user(name: &str) -> User {
    User::new(name, format!("{name}@example.com"))
}

on_both! {
    async fn an_app_brings_its_own_sign_in_permissions_and_rules(database) {
        let host = database.serve_with(|builder| {
            builder
                .sign_in(|request| ready(request.headers.get("x-user").map(|name| user(name.to_str().unwrap()))))
                .find_user(|email| ready(email.strip_suffix("@example.com").map(user)))
                .permissions(|user, _, role| match &*user.id {
                    "auditor" => Some(Role::Viewer),
                    "barred" => None,
                    _ => role,
                })
                .rules(|id| (id == "t").then(|| Schema::new().require(["c0"])))
        })
        .await;
        let [ada, auditor, barred, bob] = ["ada", "auditor", "barred", "bob"].map(|name| {
            let mut person = host.visitor().with("x-user", name);
            person.email = user(name).email;
            person
        });
        let mut hints = auditor.listen().await;
        ada.publish("t").await;
        ada.ask("PUT", "collections/~notes~ada", json!({"name": "notes", "fields": [], "chunks": []})).await.ok();
        assert_eq!(hints.next().await, Some(Value::Null));
        for person in [&barred, &bob] {
            ada.share("t", person, Some(Role::Editor)).await.ok();
        }
        let listed = auditor.get("collections").await.ok()["collections"].take();
        assert_eq!((listed.as_array().unwrap().len(), &listed[0]["role"]), (1, &json!("viewer")));
        let refusals = [auditor.get("collections/~notes~ada/changes").await, barred.get("collections/t/changes").await, auditor.stage("new", towns().chunks()[0].to_bytes()).await];
        assert_eq!(refusals.map(|it| it.status), [404, 404, 403]);
        assert_eq!(bob.save("t", json!([edit("0", "c0", "Oslo", "")])).await[0]["message"], "This is required.");
        assert_eq!(host.visitor().enter("accounts", "eve", PASSWORD).await.unwrap_err().says(), (403, "This app has a sign-in of its own."));
    }
}
