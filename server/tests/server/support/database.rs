//! A test's database, and a server on it in the test's own process.

use super::{BINARY, PASSWORD, Person};
use formwork_server::{Builder, Server};
use sqlx::Connection;
use std::{net::SocketAddr, process::Command};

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

fn cells(row: &sqlx::any::AnyRow) -> Vec<String> {
    use sqlx::Row;
    let cell = |at| {
        row.try_get(at)
            .or_else(|_| row.try_get::<i64, _>(at).map(|it| it.to_string()))
            .unwrap_or_else(|_| format!("{:?}", row.get::<Vec<u8>, _>(at)))
    };
    (0..row.len()).map(cell).collect()
}
