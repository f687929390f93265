//! Groups of radio buttons and of checkboxes.

use super::choice::{Choice, Choices, chosen};
use crate::form::{Editor, field::InputField};
use leptos::prelude::*;

crate::input! {
    /// One of a few options, as radio buttons. The value is the chosen option's, or empty.
    ///
    /// ```
    /// # use {formwork::prelude::*, leptos::prelude::*};
    /// # fn page() -> impl IntoView {
    /// view! { <RadioGroup id="size" label="Size" options=[("s", "Small"), ("l", "Large")] default="s"/> }
    /// # }
    /// ```
    RadioGroup of String, edits [Choice, Text, Number] {
        /// The options. The default is the variants of the `field`'s enum.
        #[prop(optional, into)]
        options: Option<Choices>,
    }
    |input| { group(*input, options.unwrap_or_else(|| Choices::of_model(*input)), true) }
}

crate::input! {
    /// Any of a few options, as checkboxes. The value lists those that are ticked, in the options' order.
    CheckList of Vec<String>, edits [List<Choice>, List<Text>, List<Number>] {
        /// The options. The default is the variants of the `field`'s enum.
        #[prop(optional, into)]
        options: Option<Choices>,
    }
    |input| { group(*input, options.unwrap_or_else(|| Choices::of_model(*input)), false) }
}

fn group(field: InputField, options: Choices, is_radio: bool) -> impl IntoView {
    let options = options.with_chosen(field);
    let form = Editor::current().element_id.clone();
    let changed = move |value: &String, is_ticked: bool| {
        let before = untrack(|| chosen(field));
        let options = options.get_untracked();
        let ticked = options
            .into_iter()
            .map(|it| it.value)
            .filter(|it| if it == value { is_ticked } else { before.contains(it) });
        field.choose_json(if is_radio { value.as_str().into() } else { ticked.collect() });
    };
    let option = move |Choice { value, label }| {
        let own = value.clone();
        let shown = value.clone();
        let is_ticked = move || chosen(field).contains(&shown);
        // The browser groups radio buttons by name, and a dialog's group has the same path as the one beneath.
        view! {
            <label class="fw-tick">
                <input
                    type=if is_radio { "radio" } else { "checkbox" }
                    name=field.element_id()
                    form=form.clone()
                    value=value
                    checked=untrack(&is_ticked)
                    prop:checked=is_ticked
                    on:click=move |event| field.refuse_if_read_only(&event)
                    on:change=move |event| changed(&own, event_target_checked(&event))
                />
                {label}
            </label>
        }
    };
    field.frame(move |given| {
        view! {
            <fieldset
                role=is_radio.then_some("radiogroup")
                aria-required=move || field.aria_required().filter(|_| is_radio)
                {..field.attributes()}
                {..given}
            >
                {field.legend_view()}
                <For each=move || options.get() key=Clone::clone children=option.clone()/>
            </fieldset>
        }
        .into_any()
    })
}
