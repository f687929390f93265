//! Every route against every role.

use crate::support::*;
use formwork_server::{Action, Reply, Role, Schema};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The statuses are for: signed out, a stranger, one who was removed, a viewer, a contributor, an editor, and the owner and admin.
fn table() -> Vec<(&'static str, &'static str, Value, [u16; 7])> {
    let credentials = json!({"email": "owner@example.com", "password": "a wrong guess"});
    let push =
        json!({"client": "c", "mutations": [{"number": 1, "edits": [edit("1", "c0", "Turin", "Rome")]}]});
    vec![
        ("GET", "/health", Value::Null, [200; 7]),
        ("GET", "/openapi.json", Value::Null, [200; 7]),
        ("GET", "/session", Value::Null, [200; 7]),
        ("POST", "/session", credentials.clone(), [403; 7]),
        ("POST", "/accounts", credentials, [409; 7]),
        (
            "PUT",
            "/password",
            json!({"old": "a wrong guess", "password": PASSWORD}),
            [401, 403, 403, 403, 403, 403, 403],
        ),
        ("POST", "/invitations", Value::Null, [401, 403, 403, 403, 403, 403, 200]),
        ("POST", "/actions/{name}", json!({"key": "k", "value": {}}), [401, 200, 200, 200, 200, 200, 200]),
        ("GET", "/events", Value::Null, [401, 200, 200, 200, 200, 200, 200]),
        ("GET", "/collections", Value::Null, [401, 200, 200, 200, 200, 200, 200]),
        ("PUT", "/collections/{id}", json!(towns().manifest("Towns")), [401, 409, 409, 204, 204, 204, 204]),
        ("PUT", "/collections/{id}/chunks/{number}", Value::Null, [401, 409, 409, 409, 409, 409, 409]),
        ("GET", "/collections/{id}/chunks/{number}", Value::Null, [401, 404, 404, 200, 200, 200, 200]),
        ("GET", "/collections/{id}/changes", Value::Null, [401, 404, 404, 200, 200, 200, 200]),
        ("POST", "/collections/{id}/changes", push, [401, 404, 404, 200, 200, 200, 200]),
        ("GET", "/collections/{id}/members", Value::Null, [401, 404, 404, 200, 200, 200, 200]),
        (
            "PUT",
            "/collections/{id}/members",
            json!({"email": "stranger@example.com", "role": "owner"}),
            [401, 404, 404, 403, 403, 403, 204],
        ),
        ("GET", "/collections/{id}/revisions", Value::Null, [401, 404, 404, 200, 200, 200, 200]),
        (
            "POST",
            "/collections/{id}/revisions/{version}",
            json!({"decision": "revert"}),
            [401, 404, 404, 403, 403, 204, 204],
        ),
        ("DELETE", "/collections/{id}", Value::Null, [401, 404, 404, 403, 403, 403, 204]),
        ("DELETE", "/session", Value::Null, [204; 7]),
    ]
}

async fn team(host: &Host) -> [Person; 7] {
    let owner = host.person("owner").await;
    let [stranger, removed, viewer, contributor, editor] = futures::future::join_all(
        ["stranger", "removed", "viewer", "contributor", "editor"].map(|name| host.person(name)),
    )
    .await
    .try_into()
    .unwrap();
    [host.visitor(), stranger, removed, viewer, contributor, editor, owner]
}

async fn share_with(team: &[Person; 7], id: &str) {
    let [.., removed, viewer, contributor, editor, owner] = team;
    owner.publish(id).await;
    for (member, role) in [
        (removed, Role::Owner),
        (viewer, Role::Viewer),
        (contributor, Role::Contributor),
        (editor, Role::Editor),
    ] {
        owner.share(id, member, Some(role)).await.ok();
    }
    owner.share(id, removed, None).await.ok();
    owner.save(id, json!([edit("0", "c0", "Oslo", "Bergen")])).await;
}

on_both! {
    async fn every_route_answers_every_role_as_it_should_and_no_get_changes_anything(database) {
        let nothing = Action::new(Schema::new(), |_, _: Value| async { Ok(Reply::new()) });
        let host = database.serve_with(|builder| builder.open_registration(true).action("nothing", nothing)).await;
        let team = team(&host).await;
        let document = team[0].get("openapi.json").await.ok();
        let operations = |(path, methods): (&String, &Value)| methods.as_object().unwrap().keys().map(|it| format!("{} {path}", it.to_uppercase())).collect::<Vec<_>>();
        let documented: BTreeSet<String> = document["paths"].as_object().unwrap().iter().flat_map(operations).collect();
        assert_eq!(documented, table().iter().map(|(method, route, ..)| format!("{method} /api{route}")).collect());

        for (number, (method, route, mut body, expected)) in table().into_iter().enumerate() {
            let id = format!("t{number}");
            share_with(&team, &id).await;
            let path = route.replace("{id}", &id).replace("{number}", "0").replace("{version}", "1").replace("{name}", "nothing");
            body.as_object_mut().map(|body| body.insert("format".into(), 1.into()));
            let (before, mut statuses) = (database.dump().await, Vec::new());
            for person in &team {
                let request = person.request(method, &format!("/api{path}"));
                let other_chunk = formwork_server::Table::from_rows(["a", "b"], [["x", "y"]]).chunks()[0].to_bytes();
                let request = match (&body, method) {
                    (Value::Null, "PUT") => request.body(other_chunk),
                    (Value::Null, _) => request,
                    _ => request.json(&body),
                };
                let response = request.send().await.unwrap();
                statuses.push(if response.status().is_success() { response.status().as_u16() } else { Answer::of(response).await.status });
            }
            assert_eq!(statuses, expected, "{method} {route}");
            assert!(method != "GET" || database.dump().await == before, "{route} changed the database");
        }
    }

    async fn a_viewers_save_is_refused_and_a_contributors_changes_nothing_yet(database) {
        let team = team(&database.serve().await).await;
        share_with(&team, "t").await;
        let [_, stranger, removed, viewer, contributor, _, owner] = &team;
        assert_eq!(viewer.save("t", json!([edit("1", "c0", "Turin", "x")])).await, [json!({"kind": "invalid", "message": "You may only view this."})]);
        assert_eq!(contributor.push("t", "c", 1, json!([edit("1", "c0", "Turin", "y")])).await.ok()["outcomes"][0]["is_proposed"], true);
        assert_eq!(owner.overlay("t").await, json!({"0/c0": "Bergen"}));
        for (person, ended) in [(stranger, json!([])), (removed, json!(["t"]))] {
            let listing = person.get("collections").await.ok();
            assert_eq!((&listing["collections"], &listing["ended"]), (&json!([]), &ended));
        }
    }

    async fn the_stream_tells_of_a_collection_only_while_one_is_a_member_also_through_another_server(database) {
        let first = database.serve().await;
        let second = if database.url.starts_with("postgres") { database.serve().await.url } else { first.url.clone() };
        let (ada, bob) = (first.person("ada").await, first.person("bob").await);
        ada.publish("t").await;
        bob.publish("own").await;
        let mut hints = bob.through(&second).listen().await;
        for (round, role) in [None, Some(Role::Viewer), None].into_iter().enumerate() {
            if round > 0 {
                ada.share("t", &bob, role).await.ok();
                assert_eq!(hints.next().await, Some(Value::Null));
            }
            ada.save("t", json!([edit("0", &format!("f{round}"), Value::Null, "news")])).await;
            if role.is_some() {
                assert_eq!((hints.next().await, &bob.through(&second).overlay("t").await["0/f1"]), (Some(json!("t")), &json!("news")));
            }
            // A hint of `t` would come before this one.
            bob.save("own", json!([edit("0", &format!("f{round}"), Value::Null, 1)])).await;
            assert_eq!(hints.next().await, Some(json!("own")));
        }
    }

    async fn a_member_can_leave_but_the_last_owner_cannot(database) {
        let team = team(&database.serve().await).await;
        share_with(&team, "t").await;
        let [.., viewer, _, _, owner] = &team;
        assert_eq!([viewer.share("t", viewer, None).await.status, owner.share("t", owner, Some(Role::Editor)).await.status], [204, 409]);
        let members = owner.get("collections/t/members").await.ok()["members"].take();
        assert_eq!(members.as_array().unwrap().iter().map(|it| it["role"].clone()).collect::<Value>(), json!(["contributor", "editor", "owner"]));
    }
}
