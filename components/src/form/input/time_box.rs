//! A time of day, alone or with its date.

use super::date_box::{calendar_button, date_pattern};
use crate::{
    browser::is_live,
    culture::Culture,
    form::{
        Calendar,
        field::{InputField, TextEntry},
    },
};
use formwork_core::{
    form::value::Wanted,
    model::ValueKind,
    text::{Clock, Date, DateTime, Time},
};
use leptos::prelude::*;
use serde_json::Value;

crate::input! {
    /// An input for a time of day, shown on the culture's clock.
    ///
    /// It reads `14:30`, `14.30`, `14h30`, `1430`, `2:30 pm` and `2pm` in every culture, and keeps half a time as it is typed.
    TimeBox of Option<Time>, edits [Time] {}
    |input| {
        let culture = input.culture();
        let write = move |time: &Time| time.written(culture.clock());
        let entry = TextEntry::reading(input, "Enter a time, like 14:30.", Time::read, write);
        input.frame(move |given| {
            let text = view! {
                <input type="text" placeholder=move || time_pattern(culture) value=entry.rendered() {..entry.attributes()} {..given}/>
            };
            view! { {input.label_view()} <div class="fw-control">{text}</div> }.into_any()
        })
    }
}

crate::input! {
    /// An input for a date with a time of day. The calendar picks the date, and leaves the time as it is typed.
    ///
    /// The value has no time zone. For a model's `chrono::DateTime<Utc>`, it shows the user's local time and stores UTC.
    DateTimeBox of Option<DateTime>, edits [DateTime] {}
    |input| {
        let is_instant = input.member().is_some_and(|member| matches!(member.info().kind, ValueKind::Instant));
        date_time_box(*input, if is_instant { Zone::Utc } else { Zone::None })
    }
}

/// How a date with a time is stored.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zone {
    /// As it is typed.
    None,
    Utc,
}

impl Zone {
    /// As the user's clock shows it. A server does not know their zone.
    pub(crate) fn local(self, stored: &Value) -> Option<DateTime> {
        let text = stored.as_str()?;
        match self {
            Self::None => text.parse().ok(),
            Self::Utc if is_live() => local_of(&js_sys::Date::new(&text.into())),
            Self::Utc => None,
        }
    }

    /// A time that the clocks skip in spring has no instant.
    fn stored(self, local: DateTime) -> Option<Value> {
        if self == Self::None {
            return Some(local.to_string().into());
        }
        let instant = js_sys::Date::new(&local.to_string().into());
        if local_of(&instant) != Some(local) {
            return None;
        }
        Some(String::from(instant.to_iso_string()).replace(".000Z", "Z").into())
    }
}

fn local_of(instant: &js_sys::Date) -> Option<DateTime> {
    let date =
        Date::new(instant.get_full_year() as u16, instant.get_month() as u8 + 1, instant.get_date() as u8)?;
    let time =
        Time::new(instant.get_hours() as u8, instant.get_minutes() as u8, instant.get_seconds() as u8)?;
    Some(DateTime { date, time })
}

pub(crate) fn written_date_time(DateTime { date, time }: DateTime, culture: Culture) -> String {
    format!("{} {}", culture.notation().date(date), time.written(culture.clock()))
}

fn time_pattern(culture: Culture) -> String {
    match culture.clock() {
        Clock::TwelveHours => culture.text("h:mm AM"),
        Clock::TwentyFourHours => culture.text("hh:mm"),
    }
}

/// What seems to be the time in a text that cannot be read as a whole.
fn time_part(typed: &str) -> &str {
    if Time::read(typed).is_some() {
        return typed;
    }
    match typed.find(':') {
        Some(colon) => &typed[typed[..colon].rfind(' ').map_or(0, |space| space + 1)..],
        None => typed.split_once(' ').map_or("", |(_, rest)| rest),
    }
}

fn date_time_box(field: InputField, zone: Zone) -> impl IntoView {
    let culture = field.culture();
    let calendar = Calendar::new(culture);
    let entry = TextEntry::parsing(
        field,
        Wanted::Other("Enter a date and a time, like 2026-12-31 14:30."),
        move |text| zone.stored(DateTime::read(text, &culture.notation())?),
        move |stored| Some(written_date_time(zone.local(stored)?, culture)),
    );
    let local = move || zone.local(&untrack(|| field.json()));
    let on_pick = move |date: Option<Date>| {
        let typed = untrack(|| entry.text());
        let written = |local: DateTime| local.time.written(untrack(|| culture.clock()));
        let time = local().map_or_else(|| time_part(&typed).into(), written);
        let date = date.map(|date| untrack(|| culture.notation()).date(date));
        entry.enter(&date.map(|date| format!("{date} {time}")).unwrap_or_default());
    };
    field.frame(move |given| {
        let placeholder = move || format!("{} {}", date_pattern(culture), time_pattern(culture));
        view! {
            {field.label_view()}
            <div class="fw-control">
                <input type="text" placeholder=placeholder value=entry.rendered() {..entry.attributes()} {..given}/>
                {calendar_button(field, move || calendar.open(local().map(|local| local.date)))}
                {calendar.view(on_pick, move || _ = field.focus())}
            </div>
        }
        .into_any()
    })
}
