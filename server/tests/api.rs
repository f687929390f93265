//! The routes, over a real SQLite file.

use axum::{
    body::{Body, to_bytes},
    http::{Request, StatusCode},
};
use formwork_core::table::Table;
use formwork_server::{OpenError, Server};
use futures::StreamExt;
use serde_json::{Value, json};
use tower::ServiceExt;

struct Api {
    server: Server,
    url: String,
    _folder: tempfile::TempDir,
}

fn chunk(text: &str) -> Vec<u8> {
    Table::from_rows(["name"], [[text]]).chunks()[0].to_bytes()
}

fn manifest(chunks: &[u32]) -> String {
    json!({ "format": 1, "name": "Towns", "fields": [{ "id": "f", "title": "name" }], "chunks": chunks })
        .to_string()
}

fn edit(record: impl ToString, was: &str, value: &str) -> Value {
    json!({ "record": record.to_string(), "field": "f", "was": was, "value": value })
}

impl Api {
    async fn empty() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let url = format!("sqlite://{}/test.db", folder.path().display());
        Self { server: Server::open(&url).await.unwrap(), url, _folder: folder }
    }

    async fn with_collection() -> Self {
        let api = Self::empty().await;
        assert_eq!(api.call("PUT", "/collections/t", manifest(&[])).await.0, StatusCode::NO_CONTENT);
        api
    }

    async fn send(&self, method: &str, path: &str, body: impl Into<Body>) -> axum::response::Response {
        let request = Request::builder()
            .method(method)
            .uri(format!("/api{path}"))
            .header("content-type", "application/json");
        self.server.router().oneshot(request.body(body.into()).unwrap()).await.unwrap()
    }

    async fn call(&self, method: &str, path: &str, body: impl Into<Body>) -> (StatusCode, Vec<u8>) {
        let response = self.send(method, path, body).await;
        if !response.status().is_success() {
            assert_eq!(response.headers()["content-type"], "application/problem+json");
        }
        (response.status(), to_bytes(response.into_body(), usize::MAX).await.unwrap().into())
    }

    async fn get(&self, path: &str) -> Value {
        serde_json::from_slice(&self.call("GET", path, ()).await.1).unwrap()
    }

    async fn push(&self, client: &str, number: u64, edits: Vec<Value>) -> Value {
        let mutations = [json!({ "number": number, "collection": "t", "edits": edits })];
        let push = json!({ "format": 1, "epoch": self.get("/collections").await["epoch"], "client": client, "mutations": mutations });
        let reply: Value =
            serde_json::from_slice(&self.call("POST", "/push", push.to_string()).await.1).unwrap();
        reply.pointer("/outcomes/0").unwrap_or(&reply).clone()
    }

    async fn values(&self) -> Vec<Value> {
        self.get("/collections/t/changes").await["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["value"].clone())
            .collect()
    }
}

#[tokio::test]
async fn a_base_shows_only_once_it_is_whole_and_then_never_changes() {
    let api = Api::empty().await;
    api.call("PUT", "/collections/t/chunks/0", chunk("Oslo")).await;
    assert_eq!(
        api.call("PUT", "/collections/t", manifest(&[1, 1])).await.0,
        StatusCode::UNPROCESSABLE_ENTITY
    );
    assert_eq!(api.call("GET", "/collections/t/chunks/0", ()).await.0, StatusCode::NOT_FOUND);
    assert_eq!(api.get("/collections").await["collections"], json!([]));

    for _retry in 0..2 {
        assert_eq!(api.call("PUT", "/collections/t/chunks/1", chunk("Rome")).await.0, StatusCode::NO_CONTENT);
        assert_eq!(api.call("PUT", "/collections/t", manifest(&[1, 1])).await.0, StatusCode::NO_CONTENT);
    }
    assert_eq!(api.call("PUT", "/collections/t/chunks/1", chunk("Bern")).await.0, StatusCode::CONFLICT);
    assert_eq!(api.call("PUT", "/collections/t", manifest(&[1])).await.0, StatusCode::CONFLICT);
    assert_eq!(api.call("GET", "/collections/t/chunks/1", ()).await.1, chunk("Rome"));
}

#[tokio::test]
async fn a_retry_gets_the_first_answer_and_changes_nothing_even_after_a_restart() {
    let mut api = Api::with_collection().await;
    let first = api.push("a", 1, vec![edit(0, "base", "one")]).await;
    api.push("b", 1, vec![edit(0, "one", "base")]).await;
    api.server = Server::open(&api.url).await.unwrap();
    assert_eq!(api.push("a", 1, vec![edit(0, "base", "one")]).await, first);
    assert_eq!(api.values().await, ["base"]);
}

#[tokio::test]
async fn two_edits_from_one_base_conflict_and_the_rest_of_the_mutation_merges() {
    let api = Api::with_collection().await;
    api.push("a", 1, vec![edit(0, "base", "theirs")]).await;
    let outcome = api.push("b", 1, vec![edit(0, "base", "mine"), edit(1, "base", "merged")]).await;
    assert_eq!(
        outcome,
        json!({ "number": 1, "version": 2, "refused": [[0, { "kind": "conflict", "theirs": "theirs" }]] })
    );
    assert_eq!(api.values().await, ["theirs", "merged"]);
}

#[tokio::test]
async fn of_many_concurrent_edits_to_one_field_just_one_wins() {
    let api = Api::with_collection().await;
    let race = (0..20)
        .map(|client| client.to_string())
        .map(async |client| api.push(&client, 1, vec![edit(0, "base", &client)]).await);
    let outcomes = futures::future::join_all(race).await;
    assert_eq!(outcomes.iter().filter(|outcome| outcome["refused"] == json!([])).count(), 1);
}

#[tokio::test]
async fn a_pull_comes_in_pages_that_end_between_versions() {
    let api = Api::with_collection().await;
    for number in 0..4 {
        api.push("a", number, (0..900).map(|record| edit(number * 900 + record, "", "x")).collect()).await;
    }
    let summary = |page: Value| {
        (page["changes"].as_array().unwrap().len(), page["version"].clone(), page["more"].clone())
    };
    assert_eq!(summary(api.get("/collections/t/changes?since=0").await), (2_700, json!(3), json!(true)));
    assert_eq!(summary(api.get("/collections/t/changes?since=3").await), (900, json!(4), json!(false)));
}

#[tokio::test]
async fn a_listener_gets_a_hint_at_once_and_after_a_push_until_the_server_closes() {
    let api = Api::with_collection().await;
    let mut hints = api.send("GET", "/events", ()).await.into_body().into_data_stream();
    assert!(hints.next().await.is_some());
    assert!(futures::poll!(hints.next()).is_pending());
    api.push("a", 1, vec![edit(0, "", "x")]).await;
    assert!(hints.next().await.is_some());
    api.server.close();
    assert!(hints.next().await.is_none());
}

#[tokio::test]
async fn bad_requests_get_a_problem_and_change_nothing() {
    let api = Api::with_collection().await;
    let push = |format, epoch| {
        json!({ "format": format, "epoch": epoch, "client": "a", "mutations": [] }).to_string().into_bytes()
    };
    let cases = [
        ("POST", "/push", b"{".to_vec(), 400),
        ("POST", "/push", push(2, "any"), 422),
        ("POST", "/push", push(1, "another"), 409),
        ("POST", "/push", vec![b' '; 33 << 20], 413),
        ("GET", "/push", vec![], 405),
        ("PUT", "/collections/u/chunks/0", b"not a chunk".to_vec(), 422),
        ("GET", "/collections/t/changes?since=x", vec![], 400),
        ("GET", "/collections/none/changes", vec![], 404),
        ("GET", "/nothing", vec![], 404),
    ];
    for (method, path, body, status) in cases {
        assert_eq!(api.call(method, path, body).await.0.as_u16(), status, "{method} {path}");
    }
    assert_eq!(api.push("a", 1, vec![edit(0, "", "x"); 1_001]).await["status"], 413);
    assert_eq!(
        api.push("a", 2, vec![edit("x".repeat(201), "", "x")]).await["refused"][0][1]["kind"],
        "invalid"
    );
    assert_eq!(api.get("/collections").await["collections"][0]["version"], 0);
}

#[tokio::test]
async fn a_database_from_a_later_release_is_refused() {
    let api = Api::empty().await;
    let database = sqlx::SqlitePool::connect(&api.url).await.unwrap();
    sqlx::query("INSERT INTO migrations VALUES (2)").execute(&database).await.unwrap();
    assert!(matches!(Server::open(&api.url).await, Err(OpenError::TooNew(2))));
}
