//! Days.

use crate::{
    form::{
        Calendar,
        field::{Field, TextEntry},
    },
    icon::Icon,
};
use formwork_core::{
    form::value::{self, Wanted},
    text::{Date, DateOrder},
};
use leptos::prelude::*;
use serde_json::Value;

input! {
    /// An input for a date, typed as the culture writes it or picked from the browser's calendar.
    ///
    /// `2026-12-31` is read in every culture. It is a text element, since `type="date"` drops a
    /// date that is half typed, and ignores the app's culture.
    DateBox of Option<Date> {}
    |settings, start| { date_box(start(settings)) }
}

fn date_box(field: Field) -> impl IntoView {
    let culture = field.culture;
    let calendar = Calendar::new(culture);
    let entry = TextEntry::parsing(
        field,
        Wanted::Date,
        move |text| Some(culture.notation().read_date(text)?.to_string().into()),
        move |value: &Value| Some(culture.notation().date(value::date(value)?)),
    );
    let placeholder = move || {
        let [day, month, year] = ["dd", "mm", "yyyy"].map(|part| culture.text(part));
        let parts = match culture.notation().order {
            DateOrder::DayFirst => [day, month, year],
            DateOrder::MonthFirst => [month, day, year],
            DateOrder::YearFirst => [year, month, day],
        };
        parts.join(&culture.notation().date_separator.to_string())
    };
    let open = move |_| calendar.open(value::date(&untrack(|| field.value())));
    let on_pick = move |date: Option<Date>| field.choose(date.map(|date| date.to_string()).into());
    let focus_text = move || _ = field.focus();
    field.frame(move |given| {
        view! {
            {field.label_view()}
            <div class="fw-control">
                <input type="text" placeholder=placeholder value=entry.rendered() {..entry.attributes()} {..given}/>
                <button
                    type="button"
                    class="fw-button fw-icon-button"
                    aria-label=move || culture.text("Open the calendar")
                    disabled=move || field.is_disabled() || field.is_read_only()
                    on:click=open
                >
                    {Icon::CALENDAR.view()}
                </button>
                {calendar.view(on_pick, focus_text)}
            </div>
        }
        .into_any()
    })
}
