//! Rows of any height, which may change. The list sticks to its end, and older rows go in without a jump.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let messages = RwSignal::new((0..500).collect::<Vec<i32>>());
    let newer = move |_| messages.update(|all| all.push(all[all.len() - 1] + 1));
    let older = move |_| messages.update(|all| drop(all.splice(0..0, all[0] - 20..all[0])));
    view! {
        <button on:click=older>"Load 20 older"</button>
        <button on:click=newer>"Add a message"</button>
        <VirtualList id="chat" label="Messages" source=messages key=|n| *n stick_to_end=true let:number>
            <div class="line">
                <details>
                    <summary>"Message " {move || number.get()}</summary>
                    "Opening this changes the row’s height."
                </details>
                <span>{move || "Some words that wrap. ".repeat(1 + number.get().rem_euclid(7) as usize * 2)}</span>
            </div>
        </VirtualList>
    }
}
