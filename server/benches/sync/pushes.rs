//! Pushes a second, through HTTP and directly on the database.

use crate::support::{Database, Person, edit};
use formwork_server::{Server, User};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

const CLIENTS: usize = 50;
const RUN: Duration = Duration::from_secs(3);
const ROUNDS: usize = 3;

/// Each client changes a field of its own again and again, and waits for each answer.
async fn per_second(send: impl AsyncFn(usize, Value)) -> f64 {
    let (started, run) = (Instant::now(), fastrand::u32(..));
    let client = async |client: usize| {
        let (name, mut number) = (format!("{run}.{client}"), 0);
        while started.elapsed() < RUN {
            send(client, json!({"format": 1, "client": name, "mutations": [{"number": number + 1, "edits": [edit("0", &name, number, number + 1)]}]})).await;
            number += 1;
        }
        number
    };
    futures::future::join_all((0..CLIENTS).map(client)).await.iter().sum::<u32>() as f64
        / started.elapsed().as_secs_f64()
}

pub async fn throughput(database: &Database, ada: &Person) {
    let user: User = serde_json::from_value(ada.get("session").await.ok()["user"].take()).unwrap();
    let direct = Server::open(&database.url).await.unwrap().client(user);
    for collections in [1, CLIENTS] {
        let id = |client: usize| format!("p{collections}.{}", client % collections);
        futures::future::join_all((0..collections).map(async |client| ada.publish(&id(client)).await)).await;
        let mut rounds = Vec::new();
        for _ in 0..ROUNDS {
            let on_database = per_second(async |client, push| {
                assert!(
                    direct.push(&id(client), &serde_json::from_value(push).unwrap()).await.unwrap().outcomes
                        [0]
                    .refused
                    .is_empty()
                );
            });
            let through_http = per_second(async |client, push| {
                assert_eq!(
                    ada.ask("POST", &format!("collections/{}/changes", id(client)), push).await.ok()["outcomes"]
                        [0]["refused"],
                    json!([])
                );
            });
            rounds.push((on_database.await, through_http.await));
        }
        rounds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
        let (direct, http) = rounds[ROUNDS / 2];
        println!(
            "  {CLIENTS} clients in {collections} collections: {http:.0} pushes a second, {direct:.0} directly, ratio {:.2}",
            http / direct
        );
    }
}
