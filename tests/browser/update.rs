use crate::support::{test, *};
use formwork::{CachePolicy, prelude::*};
use leptos::prelude::*;
use std::time::Duration;

#[test]
async fn concurrent_askers_share_one_load_and_neither_a_failure_nor_a_stale_load_is_kept() {
    let handed = Cell::new();
    let log = Log::new();
    let gate = Gate::default();
    let _stage = mount(move || handed.set(use_cache())).await;
    let cache = handed.get();
    let ask = |answer: &'static str| {
        let gate = gate.clone();
        cache.get("key", CachePolicy::new().depends_on("topic"), move || {
            let opened = gate.wait();
            log.add(answer);
            async move { Ok((opened.await, answer.parse::<u8>()?).1) }
        })
    };
    assert!(futures::future::join(ask("x"), gate.open()).await.0.is_err());
    let (one, two, ()) = futures::future::join3(ask("1"), ask("2"), async {
        cache.mark_stale("topic");
        gate.open().await;
    })
    .await;
    assert_eq!((one.unwrap(), two.unwrap()), (1, 1));
    assert_eq!(futures::future::join(ask("3"), gate.open()).await.0.unwrap(), 3);
    assert_eq!((ask("4").await.unwrap(), log.take()), (3, ["x", "1", "3"].map(String::from).into()));
}

struct Panel {
    gate: Gate,
    answer: RwSignal<&'static str>,
    shown: RwSignal<bool>,
    handed: Cell<(Scope, formwork::Cache)>,
    _stage: Stage,
}

async fn panel() -> Panel {
    let gate = Gate::default();
    let answer = lasting("1");
    let shown = lasting(true);
    let handed = Cell::new();
    let waiting = StoredValue::new(gate.clone());
    let load = move || {
        let answer = answer.get_untracked();
        async move {
            waiting.get_value().wait().await;
            Ok(answer.parse::<u8>()?)
        }
    };
    let stage = mount(move || {
        handed.set((use_scope(), use_cache()));
        let is_updating = use_updating();
        view! {
            <Plain id="filter"/>
            <Plain id="other"/>
            <aside>{move || is_updating.get()}</aside>
            <Show when=move || shown.get()>
                <UpdatePanel id="panel" load triggers=[UpdateTrigger::topic("orders")] cache_for=Duration::from_secs(60) loading=|| view! { <p>"loading"</p> } let:count>
                    <p>{count}</p><input aria-label="bare"/>
                </UpdatePanel>
            </Show>
        }
    })
    .await;
    assert_eq!([text("p"), text("aside")], ["loading", "true"]);
    gate.open().await;
    Panel { gate, answer, shown, handed, _stage: stage }
}

#[test]
async fn a_panel_keeps_its_old_content_while_a_topic_reloads_it_and_the_newest_load_wins() {
    let Panel { gate, answer, handed, _stage, .. } = panel().await;
    type_into(&field("bare"), "typed");
    for next in ["2", "3"] {
        answer.set(next);
        handed.get().1.mark_stale("orders");
        frame().await;
    }
    assert_eq!((text("p"), text("aside"), gate.waiting()), ("1".into(), "true".into(), 1));
    gate.open().await;
    assert_eq!([text("p"), text("aside"), field("bare").value()], ["3", "false", "typed"]);
}

#[test]
async fn a_trigger_can_be_added_and_removed_at_run_time() {
    let Panel { gate, handed, _stage, .. } = panel().await;
    let panel = handed.get().0.find::<UpdatePanel>("panel").unwrap();
    let trigger = UpdateTrigger::control("filter");
    let reloads_on = async |id: &str, text: &str| {
        type_into(&field(id), text);
        frame().await;
        let is_updating = panel.with(|panel| panel.is_updating()).unwrap();
        gate.open().await;
        is_updating
    };
    assert!(!reloads_on("filter", "a").await);
    panel.with(|panel| panel.add_trigger(trigger.clone())).unwrap();
    assert!(reloads_on("filter", "b").await && !reloads_on("other", "b").await);
    panel.with(|panel| panel.remove_trigger(&trigger)).unwrap();
    assert!(!reloads_on("filter", "c").await);
}

#[test]
async fn a_failed_reload_keeps_the_content_and_offers_to_try_again() {
    let Panel { gate, answer, handed, _stage, .. } = panel().await;
    answer.set("x");
    handed.get().1.mark_stale("orders");
    until!(gate.waiting() == 1);
    gate.open().await;
    assert!(text("p") == "1" && text("[role=alert]").contains("invalid digit"));
    answer.set("2");
    press("Try again").await;
    gate.open().await;
    assert_eq!([text("p"), text("[role=alert]")], ["2", ""]);
}

#[test]
async fn a_panel_that_is_built_again_shows_its_cached_fragment_until_that_goes_stale() {
    let Panel { shown, handed, _stage, .. } = panel().await;
    for (topic, expected) in [("unrelated", "1"), ("orders", "loading")] {
        shown.set(false);
        until!(!has("p"));
        handed.get().1.mark_stale(topic);
        shown.set(true);
        frame().await;
        assert_eq!(text("p"), expected);
    }
}

#[test]
async fn a_cached_fragment_is_not_shown_for_a_control_that_changed_while_the_panel_was_away() {
    let shown = lasting(true);
    let log = Log::new();
    let _stage = mount(move || {
        let filter = use_state("filter", String::new);
        let load = move || async move { Ok((log.add("loaded"), filter.get_untracked()).1) };
        view! {
            <Plain id="filter"/>
            <Show when=move || shown.get()>
                <UpdatePanel id="panel" load triggers=[UpdateTrigger::control("filter")] cache_for=Duration::from_secs(60) let:data>
                    <p>{data}</p>
                </UpdatePanel>
            </Show>
        }
    })
    .await;
    shown.set(false);
    until!(!has("p"));
    type_into(&field("filter"), "new");
    shown.set(true);
    until!(text("p") == "new" && log.len() == 2);
}
