//! Formwork's sync server, as an axum [`Router`](axum::Router) to embed.
//!
//! ```no_run
//! # async fn run() -> Result<(), Box<dyn std::error::Error>> {
//! let server = formwork_server::Server::open("sqlite://data.db").await?;
//! let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
//! axum::serve(listener, server.router()).await?;
//! # Ok(()) }
//! ```
#![deny(missing_docs)]

mod api;
mod problem;
mod store;

use std::sync::Arc;
pub use store::OpenError;
use tokio::sync::watch;

/// A database, and the listeners who want to hear of its changes. Clones share both.
#[derive(Clone)]
pub struct Server {
    store: store::Store,
    /// Becomes true when the server is closing. Every other send is a hint that data moved.
    hints: Arc<watch::Sender<bool>>,
}

impl Server {
    /// Opens the database at `sqlite://FILE`, and creates or upgrades it if need be.
    pub async fn open(url: &str) -> Result<Self, OpenError> {
        Ok(Self { store: store::Store::open(url).await?, hints: Arc::new(watch::channel(false).0) })
    }

    /// The routes under `/api`. They do not check who is asking.
    pub fn router(&self) -> axum::Router {
        api::router(self.clone())
    }

    /// Ends the event streams, which a graceful shutdown would otherwise wait for.
    pub fn close(&self) {
        self.hints.send_replace(true);
    }

    fn hint(&self) {
        self.hints.send_modify(|_| {});
    }
}
