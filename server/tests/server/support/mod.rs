//! A client of the server, with the data that tests send.

mod database;
mod running;

pub use database::*;
pub use running::*;

use formwork_server::{Table, protocol::Role};
use reqwest::{Method, Response, header::HeaderMap};
use serde_json::{Value, json};
use std::time::Duration;

pub const PASSWORD: &str = "correct horse";
pub const BINARY: &str = env!("CARGO_BIN_EXE_formwork-server");

/// Waits for a condition.
pub async fn eventually(what: &str, holds: impl AsyncFn() -> bool) {
    for _ in 0..1_200 {
        if holds().await {
            return;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("it never happened that {what}");
}

pub fn http() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().build().unwrap()
}

#[derive(Clone, Debug)]
pub struct Person {
    pub url: String,
    pub email: String,
    pub headers: HeaderMap,
    http: reqwest::Client,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Value,
}

impl Answer {
    pub async fn of(response: Response) -> Self {
        let status = response.status().as_u16();
        let headers = response.headers().clone();
        let body = serde_json::from_slice(&response.bytes().await.unwrap()).unwrap_or(Value::Null);
        if status >= 300 {
            assert_eq!(
                (headers["content-type"].to_str().unwrap(), &body["status"]),
                ("application/problem+json", &json!(status))
            );
        }
        Self { status, headers, body }
    }

    #[track_caller]
    pub fn ok(self) -> Value {
        assert!(self.status < 300, "{self:?}");
        self.body
    }

    pub fn says(&self) -> (u16, &str) {
        (self.status, self.body["detail"].as_str().unwrap_or_default())
    }
}

pub fn edit(record: &str, field: &str, was: impl Into<Value>, value: impl Into<Value>) -> Value {
    json!({"record": record, "field": field, "was": was.into(), "value": value.into()})
}

pub fn towns() -> Table {
    Table::from_rows(["Name", "Land"], [["Oslo", "Norway"], ["Turin", "Italy"]])
}

/// A table with the fields `c0` to `c9`, whose cells say where they are.
pub fn grid(rows: usize) -> Table {
    let row = |row| (0..10).map(move |column| format!("{row}.{column}"));
    Table::from_rows((0..10).map(|column| format!("Title {column}")), (0..rows).map(row))
}

/// Sets some cells of a [`grid`], counted row after row, in mutations as the first release's browser makes them.
pub fn fill(cells: std::ops::Range<usize>, text: &str) -> Vec<Value> {
    fill_by(cells, text, 1_000)
}

pub fn fill_by(cells: std::ops::Range<usize>, text: &str, mutation_edits: usize) -> Vec<Value> {
    let change = |cell: usize| {
        let row = cell / 10;
        let column = cell % 10;
        edit(&row.to_string(), &format!("c{column}"), format!("{row}.{column}"), format!("{text} {cell}"))
    };
    let edits: Vec<Value> = cells.clone().map(change).collect();
    let mutation = |(edits, number)| json!({"number": number, "edits": edits});
    edits.chunks(mutation_edits).zip(cells.start + 1..).map(mutation).collect()
}

impl Person {
    pub fn at(url: &str) -> Self {
        let http = reqwest::Client::builder()
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .build()
            .unwrap();
        Self { url: url.into(), email: String::new(), headers: HeaderMap::new(), http }
    }

    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut person = self.clone();
        person.headers.insert(name, value.parse().unwrap());
        person
    }

    pub fn through(&self, url: &str) -> Self {
        Self { url: url.into(), ..self.clone() }
    }

    pub fn request(&self, method: &str, path: &str) -> reqwest::RequestBuilder {
        self.http
            .request(Method::from_bytes(method.as_bytes()).unwrap(), format!("{}{path}", self.url))
            .headers(self.headers.clone())
    }

    pub async fn ask(&self, method: &str, route: &str, mut body: Value) -> Answer {
        let mut request = self.request(method, &format!("/api/{route}"));
        if let Some(fields) = body.as_object_mut() {
            fields.entry("format").or_insert(1.into());
            request = request.json(&body);
        }
        Answer::of(request.send().await.unwrap()).await
    }

    pub async fn get(&self, route: &str) -> Answer {
        self.ask("GET", route, Value::Null).await
    }

    /// Takes the cookie that an answer sets.
    pub fn signed_in_by(&self, answer: &Answer) -> Self {
        self.with("cookie", answer.headers["set-cookie"].to_str().unwrap().split(';').next().unwrap())
    }

    pub async fn enter(&self, route: &str, name: &str, password: &str) -> Result<Self, Answer> {
        let email = format!("{name}@example.com");
        match self.ask("POST", route, json!({"email": email, "password": password})).await {
            answer if answer.status == 200 => Ok(Self { email, ..self.signed_in_by(&answer) }),
            refusal => Err(refusal),
        }
    }

    pub async fn stage(&self, id: &str, bytes: Vec<u8>) -> Answer {
        Answer::of(
            self.request("PUT", &format!("/api/collections/{id}/chunks/0")).body(bytes).send().await.unwrap(),
        )
        .await
    }

    /// Publishes [`towns`], whose fields are `c0` and `c1`.
    pub async fn publish(&self, id: &str) {
        self.publish_table(id, &towns()).await;
    }

    pub async fn publish_table(&self, id: &str, table: &Table) {
        for (number, chunk) in table.chunks().iter().enumerate() {
            let request = self.request("PUT", &format!("/api/collections/{id}/chunks/{number}"));
            Answer::of(request.body(chunk.to_bytes()).send().await.unwrap()).await.ok();
        }
        self.ask("PUT", &format!("collections/{id}"), json!(table.manifest("Towns"))).await.ok();
    }

    /// Publishes a collection with no base, whose records may have any fields.
    pub async fn publish_plain(&self, id: &str) {
        self.publish_table(id, &Table::default()).await;
    }

    pub async fn id(&self) -> String {
        self.get("session").await.ok()["user"]["id"].as_str().unwrap().into()
    }

    /// A script with a new API token of this person's.
    pub async fn script(&self, is_read_only: bool) -> Self {
        let issued =
            self.ask("POST", "tokens", json!({"name": "script", "is_read_only": is_read_only})).await.ok();
        Self::at(&self.url).with("authorization", &format!("Bearer {}", issued["token"].as_str().unwrap()))
    }

    /// Pushes mutations of which no edit may be refused.
    pub async fn push_all(&self, id: &str, client: &str, mutations: &[Value]) {
        let push = json!({"client": client, "mutations": mutations});
        let pushed = self.ask("POST", &format!("collections/{id}/changes"), push).await.ok();
        let outcomes = pushed["outcomes"].as_array().unwrap();
        assert_eq!(outcomes.len(), mutations.len());
        for outcome in outcomes {
            assert_eq!(outcome["refused"], json!([]));
        }
    }

    pub async fn share(&self, id: &str, with: &Self, role: Option<Role>) -> Answer {
        self.ask("PUT", &format!("collections/{id}/members"), json!({"email": with.email, "role": role}))
            .await
    }

    pub async fn push(&self, id: &str, client: &str, number: u64, edits: Value) -> Answer {
        self.ask(
            "POST",
            &format!("collections/{id}/changes"),
            json!({"client": client, "mutations": [{"number": number, "edits": edits}]}),
        )
        .await
    }

    /// Pushes as a new client, and gives the refusals.
    pub async fn save(&self, id: &str, edits: Value) -> Vec<Value> {
        let pushed = self.push(id, &fastrand::u64(..).to_string(), 1, edits).await.ok();
        pushed["outcomes"][0]["refused"].as_array().unwrap().iter().map(|it| it["refusal"].clone()).collect()
    }

    /// The overlay, by `record/field`.
    pub async fn overlay(&self, id: &str) -> Value {
        let mut fields = json!({});
        let mut since = 0;
        loop {
            let page = self.get(&format!("collections/{id}/changes?since={since}")).await.ok();
            for it in page["changes"].as_array().unwrap() {
                fields[format!("{}/{}", it["record"].as_str().unwrap(), it["field"].as_str().unwrap())] =
                    it["value"].clone();
            }
            since = page["mark"]["version"].as_u64().unwrap();
            if page["more"] == false {
                return fields;
            }
        }
    }

    pub async fn listen(&self) -> Hints {
        let mut hints = Hints(self.request("GET", "/api/events").send().await.unwrap(), String::new());
        assert_eq!(hints.next().await, Some(Value::Null));
        hints
    }
}

pub struct Hints(Response, String);

impl Hints {
    /// The collection of the next hint, or `None` if the stream has ended.
    pub async fn next(&mut self) -> Option<Value> {
        loop {
            if let Some((event, rest)) = self.1.clone().split_once("\n\n") {
                self.1 = rest.into();
                match event.strip_prefix("data: ") {
                    Some(json) => {
                        return Some(serde_json::from_str::<Value>(json).unwrap()["collection"].take());
                    }
                    None => continue,
                }
            }
            let chunk =
                tokio::time::timeout(Duration::from_secs(14), self.0.chunk()).await.expect("no hint came");
            self.1.push_str(str::from_utf8(&chunk.ok()??).unwrap());
        }
    }
}
