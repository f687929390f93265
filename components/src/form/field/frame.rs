//! The label, hint and error around a native element, and the attributes that tie them to it.

use super::{InputField, read};
use crate::{
    browser::{after_press, target_of},
    markup::live,
};
use leptos::{
    attr::any_attribute::{AnyAttribute, IntoAnyAttribute},
    attribute_interceptor::AttributeInterceptor,
    prelude::*,
};
use wasm_bindgen::JsCast;
use web_sys::{FocusEvent, HtmlElement};

impl InputField {
    /// The id and the ARIA attributes for the element that is the input, or for the `fieldset` of a group.
    pub fn attributes(self) -> AnyAttribute {
        let id = self.element_id();
        let attributes = view! {
            <{..}
                id=id.clone()
                form=self.fixed(|fixed| fixed.form_id.clone())
                disabled=live::flag(move || self.is_disabled())
                aria-describedby=format!("{id}-hint {id}-error")
                aria-invalid=live::attribute(move || read(self.problem).map(|_| "true"))
            />
        };
        attributes.into_any_attr()
    }

    /// The value for `aria-required`. Use that and not `required`, with which the browser would call an untouched field invalid.
    pub fn aria_required(self) -> Option<&'static str> {
        live::aria_flag(self.is_required())
    }

    /// For the click on a checkbox or a radio button. Those have no `readonly`, and a disabled one takes no focus.
    pub fn refuse_if_read_only(self, event: &web_sys::MouseEvent) {
        if untrack(|| self.is_read_only()) {
            event.prevent_default();
        }
    }

    fn label_class(self) -> &'static str {
        if self.fixed(|fixed| fixed.settings.hide_label) { "fw-unseen" } else { "fw-label" }
    }

    /// Its `label`.
    pub fn label_view(self) -> AnyView {
        view! { <label for=self.element_id() class=self.label_class()>{live::text(move || Some(self.label()))}</label> }
            .into_any()
    }

    /// Its label as a `legend`, for a group.
    pub fn legend_view(self) -> AnyView {
        view! { <legend class=self.label_class()>{live::text(move || Some(self.label()))}</legend> }
            .into_any()
    }

    /// Puts the hint and the error around a view, and shows the error once the focus has left that.
    ///
    /// `control` gets the attributes that the app put on the component. It may run several times.
    pub fn frame(self, control: impl Fn(AnyAttribute) -> AnyView + Send + Sync + 'static) -> impl IntoView {
        self.frame_boxed(Box::new(control))
    }

    fn frame_boxed(self, control: Box<dyn Fn(AnyAttribute) -> AnyView + Send + Sync>) -> impl IntoView {
        view! { <AttributeInterceptor let:given>{self.around(control(given))}</AttributeInterceptor> }
    }

    fn around(self, control: AnyView) -> AnyView {
        let id = self.element_id();
        let hint = self.fixed(|fixed| fixed.settings.hint.clone());
        let class = self.fixed(|fixed| fixed.settings.class.clone());
        let class =
            move || Some(["fw-field ", &class.as_ref().map(TextProp::get).unwrap_or_default()].concat());
        view! {
            <div
                data-fw-field=live::attribute(move || Some(self.name()))
                data-required=live::flag(move || self.is_required() && !self.is_read_only())
                hidden=live::flag(move || read(self.standing).is_idle)
                node_ref=self.root
                on:focusout=move |event| self.left(&event)
            >
                {control}
                <div id=format!("{id}-hint") class="fw-hint">{live::text(move || Some(hint.as_ref()?.get().into()))}</div>
                <div id=format!("{id}-error") class="fw-error" aria-live="polite">{live::text(move || self.error())}</div>
            </div>
        }
        .attr("class", live::attribute(class))
        .into_any()
    }

    fn left(self, event: &FocusEvent) {
        let next = event.related_target().and_then(|next| next.dyn_into::<web_sys::Node>().ok());
        let stays_inside =
            self.root.try_get_untracked().flatten().is_some_and(|root| root.contains(next.as_ref()));
        // A switch to another window leaves the focus where it is.
        if stays_inside || document().active_element() == target_of(event) {
            return;
        }
        let Some((viewer, path)) = self.place.viewer_untracked() else { return };
        viewer.runtime.typing.get().take_if(|typing| *typing == viewer.stored(&path));
        // A field that loses the focus by being hidden or removed was not left by the user.
        if target_of(event).is_some_and(|input| input.get_client_rects().length() > 0) {
            after_press(move || viewer.visit(path));
        }
    }

    /// Gives it the focus. Says whether it took it, which a hidden or disabled input cannot.
    pub fn focus(self) -> bool {
        let input = self.root.try_get_untracked().flatten().and_then(|root| {
            ["[type=radio]:checked", "input, select, textarea", "button, [tabindex='0']"]
                .iter()
                .find_map(|inputs| root.query_selector(inputs).ok()?)
        });
        let Some(input) = input else { return false };
        _ = input.unchecked_ref::<HtmlElement>().focus();
        Some(input) == document().active_element()
    }
}
