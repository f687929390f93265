//! The `--database` of every command.

use axum::BoxError;
use clap::Args;
use formwork_server::Server;

#[derive(Args)]
pub struct Database {
    /// sqlite://FILE or postgres://USER@HOST/NAME
    #[arg(long = "database", value_name = "URL", env = "FORMWORK_DATABASE", hide_env_values = true)]
    pub url: String,
}

impl Database {
    /// Does some work on the database, which it creates if need be, and closes it.
    pub async fn open_for<T>(
        &self,
        work: impl AsyncFnOnce(&Server) -> Result<T, BoxError>,
    ) -> Result<T, BoxError> {
        let server = Server::builder(&self.url).housekeeping(false).open().await?;
        let done = work(&server).await;
        server.shut_down().await;
        done
    }

    /// The same on one that exists. A slip in the name must not look like an empty database.
    pub async fn existing_for<T>(
        &self,
        work: impl AsyncFnOnce(&Server) -> Result<T, BoxError>,
    ) -> Result<T, BoxError> {
        match self.url.strip_prefix("sqlite://").filter(|file| !std::path::Path::new(file).is_file()) {
            Some(file) => Err(format!("there is no database at {file}").into()),
            None => self.open_for(work).await,
        }
    }
}
