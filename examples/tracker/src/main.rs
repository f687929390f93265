//! An issue tracker on its own SQL tables, with axum, sqlx and server functions.
//!
//! `model` and `api` are compiled for both sides, `app` for the browser, and `server` for the server.
#![allow(
    unexpected_cfgs,
    reason = "the code that `#[server]` writes names a system that this Rust does not know"
)]

mod api;
#[cfg(target_arch = "wasm32")]
mod app;
mod model;
#[cfg(not(target_arch = "wasm32"))]
mod server;

#[cfg(target_arch = "wasm32")]
fn main() {
    leptos::mount::mount_to_body(app::App);
}

#[cfg(not(target_arch = "wasm32"))]
#[tokio::main]
async fn main() -> Result<(), axum::BoxError> {
    server::run().await
}
