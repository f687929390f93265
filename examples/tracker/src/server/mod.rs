//! The server: the app's files, its server functions and its uploads.

mod database;
pub mod queries;
pub mod table;

use crate::model::Issue;
use axum::{BoxError, Router, routing::post};
use clap::Parser;
use formwork_server::uploads::Uploads;
use sqlx::AnyPool;
use std::{path::PathBuf, sync::OnceLock};

/// Nobody signs in here. An app with accounts would take the user from the request's cookie.
const USER: &str = "everyone";

/// An issue tracker. It has no sign-in, so let it listen only where all may use it.
#[derive(Parser)]
struct Options {
    #[arg(long, default_value = "127.0.0.1:3001")]
    listen: String,
    /// sqlite://FILE or postgres://USER@HOST/NAME
    #[arg(long, default_value = "sqlite://tracker.db")]
    database: String,
    /// Fills an empty database with this many made-up issues.
    #[arg(long, default_value_t = 0)]
    sample: u32,
    /// The folder for attachments.
    #[arg(long, default_value = "data/tracker-files")]
    files: PathBuf,
    /// The folder of the app's page.
    #[arg(long, default_value = "target/tracker/site")]
    site: PathBuf,
}

struct Shared {
    database: AnyPool,
    uploads: Uploads,
}

static SHARED: OnceLock<Shared> = OnceLock::new();

fn shared() -> &'static Shared {
    SHARED.get().expect("it is set before the server listens")
}

pub async fn run() -> Result<(), BoxError> {
    let options = Options::parse();
    any_spawner::Executor::init_tokio()?;
    let database = database::open(&options.database).await?;
    database::fill_if_empty(&database, options.sample).await?;
    let uploads = Uploads::builder("/files", |_| async { Some(USER.into()) })
        .rules(Issue::ATTACHMENTS.member().rules)
        .in_folder(options.files)?;
    let router = Router::new()
        .route("/api/{*name}", post(leptos_axum::handle_server_fns))
        .nest("/files", uploads.router())
        .merge(formwork_server::site(options.site));
    SHARED.get_or_init(|| Shared { database, uploads });

    let listener = tokio::net::TcpListener::bind(options.listen).await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, router).await?)
}
