//! A time is typed as 14:30, 1430 or 2:30 pm, alone or after a date. Half a time is kept too.

use formwork::{Time, prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let opening = Time::new(8, 0, 0).unwrap_or_default();
    view! {
        <TimeBox id="start" label="Start" hint="From 8 in the morning." rules=[required(), range(opening..)]/>
        <TimeBox id="end" label="End" rules=[more_than("start")]/>
        <DateTimeBox id="reminder" label="Reminder"/>
    }
}
