//! A million parts, with children that load as their node opens. What is open and what is checked outlast a reload.

use formwork::{Selection, prelude::*};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;

const KINDS: [&str; 3] = ["Plant", "Machine", "Part"];

/// A node is its number, such as `7.42`.
fn below(parent: &str) -> Vec<String> {
    (1..=100).map(|number| format!("{parent}{number}")).collect()
}

fn level(node: &str) -> usize {
    node.matches('.').count()
}

fn name(node: &str) -> String {
    format!("{} {node}", KINDS[level(node)])
}

fn parts() -> TreeSource<String> {
    TreeSource::new(below(""), String::clone).load_children(
        |node| level(node) < 2,
        |node| async move {
            TimeoutFuture::new(200).await;
            Ok(below(&format!("{node}.")))
        },
    )
}

pub fn view() -> impl IntoView {
    let selection = use_state("selection", Selection::none).control();
    let checked = use_state("checked", Vec::<String>::new);
    view! {
        <p role="status">"Checked: " {move || checked.get().len()} ". Selected: " {move || selection.get().count(0)} "."</p>
        <TreeView id="parts" label="Parts" source=parts() selection multiple=true checked text=|node: &String| node.clone() let:node>
            {move || name(&node.read())}
        </TreeView>
        <p>"As an input, in a form or a model:"</p>
        <TreeBox id="affected" label="Affected parts" source=parts() text=|node: &String| name(node)/>
    }
}
