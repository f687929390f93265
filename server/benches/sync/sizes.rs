//! Costs that must not grow with a form or a collection.

use crate::{
    quantile,
    support::{Database, Person, edit},
};
use formwork_core::{
    path::Path,
    state::{Entry, Keep, Store},
    sync::{
        Home, Known, Record, Replica,
        protocol::{Envelope, Mark},
        roaming,
    },
};
use serde_json::json;
use std::time::Instant;

const SAMPLES: u64 = 500;

/// The body of the push for one edited field, in a form whose other fields are all filled in and sent.
pub fn of_one_edit() {
    for fields in [10, 5_000] {
        let scope = Path::root().child("page orders 4711").child("order");
        let mut store = Store::default();
        let mut replica = Replica::default();
        let seen = Some(Mark { version: 100_000, stamp: 1_800_000_000_000_000 });
        replica.apply(
            [Record::Collection(Known {
                home: Home::Shared(String::new()),
                seen,
                ..Known::new("d", Default::default())
            })]
            .into_iter()
            .collect(),
        );
        let mut push = |fields: std::ops::Range<u32>, text: &str| {
            store.apply(
                fields
                    .map(|n| {
                        (
                            scope.child(format!("field {n}")),
                            Some(Entry { json: json!(text).to_string().into(), keep: Keep::View }),
                        )
                    })
                    .collect(),
            );
            let edits = roaming::edits(&replica, "d", "0123456789", &scope, &store, 1_800_000_000_000);
            replica.apply(replica.enqueue(&text.repeat(24)[..24], &mut 0, 0, "d", edits).unwrap());
            let push = replica.next_push("d", usize::MAX).unwrap();
            replica.apply(replica.pushed("d", &push, &accepting(&push)));
            serde_json::to_vec(&Envelope::new(push)).unwrap().len()
        };
        push(0..fields, "filled in");
        println!("One edited field of {fields} sends {} bytes", push(3..4, "Ada Lovelace"));
    }
}

fn accepting(push: &formwork_server::protocol::Push) -> formwork_server::protocol::Pushed {
    let outcome = |it: &formwork_server::protocol::Mutation| json!({"number": it.number, "mark": push.seen, "refused": []});
    serde_json::from_value(json!({"outcomes": push.mutations.iter().map(outcome).collect::<Vec<_>>()}))
        .unwrap()
}

/// Each record is in the overlay, and has a revision and an answered mutation of its own.
async fn fill(database: &Database, ada: &Person, id: &str, records: u64) {
    ada.publish_plain(id).await;
    let each =
        format!("WITH RECURSIVE each(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM each WHERE n < {records})");
    let rows = [
        ("fields", "'r' || n, 'fw:live', 'true', n"),
        ("fields", "'r' || n, 'c0', '0', n"),
        ("changes", "n, 0, 'r' || n, 'c0', '', '0', 'applied'"),
        ("revisions", "n, n, 'ada', 'save', 0"),
        ("mutations", "'ada', 'c' || n, 1, '{}', '', n, 1"),
    ];
    for (table, values) in rows {
        database.run(&format!("{each} INSERT INTO {table} SELECT '{id}', {values} FROM each")).await;
    }
    database.run(&format!("UPDATE collections SET version = {records} WHERE id = '{id}'; ANALYZE")).await;
}

pub async fn of_collections(database: &Database, ada: &Person) {
    let mut sizes = [("small", 1_000, Vec::new(), Vec::new()), ("large", 1_000_000, Vec::new(), Vec::new())];
    for (id, records, ..) in &sizes {
        fill(database, ada, id, *records).await;
    }
    for sample in 0..SAMPLES {
        for (id, records, pushes, pulls) in &mut sizes {
            let started = Instant::now();
            let refusals = ada
                .save(id, json!([edit(&format!("r{}", 1 + sample * *records / SAMPLES), "c0", 0, 1)]))
                .await;
            pushes.push(started.elapsed());
            let started = Instant::now();
            let page = ada.get(&format!("collections/{id}/changes?since={}", *records + sample)).await.ok();
            pulls.push(started.elapsed());
            assert_eq!((refusals.len(), page["changes"].as_array().unwrap().len()), (0, 1));
        }
    }
    let [small, large] =
        sizes.map(|(.., mut pushes, mut pulls)| [quantile(&mut pushes, 0.5), quantile(&mut pulls, 0.5)]);
    for (at, what) in ["push", "pull"].into_iter().enumerate() {
        println!(
            "  A {what} among 1,000,000 records: {:.2} ms, among 1,000: {:.2} ms, ratio {:.2}",
            large[at],
            small[at],
            large[at] / small[at]
        );
    }
}
