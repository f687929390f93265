//! Says how a form stands.

use super::use_form;
use crate::culture::use_culture;
use leptos::prelude::*;

/// Says that the nearest form is being sent, has a restored draft or has changes, or what its action said.
#[component]
pub fn FormStatus() -> impl IntoView {
    let form = use_form()?;
    let culture = use_culture();
    let status = Memo::new(move |_| {
        let message =
            form.place.viewer().and_then(|(viewer, _)| viewer.findings(|findings| findings.message.clone()));
        match message {
            _ if form.is_sending() => culture.text("Sending…"),
            Some(message) => culture.text(&message),
            None if form.is_restored() => culture.text("Your draft was restored."),
            None if form.has_changes() => culture.text("Unsaved changes"),
            None => String::new(),
        }
    });
    // What the action said is out of date at the next change.
    crate::state::Node::current().runtime.listen(move |changes, _| {
        if let Some((viewer, root)) = form.place.viewer_untracked()
            && untrack(|| viewer.findings(|findings| findings.message.is_some()))
            && changes.iter().any(|change| change.is_input() && change.path.is_within(&viewer.stored(&root)))
        {
            viewer.update_findings(|findings| findings.message = None);
        }
    });
    Some(view! { <span class="fw-form-status" role="status">{status}</span> })
}
