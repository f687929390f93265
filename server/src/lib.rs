//! Formwork's sync server, as an axum [`Router`](axum::Router) to embed.
//!
//! ```no_run
//! use formwork_server::{Action, Reply, Schema, Server};
//!
//! #[derive(serde::Deserialize)]
//! struct Order { customer: String }
//!
//! # async fn run() -> Result<(), Box<dyn std::error::Error>> {
//! let place = Action::new(Schema::new().require(["customer"]), |_call, order: Order| async move {
//!     Ok(Reply::new().say(format!("Thank you, {}.", order.customer)).stale("orders"))
//! });
//! let server = Server::builder("sqlite://data.db").action("place order", place).open().await?;
//! let app = server.router().merge(formwork_server::site("dist"));
//! let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
//! // The peer's address lets sign-in be throttled by where it comes from.
//! axum::serve(listener, app.into_make_service_with_connect_info::<std::net::SocketAddr>()).await?;
//! # Ok(()) }
//! ```
#![deny(missing_docs)]

mod accounts;
mod action;
mod api;
mod collections;
mod housekeeping;
mod hub;
mod metrics;
mod problem;
mod server;
mod site;
mod store;
#[cfg(feature = "uploads")]
pub mod uploads;
mod weight;

pub use action::{Action, Call};
pub use collections::Client;
pub use formwork_core::{
    form::{Attachment, Condition, Problem, Reply, Schema, SchemaError, Shape, rule},
    path::{Id, Locator, Path},
    query::Query,
    sync::protocol::{self, Role, User},
    table::{Kind, Table},
    text::{Date, DateOrder, DateTime, Decimal, Time},
};
pub use problem::ApiError;
pub use server::{Builder, Server};
pub use site::site;
pub use store::{
    DatabaseError,
    backup::{Copied, backup, restore},
};

/// The manual's examples are compiled as tests.
#[cfg(all(doctest, feature = "uploads"))]
#[doc = include_str!("../../docs/server.md")]
struct Manual;
