use formwork_server::{Builder, Server, Table, protocol::Role};
use reqwest::{Method, Response, header::HeaderMap};
use serde_json::{Value, json};
use sqlx::Connection;
use std::{
    io::{BufRead, BufReader},
    net::SocketAddr,
    process::{Child, Command, Stdio},
    time::Duration,
};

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

pub struct Database {
    pub url: String,
    pub folder: tempfile::TempDir,
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { url: format!("sqlite://{}/a ?#%41.db", folder.path().display()), folder }
    }

    pub async fn postgres() -> Self {
        let server =
            std::env::var("FORMWORK_TEST_POSTGRES").expect("run scripts/test, or pass --skip postgres");
        let name = format!("test_{}", fastrand::u64(..));
        let mut admin = sqlx::PgConnection::connect(&format!("{server}/postgres")).await.unwrap();
        sqlx::raw_sql(sqlx::AssertSqlSafe(format!("CREATE DATABASE {name}")))
            .execute(&mut admin)
            .await
            .unwrap();
        Self { url: format!("{server}/{name}"), folder: tempfile::tempdir().unwrap() }
    }

    pub async fn connect(&self) -> sqlx::AnyConnection {
        sqlx::any::install_default_drivers();
        let escaped = self.url.replace('%', "%25").replace('?', "%3F").replace('#', "%23");
        sqlx::AnyConnection::connect(&escaped).await.unwrap()
    }

    pub async fn run(&self, statement: &str) {
        sqlx::raw_sql(sqlx::AssertSqlSafe(statement)).execute(&mut self.connect().await).await.unwrap();
    }

    pub async fn count(&self, query: &str) -> i64 {
        sqlx::query_scalar(sqlx::AssertSqlSafe(query)).fetch_one(&mut self.connect().await).await.unwrap()
    }

    pub fn is_postgres(&self) -> bool {
        self.url.starts_with("postgres")
    }

    /// A new one of the same kind.
    pub async fn another(&self) -> Self {
        if self.is_postgres() { Self::postgres().await } else { Self::sqlite() }
    }

    /// On SQLite.
    pub fn file(&self) -> std::path::PathBuf {
        self.url["sqlite://".len()..].into()
    }

    /// Runs a command of the real binary, and gives what it printed, or its complaint.
    pub fn command(&self, arguments: &[&str]) -> Result<String, String> {
        let output = Command::new(BINARY).args(arguments).args(["--database", &self.url]).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    /// Every row of every table.
    pub async fn dump(&self) -> Vec<String> {
        let mut db = self.connect().await;
        let tables = if self.url.starts_with("sqlite") {
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        } else {
            "SELECT CAST(tablename AS TEXT) FROM pg_tables WHERE schemaname = 'public'"
        };
        let mut rows = Vec::new();
        for table in sqlx::query_scalar::<_, String>(tables).fetch_all(&mut db).await.unwrap() {
            for row in sqlx::query(sqlx::AssertSqlSafe(format!("SELECT * FROM {table}")))
                .fetch_all(&mut db)
                .await
                .unwrap()
            {
                rows.push(format!("{table} {:?}", cells(&row)));
            }
        }
        rows.sort();
        rows
    }

    pub async fn serve(&self) -> Host {
        self.serve_with(|builder| builder.open_registration(true)).await
    }

    pub async fn serve_with(&self, settings: impl FnOnce(Builder) -> Builder) -> Host {
        let server = settings(Server::builder(&self.url)).open().await.unwrap();
        let app = server.router().merge(formwork_server::site(self.folder.path().join("site")));
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(
            axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).into_future(),
        );
        Host { server, url }
    }
}

pub struct Host {
    pub server: Server,
    pub url: String,
}

impl Host {
    pub fn visitor(&self) -> Person {
        Person::at(&self.url)
    }

    pub async fn person(&self, name: &str) -> Person {
        self.visitor().enter("accounts", name, PASSWORD).await.unwrap()
    }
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

fn cells(row: &sqlx::any::AnyRow) -> Vec<String> {
    use sqlx::Row;
    let cell = |at| {
        row.try_get(at)
            .or_else(|_| row.try_get::<i64, _>(at).map(|it| it.to_string()))
            .unwrap_or_else(|_| format!("{:?}", row.get::<Vec<u8>, _>(at)))
    };
    (0..row.len()).map(cell).collect()
}

/// The real binary.
pub struct Running {
    pub child: Child,
    pub url: String,
}

impl Running {
    pub fn start(database: &Database) -> Self {
        Self::start_with(Command::new(BINARY).arg("serve"), &database.url)
    }

    /// The usual settings come from the environment.
    pub fn start_with(command: &mut Command, database: &str) -> Self {
        let settings = [
            ("FORMWORK_DATABASE", database),
            ("FORMWORK_LISTEN", "127.0.0.1:0"),
            ("FORMWORK_RATE", "0"),
            ("FORMWORK_LOG", "warn"),
        ];
        let mut child = command.envs(settings).stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { child, url: line.trim().strip_prefix("Listening on ").expect("the server starts").into() }
    }

    /// Registers.
    pub async fn person(&self, name: &str) -> Person {
        Person::at(&self.url).enter("accounts", name, PASSWORD).await.unwrap()
    }

    pub fn signal_stop(&self) {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for a clean end.
    pub async fn ended(mut self) {
        let status = tokio::task::spawn_blocking(move || (self.child.wait(), self)).await.unwrap().0;
        assert!(status.unwrap().success());
    }
}

/// With SIGKILL.
impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
