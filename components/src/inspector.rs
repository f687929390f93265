//! A panel for developers: the live tree, each control's state, and who wrote what.

use crate::{
    browser::{Sheet, use_stylesheet},
    state::Node,
};
use formwork_core::{
    path::Path,
    state::{Change, Entry, Origin},
};
use leptos::prelude::*;
use std::collections::{BTreeMap, VecDeque};

/// The most lines in each table.
const SHOWN: usize = 200;

/// Shows the live scopes and controls with their state and its size, and the latest writes.
///
/// Secrets show neither their value nor their size. It needs the `inspector` feature.
#[component]
pub fn Inspector() -> impl IntoView {
    use_stylesheet(Sheet::PAGE);
    let node = Node::current();
    let writes = RwSignal::new(VecDeque::<[String; 4]>::new());
    node.runtime.listen(move |changes, origin| {
        writes.try_update(|writes| {
            for change in changes.iter().take(SHOWN) {
                writes.push_front(trace(change, origin));
            }
            writes.truncate(SHOWN);
        });
    });
    let is_open = RwSignal::new(false);
    let filter = RwSignal::new(String::new());
    let matching = move |lines: Vec<[String; 4]>| {
        lines.into_iter().filter(|[path, ..]| path.contains(&*filter.read())).take(SHOWN).collect()
    };
    let tree = move || {
        writes.track();
        table("Controls and state", ["Path", "Control", "State", "Bytes"], matching(outline(&node)))
    };
    let trace = move || {
        table("Writes, newest first", ["Path", "Old", "New", "Source"], matching(writes.get().into()))
    };
    view! {
        <section class="fw-inspector" aria-label="Inspector">
            <button type="button" class="fw-button" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|it| *it = !*it)>
                "Inspector"
            </button>
            <Show when=move || is_open.get()>
                <input class="fw-input" type="search" aria-label="Filter by path" placeholder="Filter by path" bind:value=filter/>
                <div tabindex="0" role="group" aria-label="Inspector tables">{tree.clone()} {trace}</div>
            </Show>
        </section>
    }
}

fn shown(entry: Option<&Entry>) -> String {
    entry.map_or("(default)", Entry::shown).chars().take(200).collect()
}

fn trace(change: &Change, origin: Origin) -> [String; 4] {
    let source = match origin {
        Origin::Code(place) => format!("{}:{}", place.file(), place.line()),
        Origin::Typing => "typing".into(),
        Origin::Restore => "restore".into(),
        _ => "sync".into(),
    };
    [change.path.to_string(), shown(change.old.as_ref()), shown(change.new.as_ref()), source]
}

/// Each live scope, and each value, which may be waiting for its control.
fn outline(node: &Node) -> Vec<[String; 4]> {
    node.runtime.track_tree();
    let store = node.runtime.store.get();
    let values = store.within(&Path::root()).map(|(path, _)| (path.clone(), ""));
    let scopes = node
        .runtime
        .tree
        .get()
        .outline()
        .into_iter()
        .map(|(path, control)| (path, control.unwrap_or("scope")));
    let line = |(path, control): (Path, &str)| {
        let bytes: usize = store
            .within(&path)
            .filter(|(_, it)| it.keep != formwork_core::state::Keep::Secret)
            .map(|(_, it)| it.json.len())
            .sum();
        let name = control.split('<').next().and_then(|name| name.rsplit("::").next()).unwrap_or(control);
        [
            path.to_string(),
            name.into(),
            store.get(&path).map(|entry| shown(Some(entry))).unwrap_or_default(),
            bytes.to_string(),
        ]
    };
    values.chain(scopes).collect::<BTreeMap<_, _>>().into_iter().map(line).collect()
}

fn table(caption: &'static str, titles: [&'static str; 4], lines: Vec<[String; 4]>) -> impl IntoView {
    view! {
        <table>
            <caption>{caption}</caption>
            <thead><tr>{titles.map(|title| view! { <th>{title}</th> })}</tr></thead>
            <tbody>{lines.into_iter().map(|cells| view! { <tr>{cells.map(|cell| view! { <td>{cell}</td> })}</tr> }).collect_view()}</tbody>
        </table>
    }
}
