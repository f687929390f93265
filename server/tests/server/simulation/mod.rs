//! Five browsers' real state machines against the real server and its database, over a hostile network, while the history is pruned.
//!
//! A seed decides every step. `FORMWORK_SEEDS` says how many to run.

mod browser;
mod network;

use crate::support::Database;
use browser::Browser;
use fastrand::Rng;
use formwork_server::{
    Client, Role, Server, User,
    protocol::{Edit, HistoryQuery, LIVE, Manifest, Member, RevisedField},
};
use network::Network;
use serde_json::Value;
use std::{collections::BTreeMap, rc::Rc};

const BROWSERS: usize = 5;
const STEPS: usize = 300;

fn user(number: usize, id: &str) -> User {
    User::new(format!("{id}.{number}"), format!("{id}.{number}"))
}

async fn open(database: &Database) -> Server {
    Server::builder(&database.url)
        .housekeeping(false)
        .find_user(|email| async move { Some(User::new(&email, &email)) })
        .open()
        .await
        .unwrap()
}

/// How often each thing happened, so that a run in which nothing did cannot pass.
type Tally = BTreeMap<&'static str, usize>;

async fn simulate(
    database: &Database,
    server: &mut Server,
    seed: u64,
    tally: &mut Tally,
) -> Result<(), String> {
    let id = format!("s{seed}");
    let mut random = Rng::with_seed(seed);
    let network = Rc::new(Network::default());
    let set_role = async |server: &Server, number, role| {
        server
            .client(user(0, &id))
            .set_member(&id, &Member { email: user(number, &id).email, role: Some(role) })
            .await
            .unwrap();
    };
    server.client(user(0, &id)).publish(&id, &Manifest::default()).await.unwrap();
    for number in 1..BROWSERS {
        set_role(server, number, Role::Editor).await;
    }
    let mut browsers: Vec<Browser> =
        (0..BROWSERS).map(|number| Browser::new(user(number, &id), &network)).collect();
    settle(server, &network, &mut browsers).await?;

    let mut applied = Applied::new();
    for step in 0..STEPS {
        let browser = &mut browsers[random.usize(..BROWSERS)];
        let place = random.usize(..);
        let happened = match random.u8(..103) {
            0..15 => browser.edit(&id, &mut random, step).then_some("edits"),
            15..48 => browser.advance().map(|_| "exchanges"),
            48..82 => network.deliver(server, place, false).await.then_some("deliveries"),
            82..87 => network.deliver(server, place, true).await.then_some("doubled messages"),
            87..91 => network.lose(place).then_some("dropped messages"),
            91..95 => network.delay(place).then_some("delayed messages"),
            95..98 => {
                browser.crash();
                Some("browser crashes")
            }
            98 => {
                set_role(server, BROWSERS - 1, if random.bool() { Role::Viewer } else { Role::Editor }).await;
                Some("role changes")
            }
            100.. => {
                note_applied(&server.client(user(0, &id)), &id, &mut applied).await;
                (server.prune_before(&id, i64::MAX).await.unwrap() > 0).then_some("prunings")
            }
            _ if random.bool() => None,
            _ => {
                // What it had committed stays. What it was reading or answering is lost.
                while network.lose(0) {}
                *server = open(database).await;
                Some("server crashes")
            }
        };
        for what in happened.into_iter() {
            *tally.entry(what).or_default() += 1;
        }
    }
    settle(server, &network, &mut browsers).await?;
    let owner = server.client(user(0, &id));
    note_applied(&owner, &id, &mut applied).await;
    check(&owner, &id, &browsers, &applied, tally).await
}

/// By version. It is read from the history before each pruning takes that away.
type Applied = BTreeMap<u64, Vec<RevisedField>>;

async fn note_applied(owner: &Client, id: &str, applied: &mut Applied) {
    let mut query = HistoryQuery::default();
    while query.before != Some(0) {
        for revision in owner.history(id, &query).await.unwrap().revisions {
            query.before = Some(revision.version);
            applied
                .insert(revision.version, revision.changes.into_iter().filter(|it| it.is_applied).collect());
        }
    }
}

/// With the faults over, each browser exchanges until it has sent all, and then once more.
async fn settle(server: &Server, network: &Network, browsers: &mut [Browser]) -> Result<(), String> {
    for _ in 0..2 {
        for browser in &mut *browsers {
            let mut tries = 0..1_000;
            let mut needed = 1 + usize::from(browser.is_exchanging());
            while needed > 0 {
                tries.next().ok_or("a browser never finishes")?;
                while network.deliver(server, 0, false).await {}
                needed = browser.advance().map_or(needed, |is_well| if is_well { needed - 1 } else { 1 });
            }
        }
    }
    Ok(())
}

async fn check(
    owner: &Client,
    id: &str,
    browsers: &[Browser],
    applied: &Applied,
    tally: &mut Tally,
) -> Result<(), String> {
    let truth: BTreeMap<_, _> = owner
        .pull(id, 0, None)
        .await
        .unwrap()
        .changes
        .into_iter()
        .map(|it| ((it.record, it.field), it.value))
        .collect();
    for browser in browsers {
        let replica = browser.reloaded();
        let fields = |record: &str| {
            replica
                .fields(id, record)
                .into_iter()
                .map(|(field, value)| ((record.to_owned(), field), value))
                .collect::<Vec<_>>()
        };
        if replica.records(id).into_iter().flat_map(fields).collect::<BTreeMap<_, _>>() != truth
            || replica.unsent().next().is_some()
        {
            return Err("a copy differs from the server's".into());
        }
        let is_shown = |made: &Edit| replica.returned().any(|it| it.edit == *made);
        let times = |made: &Edit| {
            applied
                .values()
                .flatten()
                .filter(|it| (&it.record, &it.field, &it.new) == (&made.record, &made.field, &made.value))
                .count()
        };
        for (at, made) in browser.made.iter().enumerate() {
            // The author saw it and wrote over it, and that came back in its place.
            let is_replaced =
                browser.made[at + 1..].iter().any(|later| later.was == made.value && times(later) == 0);
            let fate = match (times(made), is_shown(made)) {
                // Making and deleting have no value of their own to count by.
                (1.., _) | (_, true) if made.field == LIVE => "makings and deletions",
                _ if made.field == LIVE
                    && truth.get(&(made.record.clone(), LIVE.into())) == Some(&Value::Bool(false)) =>
                {
                    "makings and deletions"
                }
                (1, false) => "edits applied once",
                (0, true) => "edits that came back",
                (0, false) if is_replaced => "edits that their author replaced",
                (times, is_shown) => {
                    return Err(format!("{:?} was applied {times} times, and came back: {is_shown}", made));
                }
            };
            *tally.entry(fate).or_default() += 1;
        }
    }
    Ok(())
}

async fn first_failure(database: &Database, seeds: u64, tally: &mut Tally) -> Option<String> {
    let mut server = open(database).await;
    for seed in 0..seeds {
        if let Err(failure) = simulate(database, &mut server, seed, tally).await {
            return Some(format!("seed {seed}: {failure}"));
        }
    }
    None
}

async fn holds(database: Database, usual_seeds: u64) {
    let seeds = std::env::var("FORMWORK_SEEDS").map_or(usual_seeds, |seeds| seeds.parse().unwrap());
    let mut tally = Tally::new();
    assert_eq!(first_failure(&database, seeds, &mut tally).await, None);
    println!("{seeds} seeds: {tally:#?}");
    assert_eq!(tally.len(), 14, "something never happened: {tally:?}");
}

#[tokio::test]
async fn all_copies_agree_and_each_edit_is_applied_once_or_comes_back_on_sqlite() {
    holds(Database::sqlite(), 100).await;
}

#[tokio::test]
async fn all_copies_agree_and_each_edit_is_applied_once_or_comes_back_on_postgres() {
    holds(Database::postgres().await, 15).await;
}

#[tokio::test]
async fn it_fails_when_the_retry_guard_is_taken_out() {
    let database = Database::sqlite();
    open(&database).await;
    database.run("CREATE TRIGGER no_guard AFTER INSERT ON mutations BEGIN DELETE FROM mutations; END").await;
    let failure = first_failure(&database, 100, &mut Tally::new()).await.expect("the simulation notices");
    println!("{failure}");
    assert!(failure.contains("was applied"), "{failure}");
}
