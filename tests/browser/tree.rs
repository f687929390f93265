use crate::support::{test, *};
use formwork::{Selection, prelude::*};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

const SHOWN: &str = "[role=treeitem]:not([style*='display: none'])";

/// A node's key is its way from the top.
fn below(key: &str, count: usize) -> Vec<String> {
    (0..count).map(|number| format!("{key}{number}")).collect()
}

fn pairs() -> TreeSource<String> {
    TreeSource::new(below("", 2), String::clone).children(|key| key.len() < 3, |key| below(key, 2))
}

/// In the order in which they show.
fn rows() -> Vec<HtmlElement> {
    let mut rows = all(&format!("[data-stage] {SHOWN}"));
    rows.sort_by_key(|row| row.get_bounding_client_rect().top() as i64);
    rows
}

fn shown() -> String {
    Vec::from_iter(rows().iter().map(|row| row.text_content().unwrap())).join(" ")
}

fn row(key: &str) -> HtmlElement {
    rows()
        .into_iter()
        .find(|row| row.text_content().unwrap() == key)
        .unwrap_or_else(|| panic!("no {key} in {}", shown()))
}

fn aria(key: &str, name: &str) -> String {
    row(key).get_attribute(&format!("aria-{name}")).unwrap_or_default()
}

fn current() -> String {
    let id = one("[role=tree]").get_attribute("aria-activedescendant").unwrap();
    document().get_element_by_id(&id).unwrap().text_content().unwrap()
}

async fn keys(names: &[&str]) {
    one("[role=tree]").focus().unwrap();
    for name in names {
        script(&format!(
            "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {{key: '{name}', bubbles: true, cancelable: true}}))"
        ));
        frame().await;
        frame().await;
    }
}

/// Clicks this far before a row's content.
async fn click(key: &str, before: f64) {
    let row = row(key);
    let indent: f64 = row
        .style()
        .get_property_value("padding-inline-start")
        .unwrap()
        .trim_end_matches("px")
        .parse()
        .unwrap();
    let options = web_sys::MouseEventInit::new();
    options.set_bubbles(true);
    options.set_client_x((row.get_bounding_client_rect().left() + indent - before) as i32);
    row.dispatch_event(
        web_sys::MouseEvent::new_with_mouse_event_init_dict("click", &options).unwrap().unchecked_ref(),
    )
    .unwrap();
    frame().await;
    frame().await;
}

#[test]
async fn the_keys_follow_the_aria_pattern_and_what_is_open_outlasts_a_reload() {
    let selection = lasting(Selection::none());
    let page = move || view! { <TreeView id="tree" label="Tree" source=pairs() selection text=String::clone style:height="400px" let:node>{move || node.get()}</TreeView> };
    let mut app = App::new();
    app.load(page).await;
    keys(&["Home", "ArrowRight"]).await;
    assert_eq!([shown(), current()], ["0 00 01 1", "0"]);
    keys(&["ArrowRight", "ArrowDown", "*"]).await;
    assert_eq!([shown(), current()], ["0 00 000 001 01 010 011 1", "01"]);
    assert_eq!(
        ["level", "posinset", "setsize", "expanded", "selected"].map(|name| aria("01", name)),
        ["2", "2", "2", "true", "true"]
    );
    assert_eq!(
        ["level", "posinset", "expanded", "selected"].map(|name| aria("010", name)),
        ["3", "1", "", "false"]
    );
    keys(&["ArrowLeft", "ArrowUp", "ArrowLeft"]).await;
    assert_eq!([shown(), current()], ["0 00 000 001 01 1", "00"]);
    keys(&["1"]).await;
    assert!(selection.get_untracked().contains("1"));

    app.load(page).await;
    until!(shown() == "0 00 000 001 01 1");
    assert!(!untrack(|| app.scope().has_changes()), "what is open is no input");
    click("0", 10.0).await;
    assert_eq!(shown(), "0 1");
    assert!(selection.get_untracked().contains("1"), "the arrow selects nothing");

    let tree = app.scope().find::<TreeView>("tree").unwrap().with(|tree| *tree).unwrap();
    assert!(tree.focus("001") && !tree.focus("111"));
    until!(shown() == "0 00 000 001 01 1" && current() == "001");
}

#[test]
async fn a_closed_node_is_mixed_with_nothing_loaded_below_it() {
    let checked = lasting(vec!["1/10/101".to_owned()]);
    let _stage = mount(move || view! { <TreeView id="tree" label="Tree" source=pairs() checked style:height="400px" let:node>{move || node.get()}</TreeView> }).await;
    assert_eq!([aria("0", "checked"), aria("1", "checked")], ["false", "mixed"]);
    click("1", 10.0).await;
    assert_eq!(checked.get_untracked(), ["1"]);
    click("1", 34.0).await;
    keys(&["ArrowDown", " "]).await;
    assert_eq!(checked.get_untracked(), ["1/11"]);
    assert_eq!(["1", "10", "11"].map(|key| aria(key, "checked")), ["mixed", "false", "true"]);
}

#[test]
async fn children_load_on_demand_again_after_a_failure_and_again_after_a_reload() {
    let gate = Gate::default();
    let asked = Log::new();
    let is_down = lasting(true);
    let page = |gate: Gate| {
        move || {
            let source = TreeSource::new(below("", 2), String::clone).load_children(
                |key| key.len() < 3,
                move |key| {
                    asked.add(&key);
                    let opened = gate.wait();
                    async move {
                        opened.await;
                        if is_down.get_untracked() {
                            Err(std::io::Error::other("Down.").into())
                        } else {
                            Ok(below(&key, 1))
                        }
                    }
                },
            );
            view! { <TreeView id="tree" label="Tree" source style:height="400px" let:node>{move || node.get()}</TreeView> }
        }
    };
    let mut app = App::new();
    app.load(page(gate.clone())).await;
    assert_eq!(asked.len(), 0);
    keys(&["Home", "ArrowRight"]).await;
    assert_eq!(shown(), "0 Loading… 1");
    gate.open().await;
    assert_eq!(shown(), "0 Down.Try again 1");
    is_down.set(false);
    keys(&["ArrowDown", "Enter"]).await;
    gate.open().await;
    keys(&["ArrowRight"]).await;
    gate.open().await;
    assert_eq!(shown(), "0 00 000 1");
    assert_eq!(asked.take(), ["0", "0", "00"]);

    app.load(page(gate.clone())).await;
    gate.open().await;
    gate.open().await;
    assert_eq!(shown(), "0 00 000 1");
    assert_eq!(asked.take(), ["0", "00"]);
}

#[test]
async fn a_large_tree_builds_only_the_rows_in_view_and_a_row_keeps_its_input() {
    let asked = Log::new();
    let _stage = mount(move || {
        let children = move |key: &String| {
            asked.add(key);
            below(key, 10)
        };
        let source = TreeSource::new(below("", 10), String::clone).children(|key| key.len() < 4, children).open_at_first(|_| true);
        view! {
            <TreeView id="tree" label="Tree" source style:height="320px" let:node>
                {move || node.get()} <input aria-label=move || node.get() bind:value=use_state("note", String::new)/>
            </TreeView>
        }
    })
    .await;
    assert_eq!(asked.take().len(), 1110);
    type_into(&field("00"), "typed");
    keys(&["End"]).await;
    assert!(current() == "9999" && rows().len() < 40);
    keys(&["Home", "ArrowLeft", "ArrowRight"]).await;
    assert_eq!(field("00").value(), "typed");
    assert_eq!(asked.len(), 0, "closing and opening asks for nothing");
}

#[test]
async fn in_a_recycled_row_each_item_has_its_own_open_nodes() {
    let _stage = mount(|| {
        view! {
            <VirtualList id="rows" source=Source::from_fn(|| 1000, |index| index) key=|index| *index row_size=200.0 style:height="200px" let:item>
                <div data-item=move || item.get()>
                    <TreeView id="tree" label="Tree" source=pairs() style:height="190px" let:node>{move || node.get()}</TreeView>
                </div>
            </VirtualList>
        }
    })
    .await;
    let count = |item: usize| all(&format!("[data-item='{item}'] {SHOWN}")).len();
    one("[data-item='0'] [role=tree]").focus().unwrap();
    script(
        "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight', bubbles: true})); document.activeElement.blur()",
    );
    for (item, expected) in [(0, 4), (500, 2), (0, 4), (700, 2), (0, 4)] {
        all("[data-stage] [data-fw-list]")[0].set_scroll_top(item as i32 * 200);
        until!(count(item) == expected && count(item + 1) == 2);
    }
}

#[test]
async fn a_refreshed_leaf_can_gain_children() {
    let count = lasting(0);
    let scope = Cell::new();
    let _stage = mount(move || {
        scope.set(use_scope());
        let source = TreeSource::new(below("", 1), String::clone)
            .children(move |key| key == "0" && count.get() > 0, move |key| below(key, count.get()));
        view! { <TreeView id="tree" label="Tree" source style:height="400px" let:node>{move || node.get()}</TreeView> }
    })
    .await;
    let tree = scope.get().find::<TreeView>("tree").unwrap().with(|tree| *tree).unwrap();
    for (children, expected) in [(1, "0 00"), (2, "0 00 01")] {
        count.set(children);
        tree.refresh("0");
        tree.set_open("0", true);
        until!(shown() == expected);
    }
}
