//! Tabs come from data, and each has its own draft. The arrow keys move among them, and Delete closes one.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let open = use_state("open", || vec![1_u32, 2]);
    let scope = use_scope();
    let add = move |_| {
        let next = open.read().iter().max().map_or(1, |last| last + 1);
        open.update(|open| open.push(next));
        _ = scope.find::<Tabs>("letters").map(|tabs| tabs.with(|tabs| tabs.select(next)));
    };
    let close = move |key: Id| open.update(|open| open.retain(|letter| Id::from(*letter) != key));
    view! {
        <button on:click=add>"New letter"</button>
        <Tabs id="letters" label="Letters" items=open key=|letter| *letter title=|letter: &u32| format!("Letter {letter}") on_close=close let:_letter>
            <TextBox id="to" label="To"/>
            <TextBox id="text" label="Text" lines=4/>
        </Tabs>
    }
}
