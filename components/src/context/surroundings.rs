//! What the sections around a place mean for it.
//!
//! It goes through context, since a page's content in a master's region has no DOM ancestor in the page.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    pub is_disabled: Signal<bool>,
    pub is_hidden: Signal<bool>,
    /// Only `provide` names it, so an app with no sections carries none of that code.
    wrap: fn(Self, AnyView) -> AnyView,
}

impl Surroundings {
    /// Adds a section to those around the current owner.
    pub fn provide(is_disabled: Signal<bool>, is_hidden: Signal<bool>) {
        let own = Self { is_disabled, is_hidden, wrap: Self::fieldset };
        provide_context(use_context::<Self>().map_or(own, |outer| Self {
            is_disabled: Signal::derive(move || outer.is_disabled.get() || is_disabled.get()),
            is_hidden: Signal::derive(move || outer.is_hidden.get() || is_hidden.get()),
            ..own
        }));
    }

    /// Gives a view that is shown elsewhere the state of the sections around the current owner.
    pub fn carry(view: AnyView) -> AnyView {
        match use_context::<Self>() {
            Some(around) => (around.wrap)(around, view),
            None => view,
        }
    }

    fn fieldset(self, view: AnyView) -> AnyView {
        let Self { is_disabled, is_hidden, .. } = self;
        let display = move || if is_hidden.get() { "none" } else { "contents" };
        view! { <fieldset role="none" disabled=is_disabled style:display=display>{view}</fieldset> }
            .into_any()
    }
}
