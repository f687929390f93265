//! The panel reloads when a control changes or a topic goes stale, and keeps its content meanwhile.
//! Its data is cached for a minute, so it shows at once when you come back to this page.

use formwork::prelude::*;
use gloo::timers::future::sleep;
use leptos::prelude::*;
use std::time::Duration;

pub fn view() -> impl IntoView {
    let town = use_state("town", || "Leeds".to_owned());
    let orders = use_state("orders", || 3);
    let cache = use_cache();
    let is_updating = use_updating();
    let load = move || async move {
        sleep(Duration::from_millis(600)).await; // in place of a request
        Ok(format!("{} has {} open orders.", town.get_untracked(), orders.get_untracked()))
    };
    let place_order = move |_| {
        orders.update(|orders| *orders += 1);
        cache.mark_stale("orders");
    };
    let triggers = [UpdateTrigger::control("town"), UpdateTrigger::topic("orders")];
    view! {
        <label>"Town" <input bind:value=town/></label>
        <button on:click=place_order>"Place an order"</button>
        <span role="status">{move || is_updating.get().then_some("Updating…")}</span>
        <UpdatePanel id="summary" load triggers cache_for=Duration::from_secs(60) let:summary>
            <p>{summary}</p>
        </UpdatePanel>
    }
}
