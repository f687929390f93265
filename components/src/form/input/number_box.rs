//! Exact numbers.

use crate::{
    browser::is_touch_device,
    form::field::{InputField, TextEntry},
    markup::live,
};
use formwork_core::{
    form::{
        rule::{self, Rule},
        value::{self, Wanted},
    },
    text::Decimal,
};
use leptos::prelude::*;
use serde_json::Value;
use web_sys::{Event, EventInit, HtmlInputElement, InputEvent, KeyboardEvent};

crate::input! {
    /// An input for a number, written as the culture writes it. It never passes through a float.
    ///
    /// The text stays as it is typed. It is a text element, since `type="number"` drops what it
    /// cannot read, and ignores the app's culture.
    ///
    /// A phone shows its keypad if a `range` rules out negative numbers. Otherwise it shows its full
    /// keyboard, since the keypad on iOS has no minus sign.
    ///
    /// ```
    /// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
    /// # fn page() -> impl IntoView {
    /// view! { <NumberBox id="price" label="Price" places=2 rules=[range(0..)]/> }
    /// # }
    /// ```
    NumberBox of Option<Decimal>, edits [Number] {
        /// The digits of fraction that are shown, and the most that are allowed.
        #[prop(optional)]
        places: Option<u32>,
        /// Leaves out group separators, as a year needs.
        #[prop(optional)]
        ungrouped: bool,
    }
    adds places.map(rule::places);
    |input| { number_box(*input, places.unwrap_or(0), !ungrouped) }
}

fn number_box(field: InputField, places: u32, is_grouped: bool) -> impl IntoView {
    let notation = move || field.culture().notation();
    let entry = TextEntry::parsing(
        field,
        Wanted::Number,
        move |text| notation().read_number(text).map(value::of_number),
        move |value: &Value| Some(notation().number(value::number(value)?, places, is_grouped)),
    );
    let mode =
        move || Some(if field.rules().iter().any(Rule::forbids_negatives) { "decimal" } else { "text" });
    // A keypad's decimal sign follows the device's region, and may be the culture's group separator.
    let on_key = move |key: KeyboardEvent| {
        // With Num Lock off, the same key is Delete.
        if key.code() == "NumpadDecimal" && is_separator(&key.key()) {
            type_instead(&key, untrack(notation).decimal);
        }
    };
    let on_before_input = move |event: InputEvent| {
        let has_keypad =
            is_touch_device() && event_target::<HtmlInputElement>(&event).input_mode() == "decimal";
        if has_keypad
            && event.input_type() == "insertText"
            && event.data().is_some_and(|it| is_separator(&it))
        {
            type_instead(&event, untrack(notation).decimal);
        }
    };
    field.frame(move |given| {
        let input = view! {
            <input
                type="text"
                inputmode=live::attribute(mode)
                data-fw-number
                on:keydown=on_key
                on:beforeinput=on_before_input
                value=entry.rendered()
                {..entry.attributes()}
                {..given}
            />
        };
        view! { {field.label_view()} <div class="fw-control">{input}</div> }.into_any()
    })
}

fn is_separator(text: &str) -> bool {
    matches!(text, "." | ",")
}

/// Puts a sign at the caret, in place of what the event would type.
fn type_instead(event: &Event, sign: char) {
    let input: HtmlInputElement = event_target(event);
    if input.read_only() || !event.cancelable() {
        return;
    }
    let Ok(Some(start)) = input.selection_start() else { return };
    let Ok(Some(end)) = input.selection_end() else { return };
    event.prevent_default();
    _ = input.set_range_text_with_start_and_end(&sign.to_string(), start, end);
    _ = input.set_selection_range(start + 1, start + 1);
    let options = EventInit::new();
    options.set_bubbles(true);
    if let Ok(typed) = Event::new_with_event_init_dict("input", &options) {
        _ = input.dispatch_event(&typed);
    }
}
