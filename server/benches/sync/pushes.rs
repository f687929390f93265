//! Small pushes a second through HTTP, beside the same rows stored by hand.

use crate::{
    by_hand::{ByHand, Cell},
    support::{Person, edit, grid},
};
use serde_json::json;
use std::time::{Duration, Instant};

const CLIENTS: usize = 50;
const RUN: Duration = Duration::from_secs(3);
const ROUNDS: usize = 3;

struct Round {
    by_hand: f64,
    ours: f64,
}

/// Each client changes a cell of its own again and again, and waits for each answer. `send` takes its number and the push's.
async fn per_second(send: impl AsyncFn(usize, i64)) -> f64 {
    let started = Instant::now();
    let client = async |client: usize| {
        let mut number = 0;
        while started.elapsed() < RUN {
            number += 1;
            send(client, number).await;
        }
        number
    };
    let counts = futures::future::join_all((0..CLIENTS).map(client)).await;
    counts.iter().sum::<i64>() as f64 / started.elapsed().as_secs_f64()
}

pub async fn throughput(by_hand: &ByHand, ada: &Person) {
    for tables in [1, CLIENTS] {
        let id = |whose: &str, client: usize| format!("{whose}{tables}.{}", client % tables);
        for client in 0..tables {
            ada.publish_table(&id("hand", client), &grid(CLIENTS)).await;
            ada.publish_table(&id("ours", client), &grid(CLIENTS)).await;
        }
        let mut rounds = Vec::new();
        for round in 0..ROUNDS {
            let field = format!("c{round}");
            let stored_by_hand = per_second(async |client, number| {
                let cell =
                    Cell { record: client.to_string(), field: field.clone(), json: number.to_string() };
                by_hand.push(&id("hand", client), &format!("{round}.{client}"), number, &cell).await.unwrap();
            });
            let pushed = per_second(async |client, number| {
                let mutation = json!({"number": number, "edits": [edit(&client.to_string(), &field, number - 1, number)]});
                ada.push_all(&id("ours", client), &format!("{round}.{client}"), &[mutation]).await;
            });
            rounds.push(Round { by_hand: stored_by_hand.await, ours: pushed.await });
        }
        rounds.sort_by(|a, b| (a.ours / a.by_hand).total_cmp(&(b.ours / b.by_hand)));
        let Round { by_hand, ours } = rounds[ROUNDS / 2];
        println!(
            "  {CLIENTS} clients in {tables} tables: {ours:.0} pushes a second, {by_hand:.0} by hand, ratio {:.2}",
            ours / by_hand
        );
    }
}
