use crate::support::{test, *};
use formwork::prelude::*;
use leptos::prelude::*;

#[test]
async fn a_repeater_shows_each_of_its_templates() {
    let items = lasting(vec![(1, "a"), (2, "b"), (3, "c")]);
    let _stage = mount(move || {
        let alternating = |item: Row<(u32, &'static str)>| move || item.get().1.to_uppercase();
        view! {
            <p>
                <Repeater id="items" items key=|item| item.0 header=|| "[" footer=|| "]" separator=|| "," empty=|| "none" alternating let:item>
                    {move || item.get().1}
                </Repeater>
            </p>
        }
    })
    .await;
    assert_eq!(text("p"), "[a,B,c]");
    items.set(vec![(3, "c"), (1, "changed"), (2, "b")]);
    until!(text("p") == "[c,CHANGED,b]");
    items.set(vec![]);
    until!(text("p") == "[none]");
}

#[derive(Clone)]
struct Remove;

#[test]
async fn a_command_bubbles_to_the_nearest_handler_with_its_rows_key() {
    let log = Log::new();
    let _stage = mount(move || {
        on_command(move |_: Raised<Remove>| log.add("outer"));
        let button = move |name: &'static str| {
            let scope = use_scope();
            view! { <button on:click=move |_| log.add((scope.raise(Remove), scope.raise("unhandled")) == (true, false))>{name}</button> }
        };
        view! {
            <Scope id="form">
                {on_command(move |raised: Raised<Remove>| log.add(format!("{} from {}", raised.row.unwrap(), raised.from)))}
                <Repeater id="items" items=vec!["x", "y"] key=|item| *item let:item><Scope id="tools">{button(item.get_untracked())}</Scope></Repeater>
            </Scope>
        }
    })
    .await;
    press("y").await;
    assert_eq!(log.take(), ["y from /form/items/y/tools", "true"]);
}

#[test]
async fn a_doubled_key_is_an_error_that_names_it() {
    let _stage = mount(|| view! { <Boundary><Repeater id="items" items=vec![7, 7] key=|item| *item let:_item>"item"</Repeater></Boundary> }).await;
    assert!(text("output").contains("`/items/7`"));
}
