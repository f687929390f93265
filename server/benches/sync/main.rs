//! The server's benchmarks, against the real binary on loopback. `scripts/bench sync` runs them.

#[path = "../../tests/server/support.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod support;

mod listeners;
mod pushes;
mod sizes;

use std::time::Duration;
use support::{Database, PASSWORD, Person, Running};

/// The value that this share of the values does not pass, in milliseconds.
fn quantile(times: &mut [Duration], share: f64) -> f64 {
    times.sort();
    times[((times.len() - 1) as f64 * share).round() as usize].as_secs_f64() * 1000.0
}

#[tokio::main]
async fn main() {
    sizes::of_one_edit();
    for (name, database) in [("SQLite", Database::sqlite()), ("PostgreSQL", Database::postgres().await)] {
        println!("\n{name}");
        let running = Running::start(&database);
        let ada = Person::at(&running.url).enter("accounts", "ada", PASSWORD).await.unwrap();
        listeners::arrival(&running, &ada).await;
        pushes::throughput(&database, &ada).await;
        sizes::of_collections(&database, &ada).await;
    }
}
