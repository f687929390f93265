//! One tick.

use crate::form::field::Field;
use leptos::prelude::*;

input! {
    /// A checkbox. With the rule `required`, it must be ticked.
    CheckBox of bool {}
    |settings, start| { check_box(start(settings)) }
}

fn check_box(field: Field) -> impl IntoView {
    let is_ticked = move || field.value() == true;
    field.frame(move |given| {
        view! {
            <div class="fw-tick">
                <input
                    type="checkbox"
                    name=move || field.name()
                    checked=untrack(is_ticked)
                    prop:checked=is_ticked
                    aria-required=move || field.aria_required()
                    aria-readonly=move || field.is_read_only().then_some("true")
                    on:click=move |event| field.refuse_if_read_only(&event)
                    on:change=move |event| field.choose(event_target_checked(&event).into())
                    {..field.attributes()}
                    {..given}
                />
                {field.label_view()}
            </div>
        }
        .into_any()
    })
}
