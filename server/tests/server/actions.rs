use crate::support::*;
use formwork_server::{Action, Builder, Problem, Reply, Schema, rule::read_only};
use serde_json::{Value, json};
use std::{
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
    time::Duration,
};

fn counting(runs: &Arc<AtomicU32>) -> impl Fn(Builder) -> Builder {
    move |builder| {
        let runs = runs.clone();
        let count = Action::new(Schema::new(), move |_, _: Value| {
            let run = runs.fetch_add(1, Ordering::Relaxed) + 1;
            async move {
                tokio::time::sleep(Duration::from_millis(200)).await;
                Ok(Reply::new().set("run", run).stale("orders"))
            }
        });
        builder.open_registration(true).action("count", count)
    }
}

async fn act(person: &Person, name: &str, key: &str, value: Value) -> Answer {
    person.ask("POST", &format!("actions/{name}"), json!({"key": key, "value": value})).await
}

on_both! {
    async fn an_action_that_is_sent_twice_runs_once_also_through_two_servers_and_after_a_dropped_call(database) {
        let runs = Arc::default();
        let first = database.serve_with(counting(&runs)).await;
        let second = database.serve_with(counting(&runs)).await;
        let ada = first.person("ada").await;
        let bob = first.person("bob").await;
        let has_begun = async {
            while runs.load(Ordering::Relaxed) == 0 {
                tokio::task::yield_now().await;
            }
        };
        drop(futures::future::select(Box::pin(act(&ada, "count", "k", json!({}))), Box::pin(has_begun)).await);
        let there = ada.through(&second.url);
        for answer in futures::future::join_all([&ada, &there].map(|it| act(it, "count", "k", json!({})))).await {
            let reply = answer.ok();
            assert_eq!((&reply["patch"], &reply["stale"]), (&json!({"/run": 1}), &json!(["orders"])));
        }
        assert_eq!(act(&bob, "count", "k", json!({})).await.ok()["patch"]["/run"], 2, "a key is one account's");
    }

    async fn the_server_refuses_a_missing_required_field_or_a_changed_read_only_one_and_shows_no_internals(database) {
        let schema = Schema::new().require(["name"]).field("price", [read_only()]);
        let order = Action::new(schema, |_, order: Value| async move {
            match order["name"].as_str() {
                Some("barred") => Err(Problem::new("name", "Barred.").into()),
                Some("fails") => Err("secret table".into()),
                Some("panics") => panic!("secret table"),
                _ => Ok(Reply::new()),
            }
        });
        let order = order.public().original(|_, _| async { Ok(json!({"price": 5})) });
        let visitor = database.serve_with(|builder| builder.action("order", order)).await.visitor();
        let failed = json!([{"path": "", "message": "The server could not do this. Try again."}]);
        for (value, problems) in [
            (json!({"name": "Ada", "price": 5}), json!([])),
            (json!({"price": 1}), json!([{"path": "/price", "message": "This cannot be changed."}, {"path": "/name", "message": "This is required."}])),
            (json!({"name": "barred", "price": 5}), json!([{"path": "/name", "message": "Barred."}])),
            (json!({"name": "fails", "price": 5}), failed.clone()),
            (json!({"name": "panics", "price": 5}), failed),
        ] {
            assert_eq!(act(&visitor, "order", &value.to_string(), value).await.ok()["problems"], problems);
        }
    }

    async fn a_reply_names_what_the_actions_type_left_out(database) {
        #[derive(serde::Deserialize)]
        struct Greeting {
            name: String,
        }
        let greet = Action::new(Schema::new(), |_, it: Greeting| async move { Ok(Reply::new().say(it.name)) });
        let visitor = database.serve_with(|builder| builder.action("greet", greet.public())).await.visitor();
        let reply = act(&visitor, "greet", "k", json!({"name": "Ada", "emial": "ada@example.com"})).await.ok();
        assert_eq!((&reply["message"], &reply["left_out"]), (&json!("Ada"), &json!(["emial"])));
    }
}
