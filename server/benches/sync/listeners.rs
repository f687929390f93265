//! The time from an edit to its arrival at many listeners.

use crate::{
    quantile,
    support::{Person, Running, edit},
};
use futures::future::{join, join_all};
use serde_json::json;
use std::time::Instant;

const LISTENERS: usize = 1_000;
const EDITS: u64 = 20;

fn megabytes(running: &Running) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", running.child.id())).unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) / 1024.0
}

/// All are members of one collection, and each pulls when it gets the hint, as a browser does.
pub async fn arrival(running: &Running, ada: &Person) {
    ada.publish("heard").await;
    let idle = megabytes(running);
    let mut listeners = Vec::new();
    for _ in 0..LISTENERS {
        listeners.push(ada.listen().await);
    }
    let listening = megabytes(running);
    let mut hinted = Vec::new();
    let mut pulled = Vec::new();
    // The first edit opens the connections for pulling, and is not counted.
    for number in 0..=EDITS {
        let started = Instant::now();
        let hear = listeners.iter_mut().map(async |hints| {
            assert_eq!(hints.next().await.unwrap(), "heard");
            let hinted = started.elapsed();
            assert_eq!(ada.get(&format!("collections/heard/changes?since={number}")).await.ok()["changes"][0]["value"], number + 1);
            (hinted, started.elapsed())
        });
        let (_, times) =
            join(ada.save("heard", json!([edit("0", "c0", number, number + 1)])), join_all(hear)).await;
        for (hint, pull) in times.into_iter().filter(|_| number > 0) {
            hinted.push(hint);
            pulled.push(pull);
        }
    }
    for (what, times) in [("hint", &mut hinted), ("pulled value", &mut pulled)] {
        println!(
            "  {LISTENERS} listeners, edit to {what}: median {:.0} ms, 99th percentile {:.0} ms",
            quantile(times, 0.5),
            quantile(times, 0.99)
        );
    }
    println!(
        "  Server memory: {idle:.0} MB idle, {listening:.0} MB listening, {:.0} MB with all pulling",
        megabytes(running)
    );
}
