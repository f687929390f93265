//! Which of a form's buttons Enter presses.

use crate::{
    browser::{is_composing, target_of},
    context::Listeners,
};
use formwork_core::path::{Locator, Path};
use leptos::{html, prelude::*};
use std::sync::Arc;
use web_sys::{Element, KeyboardEvent};

/// The input in which a key is a plain Enter that nothing has taken. One that ends a composition is not.
pub(crate) fn enter_in_input(event: &KeyboardEvent) -> Option<Element> {
    let is_plain = event.key() == "Enter" && !is_composing(event) && !event.default_prevented();
    let inputs = "input:not([type=button], [type=submit], [type=reset], [type=file], [type=color]), select";
    target_of(event).filter(|target| is_plain && target.matches(inputs) == Ok(true))
}

pub(super) type Holds = Arc<dyn Fn(&Path) -> bool + Send + Sync>;

/// The buttons that have a group. The browser itself finds the form's default button.
#[derive(Clone, Copy)]
pub(super) struct GroupButtons(pub StoredValue<Listeners<(Holds, NodeRef<html::Button>)>>);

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
