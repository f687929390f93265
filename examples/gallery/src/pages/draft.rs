//! A draft layer shows the state around it, and holds changes apart until they are committed.

use formwork::prelude::*;
use leptos::prelude::*;

#[component]
fn Address() -> impl IntoView {
    view! {
        <label>"Street" <input bind:value=use_state("street", || "Mill Lane".to_owned())/></label>
        <label>"Town" <input bind:value=use_state("town", || "Leeds".to_owned())/></label>
    }
}

pub fn view() -> impl IntoView {
    view! {
        <h2>"The original"</h2>
        <Address/>
        <h2>"A draft of it"</h2>
        <Draft id="edit" let:draft>
            <Address/>
            <p>
                <button disabled=move || !draft.has_changes() on:click=move |_| draft.commit()>"OK"</button>
                <button disabled=move || !draft.has_changes() on:click=move |_| draft.discard()>"Cancel"</button>
                <button disabled=move || !draft.can_undo() on:click=move |_| draft.undo()>"Undo"</button>
                <button disabled=move || !draft.can_redo() on:click=move |_| draft.redo()>"Redo"</button>
            </p>
        </Draft>
    }
}
