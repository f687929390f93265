mod auto_complete;
mod containers;
mod every_input;
pub mod files;
mod inputs;
mod login;
mod mistakes;
mod models;
mod more_inputs;
mod own_state;
mod rows;
mod sending;
mod validation;

use crate::support::*;
use formwork::prelude::*;
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};

/// The visible inputs with this label. An open dialog's come alone, since it is modal.
fn inputs(label: &str) -> Vec<HtmlInputElement> {
    let within = if has("dialog[open]") { "dialog[open] label" } else { "[data-stage] label" };
    let labels = all(within)
        .into_iter()
        .filter(|it| it.text_content().unwrap().trim() == label && it.get_client_rects().length() > 0);
    labels.map(|label| js_sys::Reflect::get(&label, &"control".into()).unwrap().unchecked_into()).collect()
}

#[track_caller]
fn input(label: &str) -> HtmlInputElement {
    let mut found = inputs(label);
    assert_eq!(found.len(), 1, "inputs labelled {label}\n{}", page_text());
    found.remove(0)
}

fn fire(target: &HtmlElement, event: &str) -> bool {
    js_sys::Function::new_with_args("target", &format!("return target.dispatchEvent({event})"))
        .call1(&0.into(), target)
        .unwrap()
        .is_truthy()
}

async fn settle() {
    frame().await;
    frame().await;
}

/// Types with the focus in the input, and leaves it there.
async fn write(label: &str, text: &str) {
    input(label).focus().unwrap();
    type_into(&input(label), text);
    settle().await;
}

async fn key(name: &str) {
    fire(
        focused().unchecked_ref(),
        &format!("new KeyboardEvent('keydown', {{key: '{name}', bubbles: true, cancelable: true}})"),
    );
    settle().await;
}

async fn leave() {
    focused().unchecked_into::<HtmlElement>().blur().unwrap();
    settle().await;
}

/// What a screen reader would read as the input's description.
fn description(label: &str) -> String {
    let ids = input(label).get_attribute("aria-describedby").unwrap();
    ids.split(' ').map(|id| document().get_element_by_id(id).unwrap().text_content().unwrap()).collect()
}

fn summary() -> Vec<String> {
    all("[data-stage] [role=alert] li").iter().map(|entry| entry.inner_text()).collect()
}

/// An action that logs the data, and accepts it.
fn logging(log: Log) -> FormAction {
    FormAction::new(move |data: Value| async move {
        log.add(data);
        Ok(())
    })
}

/// Answers `confirm` from now on. The result gives how often it was asked.
fn confirming(answer: bool) -> impl Fn() -> f64 {
    script(&format!("window.asked = 0; window.confirm = () => (asked++, {answer})"));
    || script("return asked").as_f64().unwrap()
}

async fn history_step(by: i32) {
    let step = format!(
        "return new Promise(done => {{ addEventListener('popstate', done, {{once: true}}); history.go({by}) }})"
    );
    js_sys::Promise::from(script(&step)).await.unwrap();
    settle().await;
}
