//! A group of inputs.

use super::fold::{fold, in_own_owner};
use formwork_core::path::Id;
use leptos::prelude::*;

/// A `fieldset` that can be hidden or disabled, with its content in a master's regions too.
///
/// A hidden or disabled section is still checked and sent, and a hidden one opens to show a
/// problem. To leave it out, give the schema a [`section`](crate::Schema::section): it then hides itself.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// let schema = Schema::new().section("shipping", !Condition::filled("collects")).require(["shipping/street"]);
/// view! {
///     <Form id="order" schema>
///         <CheckBox id="collects" label="I will collect it"/>
///         <Section id="shipping" title="Shipping"><TextBox id="street" label="Street"/></Section>
///     </Form>
/// }
/// # }
/// ```
#[component]
pub fn Section(
    /// Makes it a scope, so that its inputs edit the members of this member.
    #[prop(optional, into)]
    id: Option<Id>,
    /// The legend.
    #[prop(optional, into)]
    title: Option<TextProp>,
    /// Hides it.
    #[prop(optional, into)]
    hidden: Signal<bool>,
    /// Disables all inside it.
    #[prop(optional, into)]
    disabled: Signal<bool>,
    children: Children,
) -> impl IntoView {
    let is_scope = id.is_some();
    in_own_owner(id, move || {
        let is_hidden = fold(is_scope, hidden, disabled, || ());
        let legend = title.map(|title| view! { <legend>{move || title.get()}</legend> });
        view! { <fieldset class="fw-section" hidden=is_hidden disabled=disabled>{legend} {children()}</fieldset> }.into_any()
    })
}
