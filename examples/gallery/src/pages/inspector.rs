//! The inspector shows the live tree, the size of its state, and who wrote what.

use formwork::Inspector;
use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let name = use_state("name", String::new);
    let visits = use_state("visits", || 0);
    view! {
        <p>
            <label>"Name" <input bind:value=name/></label>
            <button on:click=move |_| visits.update(|visits| *visits += 1)>"Visits: " {move || visits.get()}</button>
        </p>
        <Inspector/>
    }
}
