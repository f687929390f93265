//! One of many options.

use super::choice::{Choice, Choices, chosen};
use crate::form::field::InputField;
use leptos::prelude::*;

crate::input! {
    /// One of some options, in a native `select`. The value is the chosen option's, or empty.
    Select of String, edits [Choice, Text, Number] {
        /// The options. The default is the variants of the `field`'s enum.
        #[prop(optional, into)]
        options: Option<Choices>,
        /// The text of the empty option. A required select offers that only until something is chosen.
        #[prop(optional, into)]
        empty: TextProp,
    }
    |input| { select(*input, options.unwrap_or_else(|| Choices::of_model(*input)), empty) }
}

fn select(field: InputField, options: Choices, empty: TextProp) -> impl IntoView {
    let options = options.with_chosen(field);
    let value = Memo::new(move |_| chosen(field).pop().unwrap_or_default());
    let option = move |Choice { value: own, label }| {
        let shown = own.clone();
        // Moving or removing an option makes the browser choose again.
        let is_chosen = move || options.with(|_| value.get() == shown);
        view! {
            <option value=own selected=untrack(&is_chosen) prop:selected=is_chosen.clone() disabled=move || field.is_read_only() && !is_chosen()>
                {label}
            </option>
        }
    };
    field.frame(move |given| {
        let empty = empty.clone();
        let is_empty_barred = move || !value.read().is_empty() && (field.is_required() || field.is_read_only());
        view! {
            {field.label_view()}
            <div class="fw-control">
                <select
                    name=move || field.name()
                    aria-required=move || field.aria_required()
                    on:change=move |event| field.choose_json(event_target_value(&event).into())
                    {..field.attributes()}
                    {..given}
                >
                    <option value="" prop:selected=move || value.read().is_empty() disabled=is_empty_barred>{move || empty.get()}</option>
                    <For each=move || options.get() key=Clone::clone children=option/>
                </select>
            </div>
        }
        .into_any()
    })
}
