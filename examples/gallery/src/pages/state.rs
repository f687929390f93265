//! State is kept by path, so it outlives its control and the page load. Type, hide the field,
//! reload, or duplicate the tab. Close the tab, and the next one is offered its draft.

use formwork::prelude::*;
use leptos::prelude::*;

#[component]
fn Field(label: &'static str) -> impl IntoView {
    view! { <label>{label} <input bind:value=use_state(label, String::new)/></label> }
}

pub fn view() -> impl IntoView {
    let is_shown = use_state("shown", || true).control();
    let password = use_state("password", String::new).secret();
    view! {
        <p><label><input type="checkbox" bind:checked=is_shown/> "Show the note"</label></p>
        <Show when=move || is_shown.get()><p><Field label="Note"/></p></Show>
        <ViewState enabled=false><p><Field label="Not stored"/></p></ViewState>
        <p><label>"Password" <input type="password" bind:value=password/></label></p>
    }
}
