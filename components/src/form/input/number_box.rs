//! Exact numbers.

use crate::form::field::{Field, TextEntry};
use formwork_core::{
    form::{
        rule,
        value::{self, Wanted},
    },
    text::Decimal,
};
use leptos::prelude::*;
use serde_json::Value;

input! {
    /// An input for a number, written as the culture writes it. It never passes through a float.
    ///
    /// The text stays as it is typed. It is a text element, since `type="number"` drops what it
    /// cannot read, and ignores the app's culture.
    ///
    /// ```
    /// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
    /// # fn page() -> impl IntoView {
    /// view! { <NumberBox id="price" label="Price" places=2 rules=[range(0..)]/> }
    /// # }
    /// ```
    NumberBox of Option<Decimal> {
        /// The digits of fraction that are shown, and the most that are allowed.
        #[prop(optional)]
        places: Option<u32>,
        /// Leaves out group separators, as a year needs.
        #[prop(optional)]
        ungrouped: bool,
    }
    |settings, start| {
        let mut settings = settings;
        settings.rules.extend(places.map(rule::places));
        number_box(start(settings), places.unwrap_or(0), !ungrouped)
    }
}

fn number_box(field: Field, places: u32, is_grouped: bool) -> impl IntoView {
    let notation = move || field.culture.notation();
    let entry = TextEntry::parsing(
        field,
        Wanted::Number,
        move |text| notation().read_number(text).map(value::of_number),
        move |value: &Value| Some(notation().number(value::number(value)?, places, is_grouped)),
    );
    field.frame(move |given| {
        let input = view! { <input type="text" inputmode="decimal" data-fw-number value=entry.rendered() {..entry.attributes()} {..given}/> };
        view! { {field.label_view()} <div class="fw-control">{input}</div> }.into_any()
    })
}
