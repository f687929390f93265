//! What Desk's dialogs have in common.

use formwork::{prelude::*, use_dialog};
use leptos::prelude::*;
use serde::de::DeserializeOwned;

/// The action of a form that acts at once. It then closes the dialog, and drops the dialog's own draft.
pub fn closing<T, Work, Failure>(work: impl Fn(T) -> Work + Send + Sync + 'static) -> FormAction
where
    T: DeserializeOwned + 'static,
    Work: Future<Output = Result<(), Failure>> + 'static,
    Error: From<Failure>,
{
    let dialog = use_dialog();
    FormAction::new(move |value: T| {
        let work = work(value);
        async move {
            work.await?;
            if let Some(dialog) = dialog {
                dialog.cancel();
            }
            Ok(())
        }
    })
}

/// The buttons of such a form.
#[component]
pub fn Buttons(ok: &'static str) -> impl IntoView {
    view! { <div class="fw-actions"><Submit>{ok}</Submit> {way_out("Cancel")}</div> }
}

#[component]
pub fn CloseButton() -> impl IntoView {
    way_out("Close")
}

fn way_out(text: &'static str) -> impl IntoView {
    let dialog = use_dialog()?;
    Some(view! { <button type="button" class="fw-button" on:click=move |_| dialog.cancel()>{text}</button> })
}
