//! A billion rows, each with state of its own. Drag the scrollbar, type, scroll away and reload.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let scope = use_scope();
    let culture = use_culture();
    let target = use_state("target", || "500000000".to_owned());
    let go = move |_| {
        _ = scope.find::<VirtualList>("rows").and_then(|it| it.with(|list| list.focus(target.get())));
    };
    let source = Source::from_fn(|| 1_000_000_000, |index| index + 1);
    let index_of = |key: Id| key.as_str().parse::<usize>().ok()?.checked_sub(1);
    view! {
        <label>"Row" <input inputmode="numeric" bind:value=target/></label>
        <button on:click=go>"Go"</button>
        <VirtualList id="rows" label="Rows" source key=|n| *n index_of row_size=40.0 let:number>
            <div class="line">
                <span>"Row " {move || culture.number(number.get() as f64)}</span>
                <input aria-label="Note" bind:value=use_state("note", String::new)/>
                <input aria-label="Done" type="checkbox" bind:checked=use_state("done", || false)/>
            </div>
        </VirtualList>
    }
}
