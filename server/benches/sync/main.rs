//! The server's benchmarks, against the real binary on loopback. `scripts/bench sync` runs them.

#[path = "../../tests/server/support/mod.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod support;

#[path = "../../tests/server/relay.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod relay;

mod by_hand;
mod large;
mod listeners;
mod pushes;
mod sizes;

use by_hand::ByHand;
use relay::Relay;
use std::{process::Command, time::Duration};
use support::{BINARY, Database, Running};

/// Of each round trip to PostgreSQL.
const DELAY: Duration = Duration::from_millis(1);

/// The value that this share of the values does not pass, in milliseconds.
fn quantile(times: &mut [Duration], share: f64) -> f64 {
    times.sort();
    times[((times.len() - 1) as f64 * share).round() as usize].as_secs_f64() * 1000.0
}

/// `SKIP` names what to leave out, such as `postgres,listeners,sizes`.
fn is_wanted(part: &str) -> bool {
    !std::env::var("SKIP").unwrap_or_default().split(',').any(|it| it == part)
}

async fn measure(database: &Database, url: &str) {
    let running = Running::start_with(Command::new(BINARY).arg("serve"), url);
    let ada = running.person("ada").await;
    let by_hand = ByHand::open(database, url).await;
    if is_wanted("listeners") {
        listeners::arrival(&running, &ada).await;
    }
    if is_wanted("pushes") {
        pushes::throughput(&by_hand, &ada).await;
    }
    if is_wanted("large") {
        for sender in large::SENDERS {
            println!("  From a browser of {}", sender.name);
            large::cost(database, &by_hand, &ada, sender).await;
            large::effect_on_others(database, &ada, sender).await;
        }
    }
    if is_wanted("sizes") {
        sizes::of_collections(database, &ada).await;
    }
}

#[tokio::main]
async fn main() {
    sizes::of_one_edit();
    if is_wanted("sqlite") {
        println!("\nSQLite");
        let database = Database::sqlite();
        measure(&database, &database.url).await;
    }
    if is_wanted("postgres") {
        println!("\nPostgreSQL, {DELAY:?} away");
        let database = Database::postgres().await;
        measure(&database, &Relay::to(&database.url, DELAY).url).await;
    }
}
