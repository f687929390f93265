//! What the sections around a place mean for it.
//!
//! It goes through context, since a page's content in a master's region has no DOM ancestor in the page.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    pub is_disabled: Signal<bool>,
    pub is_hidden: Signal<bool>,
}

impl Surroundings {
    /// Adds a section to those around the current owner.
    pub fn provide(is_disabled: Signal<bool>, is_hidden: Signal<bool>) {
        let own = Self { is_disabled, is_hidden };
        provide_context(use_context::<Self>().map_or(own, |outer| Self {
            is_disabled: Signal::derive(move || outer.is_disabled.get() || is_disabled.get()),
            is_hidden: Signal::derive(move || outer.is_hidden.get() || is_hidden.get()),
        }));
    }

    /// Gives a view that is shown elsewhere the state of the sections around the current owner.
    pub fn carry(view: AnyView) -> AnyView {
        let Some(Self { is_disabled, is_hidden }) = use_context() else { return view };
        let display = move || if is_hidden.get() { "none" } else { "contents" };
        view! { <fieldset role="none" disabled=is_disabled style:display=display>{view}</fieldset> }
            .into_any()
    }
}
