//! A date is typed in the culture's order, or picked from the browser's calendar. Half a date is kept too.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    view! {
        <DateBox id="arrival" label="Arrival" rules=[required()]/>
        <DateBox id="departure" label="Departure" rules=[more_than("arrival")]/>
    }
}
