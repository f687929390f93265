//! Hooks add up and never hide each other. A control that is built late gets its phases then.

use formwork::prelude::*;
use leptos::prelude::*;

fn hooks(log: RwSignal<Vec<String>>, name: &'static str) {
    let note = move |phase| move || _ = log.try_update(|log| log.push(format!("{phase} {name}")));
    on_init(note("init"));
    on_load(note("load"));
    on_ready(note("ready"));
    on_unload(note("unload"));
}

pub fn view() -> impl IntoView {
    let log = RwSignal::default();
    let is_built = RwSignal::new(false);
    hooks(log, "page");
    view! {
        <Scope id="outer">{hooks(log, "outer control")}<Scope id="inner">{hooks(log, "inner control")}</Scope></Scope>
        <Show when=move || is_built.get()><Scope id="late">{hooks(log, "late control")}</Scope></Show>
        <label><input type="checkbox" bind:checked=is_built/> "Build the late control"</label>
        <ol>{move || log.get().into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ol>
    }
}
