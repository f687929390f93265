//! A tick. Space changes it.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    view! {
        <CheckBox id="news" label="Send me news" default=true hint="About once a month."/>
        <CheckBox id="terms" label="I accept the terms" rules=[required()]/>
    }
}
