//! A save of 100,000 cells: what it costs, and what it costs others.

use crate::{
    by_hand::{ByHand, Cell},
    quantile,
    support::{Answer, Database, Person, edit, eventually, fill_by, grid},
};
use serde_json::json;
use std::time::{Duration, Instant};

const CELLS: usize = 100_000;
const ROUNDS: usize = 5;

/// How a client splits a large save.
#[derive(Clone, Copy)]
pub struct Sender {
    pub name: &'static str,
    mutation_edits: usize,
    push_mutations: usize,
}

pub const SENDERS: [Sender; 2] = [
    Sender { name: "this release", mutation_edits: 200, push_mutations: 38 },
    Sender { name: "the first release", mutation_edits: 1_000, push_mutations: 100 },
];

/// A new table, and the bodies of the pushes that fill it.
async fn prepare(ada: &Person, id: &str, sender: Sender) -> Vec<String> {
    ada.publish_table(id, &grid(CELLS / 10)).await;
    let body = |mutations| json!({"format": 1, "client": "c", "mutations": mutations}).to_string();
    fill_by(0..CELLS, "new", sender.mutation_edits).chunks(sender.push_mutations).map(body).collect()
}

async fn save(ada: &Person, id: &str, bodies: Vec<String>) {
    for body in bodies {
        let request = ada.request("POST", &format!("/api/collections/{id}/changes"));
        let response = request.header("content-type", "application/json").body(body).send().await.unwrap();
        let pushed = Answer::of(response).await.ok();
        assert!(pushed["outcomes"].as_array().unwrap().iter().all(|it| it["refused"] == json!([])));
    }
}

/// The fold that follows a large save must not fall into the next measurement.
async fn wait_for_fold(database: &Database, id: &str) {
    let folded = format!(
        "SELECT COUNT(*) FROM snapshots JOIN collections ON id = collection WHERE id = '{id}' AND tried = collections.version"
    );
    eventually("it was folded", async || database.count(&folded).await == 1).await;
}

async fn timed(work: impl Future) -> Duration {
    let started = Instant::now();
    work.await;
    started.elapsed()
}

pub async fn cost(database: &Database, by_hand: &ByHand, ada: &Person, sender: Sender) {
    let cell = |at: usize| Cell {
        record: (at / 10).to_string(),
        field: format!("c{}", at % 10),
        json: format!("\"new {at}\""),
    };
    let cells: Vec<Cell> = (0..CELLS).map(cell).collect();
    let mut bulk = Vec::new();
    let mut ours = Vec::new();
    for round in 0..ROUNDS {
        let id = format!("large{round}.{}", sender.mutation_edits);
        let bodies = prepare(ada, &id, sender).await;
        bulk.push(
            timed(async { by_hand.bulk_insert(&format!("{id} by hand"), &cells).await.unwrap() }).await,
        );
        ours.push(timed(save(ada, &id, bodies)).await);
        wait_for_fold(database, &id).await;
    }
    let bulk = quantile(&mut bulk, 0.5);
    let ours = quantile(&mut ours, 0.5);
    println!(
        "    A save of {CELLS} cells: {ours:.0} ms, a bulk insert {bulk:.0} ms, ratio {:.2}",
        ours / bulk
    );
}

pub async fn effect_on_others(database: &Database, ada: &Person, sender: Sender) {
    let other = format!("other{}", sender.mutation_edits);
    ada.publish(&other).await;
    let mut number = 0;
    let mut small_save = async || {
        number += 1;
        let mutation = json!({"number": number, "edits": [edit("0", "c0", number - 1, number)]});
        timed(ada.push_all(&other, "c", &[mutation])).await
    };
    let mut alone = Vec::new();
    let mut during = Vec::new();
    for round in 0..ROUNDS {
        let id = format!("beside{round}.{}", sender.mutation_edits);
        let bodies = prepare(ada, &id, sender).await;
        let large = tokio::spawn({
            let ada = ada.clone();
            let id = id.clone();
            async move { save(&ada, &id, bodies).await }
        });
        while !large.is_finished() {
            during.push(small_save().await);
        }
        large.await.unwrap();
        wait_for_fold(database, &id).await;
        while alone.len() < during.len() {
            alone.push(small_save().await);
        }
    }
    let count = during.len();
    for (name, share) in [("median", 0.5), ("99th percentile", 0.99)] {
        let alone = quantile(&mut alone, share);
        let during = quantile(&mut during, share);
        println!(
            "    The {name} of {count} saves to another table: {during:.1} ms meanwhile, {alone:.1} ms alone, ratio {:.2}",
            during / alone
        );
    }
}
