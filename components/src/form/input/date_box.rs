//! Days.

use crate::{
    culture::Culture,
    form::{
        Calendar,
        field::{InputField, TextEntry},
    },
    markup::Icon,
};
use formwork_core::{
    form::value::{self, Wanted},
    text::{Date, DateOrder},
};
use leptos::prelude::*;
use serde_json::Value;

crate::input! {
    /// An input for a date, typed as the culture writes it or picked from the browser's calendar.
    ///
    /// `2026-12-31` is read in every culture. It is a text element, since `type="date"` drops a
    /// date that is half typed, and ignores the app's culture.
    DateBox of Option<Date>, edits [Date] {}
    |input| { date_box(*input) }
}

fn date_box(field: InputField) -> impl IntoView {
    let culture = field.culture();
    let calendar = Calendar::new(culture);
    let entry = TextEntry::parsing(
        field,
        Wanted::Date,
        move |text| Some(culture.notation().read_date(text)?.to_string().into()),
        move |value: &Value| Some(culture.notation().date(value::date(value)?)),
    );
    let open = move || calendar.open(value::date(&untrack(|| field.json())));
    let on_pick = move |date: Option<Date>| field.choose_json(date.map(|date| date.to_string()).into());
    let focus_text = move || _ = field.focus();
    field.frame(move |given| {
        view! {
            {field.label_view()}
            <div class="fw-control">
                <input type="text" placeholder=move || date_pattern(culture) value=entry.rendered() {..entry.attributes()} {..given}/>
                {calendar_button(field, open)}
                {calendar.view(on_pick, focus_text)}
            </div>
        }
        .into_any()
    })
}

pub(super) fn date_pattern(culture: Culture) -> String {
    let [day, month, year] = [culture.text("dd"), culture.text("mm"), culture.text("yyyy")];
    let parts = match culture.notation().order {
        DateOrder::DayFirst => [day, month, year],
        DateOrder::MonthFirst => [month, day, year],
        DateOrder::YearFirst => [year, month, day],
    };
    parts.join(&culture.notation().date_separator.to_string())
}

pub(super) fn calendar_button(field: InputField, open: impl Fn() + 'static) -> impl IntoView {
    view! {
        <button
            type="button"
            class="fw-button fw-icon-button"
            aria-label=move || field.culture().text("Open the calendar")
            disabled=move || !field.is_editable()
            on:click=move |_| open()
        >
            {Icon::CALENDAR.view()}
        </button>
    }
}
