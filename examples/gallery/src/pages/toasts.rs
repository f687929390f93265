//! Any control can raise a toast or ask a question, with no provider. A toast outlasts its page.

use formwork::prelude::*;
use leptos::{prelude::*, task::spawn_local};

pub fn view() -> impl IntoView {
    let toasts = use_toasts();
    let messages = use_state("messages", || 3_u32);
    let archive = move |_| {
        // Pinned, the state can still be set when this page has gone.
        let Some(messages) = messages.pinned() else { return };
        messages.set(messages.get().saturating_sub(1));
        toasts.show(
            Toast::new("The message is archived.").action("Undo", move || messages.set(messages.get() + 1)),
        );
    };
    let delete_all = move |_| {
        spawn_local(async move {
            if confirm("Delete all messages?").ok("Delete").dangerous().await {
                messages.set(0);
            }
        });
    };
    view! {
        <p>"Messages: " {move || messages.get()}</p>
        <button class="fw-button" disabled=move || messages.get() == 0 on:click=archive>"Archive one"</button>
        <button class="fw-button" on:click=delete_all>"Delete all"</button>
        <button class="fw-button" on:click=move |_| toasts.show(Toast::error("The mail server does not answer."))>"Fetch more"</button>
    }
}
