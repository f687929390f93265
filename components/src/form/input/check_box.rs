//! One tick.

use crate::{form::field::InputField, markup::live::aria_flag};
use leptos::prelude::*;

crate::input! {
    /// A checkbox. With the rule `required`, it must be ticked.
    CheckBox of bool, edits [Tick] {}
    |input| { check_box(*input) }
}

fn check_box(field: InputField) -> impl IntoView {
    let is_ticked = move || field.json() == true;
    field.frame(move |given| {
        view! {
            <div class="fw-tick">
                <input
                    type="checkbox"
                    name=move || field.name()
                    checked=untrack(is_ticked)
                    prop:checked=is_ticked
                    aria-required=move || field.aria_required()
                    aria-readonly=move || aria_flag(field.is_read_only())
                    on:click=move |event| field.refuse_if_read_only(&event)
                    on:change=move |event| field.choose_json(event_target_checked(&event).into())
                    {..field.attributes()}
                    {..given}
                />
                {field.label_view()}
            </div>
        }
        .into_any()
    })
}
