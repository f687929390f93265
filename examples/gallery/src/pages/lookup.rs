//! Your own control registers like any other, and is found by path, by search or by type.

use formwork::prelude::*;
use leptos::prelude::*;

#[derive(Clone, Copy)]
struct Counter {
    count: State<u32>,
}

#[component]
fn Counter(id: &'static str) -> impl IntoView {
    scoped(id, move || {
        let count = use_value(|| 0);
        expose(Counter { count });
        view! { <button on:click=move |_| count.update(|n| *n += 1)>{id} ": " {move || count.get()}</button> }
    })
}

pub fn view() -> impl IntoView {
    let scope = use_scope();
    let query = use_state("query", || "lunch/tea".to_owned());
    let describe = |found: Result<formwork::Handle<Counter>, _>| {
        let count = found.and_then(|handle| handle.with(|counter| counter.count.get()));
        count.map_or_else(|error| error.to_string(), |count| count.to_string())
    };
    let total =
        move || scope.all::<Counter>().iter().flat_map(|it| it.with(|it| it.count.get())).sum::<u32>();
    view! {
        <p>"lunch: " <Scope id="lunch"><Counter id="tea"/><Counter id="soup"/></Scope></p>
        <p>"dinner: " <Scope id="dinner"><Counter id="tea"/><Counter id="cake"/></Scope></p>
        <label>"Path or id" <input bind:value=query/></label>
        <p>"By path: " {move || describe(scope.find(query.get()))}</p>
        <p>"By search: " {move || describe(scope.search(query.get()))}</p>
        <p>"All of the type: " {total}</p>
    }
}
