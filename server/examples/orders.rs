//! An app that embeds the server, with the actions that the gallery's page "Actions" calls.
//!
//! After `scripts/build`: `cargo run -p formwork-server --example orders -- 127.0.0.1:3000 sqlite://orders.db`

use formwork_server::{Action, Reply, Schema, Server, rule::range};
use std::{
    net::SocketAddr,
    sync::atomic::{AtomicU32, Ordering},
};

static PLACED: AtomicU32 = AtomicU32::new(0);

#[derive(serde::Deserialize)]
struct Order {
    customer: String,
    quantity: u32,
}

#[tokio::main]
async fn main() -> Result<(), axum::BoxError> {
    let [_, address, database] =
        std::env::args().collect::<Vec<_>>().try_into().map_err(|_| "give an address and a database")?;
    let schema = Schema::new().require(["customer", "quantity"]).field("quantity", [range(1..=10)]);
    let place = Action::new(schema, |_, Order { customer, quantity }| async move {
        PLACED.fetch_add(quantity, Ordering::Relaxed);
        Ok(Reply::new().say(format!("Thank you, {customer}.")))
    });
    let count = Action::new(Schema::new(), |_, (): ()| async {
        Ok(Reply::new().set("placed", PLACED.load(Ordering::Relaxed)))
    });
    let server = Server::builder(&database)
        .action("place", place.public())
        .action("count", count.public())
        .open()
        .await?;

    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("Listening on http://{}", listener.local_addr()?);
    let app = server.router().merge(formwork_server::site("dist"));
    Ok(axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?)
}
