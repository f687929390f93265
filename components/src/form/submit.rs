//! A form's buttons.

use super::{Editor, FormAction, enter::GroupButtons, use_form};
use crate::markup::{Reporter, live};
use formwork_core::path::Path;
use leptos::prelude::*;
use std::sync::Arc;
use web_sys::MouseEvent;

/// The second click of a double click would meet a form that has been cleared, or the next step.
pub(crate) fn is_first_click(event: &MouseEvent) -> bool {
    event.detail() <= 1
}

#[derive(Debug, thiserror::Error)]
#[error("<Submit> is in no form: put it inside <Form>")]
struct NoForm;

/// A button that checks its form and runs an action. It works from a master's region too.
///
/// Enter in an input presses the button of that input's group, or else the first that has no
/// `group` or `action` of its own.
#[component]
pub fn Submit(
    /// Checks only this [group](crate::Schema::group) or path, and clears only that.
    #[prop(optional, into)]
    group: Option<String>,
    /// Runs in place of the form's action.
    #[prop(optional)]
    action: Option<FormAction>,
    /// CSS classes, beside the library's own.
    #[prop(optional, into)]
    class: TextProp,
    children: Children,
) -> impl IntoView {
    let Some((form, buttons)) = use_form().zip(use_context::<GroupButtons>()) else {
        return Reporter::here().in_place_of_view(NoForm);
    };
    let button = NodeRef::new();
    let is_default = group.is_none() && action.is_none();
    if let Some(group) = group.clone() {
        let holds = move |path: &Path| {
            form.place.viewer_untracked().is_some_and(|(it, _)| it.schema.is_in_group(path, &group))
        };
        buttons.0.with_value(|buttons| buttons.add((Arc::new(holds), button)));
    }
    let on_click = move |event: MouseEvent| {
        event.prevent_default();
        if is_first_click(&event) {
            form.send(group.clone(), action);
        }
    };
    // A disabled button would lose the focus.
    view! {
        <button
            type=if is_default { "submit" } else { "button" }
            class=live::classes(if is_default { "fw-button fw-primary" } else { "fw-button" }, class)
            form=Editor::current().element_id.clone()
            aria-disabled=move || live::aria_flag(form.is_sending())
            node_ref=button
            on:click=on_click
        >
            {children()}
        </button>
    }
    .into_any()
}
