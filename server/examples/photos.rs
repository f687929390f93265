//! Sync and uploads in one server, as docs/recipes/offline.md describes.
//!
//! `cargo run -p formwork-server --features uploads --example photos -- 127.0.0.1:8080 sqlite://contacts.db dist files`

use formwork_server::{
    Server, rule,
    uploads::{Access, Uploads},
};
use std::net::SocketAddr;

#[tokio::main]
async fn main() -> Result<(), axum::BoxError> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [address, database, site, files] = &arguments[..] else {
        return Err("give an address, a database, the app's folder and a folder for files".into());
    };
    let server = Server::builder(database).open().await?;

    // Any signed-in user may upload, and may download a file whose address they know.
    let accounts = server.clone();
    let permit = move |access: Access| {
        let accounts = accounts.clone();
        async move { Some(accounts.user(&access.headers).await.ok()??.id) }
    };
    let uploads = Uploads::builder("/files", permit).rules([rule::file_size(20_000_000)]).in_folder(files)?;
    server.keep_files_in(&uploads);

    let app = server.router().nest("/files", uploads.router()).merge(formwork_server::site(site));
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("Listening on http://{}", listener.local_addr()?);
    axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?;
    Ok(())
}
