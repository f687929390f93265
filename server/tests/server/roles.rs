//! Every route against every role.

use crate::support::*;
use formwork_server::{Action, Reply, Role, Schema, Table};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The statuses for: a read-only token and a full one of the owner's, one who is signed out, a stranger, one who was
/// removed, a viewer, a contributor, an editor, and the owner and admin.
type Statuses = [u16; 9];

const ANYONE_READS: Statuses = [200; 9];
const ACCOUNT_READS: Statuses = [200, 200, 401, 200, 200, 200, 200, 200, 200];
const MEMBER_READS: Statuses = [200, 200, 401, 404, 404, 200, 200, 200, 200];
const IN_PERSON: Statuses = [403, 403, 401, 200, 200, 200, 200, 200, 200];

fn admin_only(status: u16) -> Statuses {
    [403, 403, 401, 403, 403, 403, 403, 403, status]
}

fn table() -> Vec<(&'static str, &'static str, Value, Statuses)> {
    let credentials = json!({"email": "owner@example.com", "password": "a wrong guess"});
    let push =
        json!({"client": "c", "mutations": [{"number": 1, "edits": [edit("1", "c0", "Turin", "Rome")]}]});
    let password = json!({"old": "a wrong guess", "password": PASSWORD});
    let member = json!({"email": "stranger@example.com", "role": null});
    let manifest = json!(towns().manifest("Towns"));
    let none = || Value::Null;
    vec![
        ("GET", "/health", none(), ANYONE_READS),
        ("GET", "/openapi.json", none(), ANYONE_READS),
        ("GET", "/session", none(), ANYONE_READS),
        ("POST", "/session", credentials.clone(), [403; 9]),
        ("POST", "/accounts", credentials, [403, 403, 409, 409, 409, 409, 409, 409, 409]),
        ("PUT", "/password", password, admin_only(403)),
        ("GET", "/account", none(), IN_PERSON),
        ("GET", "/tokens", none(), IN_PERSON),
        ("POST", "/tokens", json!({"name": "n"}), IN_PERSON),
        ("DELETE", "/tokens/{token}", none(), [403, 403, 401, 404, 404, 404, 404, 404, 204]),
        ("GET", "/accounts", none(), admin_only(200)),
        ("PATCH", "/accounts/{account}", json!({"is_admin": true}), admin_only(204)),
        ("POST", "/accounts/{account}/handover", json!({"to": "owner@example.com"}), admin_only(200)),
        ("DELETE", "/accounts/{account}", none(), admin_only(204)),
        ("GET", "/invitations", none(), admin_only(200)),
        ("POST", "/invitations", none(), admin_only(200)),
        ("DELETE", "/invitations/{invitation}", none(), admin_only(204)),
        (
            "POST",
            "/actions/{name}",
            json!({"key": "k", "value": {}}),
            [403, 200, 401, 200, 200, 200, 200, 200, 200],
        ),
        ("GET", "/events", none(), ACCOUNT_READS),
        ("GET", "/collections", none(), ACCOUNT_READS),
        ("PUT", "/collections/{id}", manifest, [403, 204, 401, 409, 409, 204, 204, 204, 204]),
        ("PUT", "/collections/{id}/chunks/{number}", none(), [403, 409, 401, 409, 409, 409, 409, 409, 409]),
        ("GET", "/collections/{id}/chunks/{number}", none(), MEMBER_READS),
        ("GET", "/collections/{id}/changes", none(), MEMBER_READS),
        ("POST", "/collections/{id}/changes", push, [403, 200, 401, 404, 404, 200, 200, 200, 200]),
        ("GET", "/collections/{id}/snapshot", none(), MEMBER_READS),
        ("GET", "/collections/{id}/snapshot/part", none(), MEMBER_READS),
        ("GET", "/collections/{id}/members", none(), MEMBER_READS),
        ("PUT", "/collections/{id}/members", member, [403, 204, 401, 404, 404, 403, 403, 403, 204]),
        ("GET", "/collections/{id}/revisions", none(), MEMBER_READS),
        (
            "POST",
            "/collections/{id}/revisions/{version}",
            json!({"decision": "revert"}),
            [403, 204, 401, 404, 404, 403, 403, 204, 204],
        ),
        ("GET", "/tables/{table}/csv", none(), MEMBER_READS),
        ("PUT", "/tables/{table}/cell", json!("Bodø"), [403, 200, 401, 404, 404, 403, 200, 200, 200]),
        ("DELETE", "/collections/{id}", none(), [403, 204, 401, 404, 404, 403, 403, 403, 204]),
        ("DELETE", "/session", none(), [403, 403, 204, 204, 204, 204, 204, 204, 204]),
    ]
}

/// A route's address, with things that the owner has made for it.
async fn address(route: &str, id: &str, owner: &Person) -> String {
    let mut path = format!("/api{route}");
    for (name, value) in
        [("{id}", id), ("{table}", id), ("{number}", "0"), ("{version}", "1"), ("{name}", "nothing")]
    {
        path = path.replace(name, value);
    }
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    match route.rsplit('/').next().unwrap() {
        "{token}" => path
            .replace("{token}", &text(&owner.ask("POST", "tokens", json!({"name": "n"})).await.ok()["id"])),
        "{invitation}" => {
            path.replace("{invitation}", &text(&owner.get("invitations").await.ok()["invitations"][0]["id"]))
        }
        "cell" => path + "?column=Name&key=0",
        "part" => {
            let mark = owner.get(&format!("collections/{id}/snapshot")).await.ok()["mark"].take();
            format!("{path}?version={}&stamp={}", mark["version"], mark["stamp"])
        }
        _ => path.replace("{account}", "leaver@example.com"),
    }
}

async fn status_for(person: &Person, method: &str, path: &str, body: &Value) -> u16 {
    let request = person.request(method, path);
    let request = match (body.clone(), method) {
        (Value::Null, "PUT") => {
            request.body(Table::from_rows(["a", "b"], [["x", "y"]]).chunks()[0].to_bytes())
        }
        (Value::Null, _) => request,
        (Value::String(text), _) => request.body(text),
        (mut body, _) => {
            body["format"] = 1.into();
            request.json(&body)
        }
    };
    let response = request.send().await.unwrap();
    if response.status().is_success() {
        response.status().as_u16()
    } else {
        Answer::of(response).await.status
    }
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

        let [.., owner] = &team;
        host.person("leaver").await;
        let scripts = [owner.script(true).await, owner.script(false).await];
        for (number, (method, route, body, expected)) in table().into_iter().enumerate() {
            let mut statuses = Vec::new();
            // The scripts and the people each have a table, since a write may be its last.
            for (group, callers) in [&scripts[..], &team[..]].into_iter().enumerate() {
                let id = format!("t{number}.{group}");
                if route.contains("{id}") || route.contains("{table}") {
                    share_with(&team, &id).await;
                }
                let path = address(route, &id, owner).await;
                let before = database.dump().await;
                for caller in callers {
                    statuses.push(status_for(caller, method, &path, &body).await);
                }
                assert!(method != "GET" || database.dump().await == before, "{route} changed the database");
            }
            assert_eq!(statuses, expected, "{method} {route}");
        }
    }

    async fn a_viewers_save_is_refused_and_a_contributors_changes_nothing_yet(database) {
        let team = team(&database.serve().await).await;
        share_with(&team, "t").await;
        let [_, stranger, removed, viewer, contributor, _, owner] = &team;
        assert_eq!(viewer.save("t", json!([edit("1", "c0", "Turin", "x")])).await, [json!({"kind": "invalid", "message": "You may only view this."})]);
        let many = async || viewer.push("t", "c", 1, vec![edit("1", "c0", "Turin", "x"); 2_000].into()).await.ok();
        assert_eq!(many().await, many().await);
        assert!(database.dump().await.iter().all(|row| row.len() < 1_000), "a viewer cannot fill the disk with answers");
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
        let ada = first.person("ada").await;
        let bob = first.person("bob").await;
        ada.publish("t").await;
        bob.publish("own").await;
        let mut hints = bob.through(&second).listen().await;
        for (round, role) in [None, Some(Role::Viewer), None].into_iter().enumerate() {
            if round > 0 {
                ada.share("t", &bob, role).await.ok();
                assert_eq!(hints.next().await, Some(Value::Null));
            }
            ada.save("t", json!([edit("fw:about", &format!("f{round}"), Value::Null, "news")])).await;
            if role.is_some() {
                assert_eq!((hints.next().await, &bob.through(&second).overlay("t").await["fw:about/f1"]), (Some(json!("t")), &json!("news")));
            }
            // A hint of `t` would come before this one.
            bob.save("own", json!([edit("fw:about", &format!("f{round}"), Value::Null, 1)])).await;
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
