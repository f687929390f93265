//! A titled box.

use super::fold::{fold, in_own_owner};
use crate::{
    markup::{Icon, live},
    prerender::element_id,
    state::use_state,
};
use formwork_core::path::Id;
use leptos::prelude::*;

/// A box with a header, a body and actions. In a form it behaves as a [`Section`](super::Section) does.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// view! {
///     <Panel title="Delivery" collapsed=true actions=|| view! { <button>"Track"</button> }>
///         <TextBox id="note" label="Note for the driver"/>
///     </Panel>
/// }
/// # }
/// ```
#[component]
pub fn Panel(
    /// Makes it a scope.
    #[prop(optional, into)]
    id: Option<Id>,
    /// The heading.
    #[prop(into)]
    title: TextProp,
    /// The heading's level.
    #[prop(default = 2)]
    level: u8,
    /// Shown beside the heading.
    #[prop(optional, into)]
    header: ViewFn,
    /// Shown below the body.
    #[prop(optional, into)]
    actions: Option<ViewFn>,
    /// Lets the user collapse it, and says whether it starts so. Their choice is control state.
    #[prop(optional)]
    collapsed: Option<bool>,
    /// Hides it.
    #[prop(optional, into)]
    hidden: Signal<bool>,
    /// Disables all in its body and actions.
    #[prop(optional, into)]
    disabled: Signal<bool>,
    /// CSS classes, beside the library's own.
    #[prop(optional, into)]
    class: TextProp,
    children: Children,
) -> impl IntoView {
    let is_scope = id.is_some();
    in_own_owner(id, move || {
        let name = if is_scope {
            "fw:collapsed".into()
        } else {
            format!("fw:collapsed {}", untrack(|| title.get()))
        };
        let is_collapsed = use_state(name, move || collapsed.unwrap_or(false)).control();
        let is_hidden = fold(is_scope, hidden, disabled, move || is_collapsed.set(false));
        let heading = element_id();
        let body = element_id();
        let title = move || title.get();
        let title = match collapsed {
            None => title.into_any(),
            Some(_) => view! {
                <button type="button" aria-controls=body.clone() aria-expanded=move || (!is_collapsed.get()).to_string() on:click=move |_| is_collapsed.update(|it| *it = !*it)>
                    {Icon::CHEVRON.view()} {title}
                </button>
            }
            .into_any(),
        };
        view! {
            <div class=live::classes("fw-panel", class) role="group" aria-labelledby=heading.clone() hidden=is_hidden>
                <div class="fw-panel-header"><div id=heading.clone() role={"heading"} {..leptos::attr::custom::custom_attribute("aria-level", level)}>{title}</div> {header.run()}</div>
                <fieldset id=body role="none" hidden=move || collapsed.is_some() && is_collapsed.get() disabled=disabled>
                    {children()} {actions.map(|actions| view! { <div class="fw-actions">{actions.run()}</div> })}
                </fieldset>
            </div>
        }
        .into_any()
    })
}
