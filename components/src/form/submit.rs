//! A form's buttons, and which of them Enter presses.

use super::{Editor, FormAction, use_form};
use crate::{
    browser::{is_composing, target_of},
    context::Listeners,
    markup::{Reporter, live::aria_flag},
};
use formwork_core::path::{Locator, Path};
use leptos::{html, prelude::*};
use std::sync::Arc;
use web_sys::{Element, KeyboardEvent, MouseEvent};

/// The input in which a key is a plain Enter that nothing has taken. One that ends a composition is not.
pub(crate) fn enter_in_input(event: &KeyboardEvent) -> Option<Element> {
    let is_plain = event.key() == "Enter" && !is_composing(event) && !event.default_prevented();
    let inputs = "input:not([type=button], [type=submit], [type=reset], [type=file], [type=color]), select";
    target_of(event).filter(|target| is_plain && target.matches(inputs) == Ok(true))
}

/// The second click of a double click would meet a form that has been cleared, or the next step.
pub(crate) fn is_first_click(event: &MouseEvent) -> bool {
    event.detail() <= 1
}

type Holds = Arc<dyn Fn(&Path) -> bool + Send + Sync>;

/// The buttons that have a group. The browser itself finds the form's default button.
#[derive(Clone, Copy)]
pub(super) struct GroupButtons(StoredValue<Listeners<(Holds, NodeRef<html::Button>)>>);

impl GroupButtons {
    pub fn provide() -> Self {
        let buttons = Self(StoredValue::default());
        provide_context(buttons);
        buttons
    }

    pub fn press_for(self, input: &Element, event: &KeyboardEvent) {
        let field = input.closest("[data-fw-field]").ok().flatten();
        let Some(written) = field.and_then(|field| field.get_attribute("data-fw-field")) else { return };
        let path = Locator::from(written).resolve(&Path::root());
        let buttons = self.0.try_with_value(Listeners::all).unwrap_or_default();
        let Some((_, button)) = buttons.into_iter().find(|(holds, _)| holds(&path)) else { return };
        event.prevent_default();
        if let Some(button) = button.get_untracked() {
            button.click();
        }
    }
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
            class="fw-button"
            class:fw-primary=is_default
            form=Editor::current().element_id.clone()
            aria-disabled=move || aria_flag(form.is_sending())
            node_ref=button
            on:click=on_click
        >
            {children()}
        </button>
    }
    .into_any()
}
