//! Session keys are typed, and last for the page load, the tab or the browser. The culture is one,
//! and switches messages, formats and direction with no reload.

use formwork::prelude::*;
use leptos::prelude::*;

const SEATS: SessionKey<u32> = SessionKey::new("seats", Lasting::Tab, || 1);

#[component]
fn Ticket() -> impl IntoView {
    let culture = use_culture();
    let session = use_session();
    let line = move || {
        let price = f64::from(session.get(&SEATS)) * 1234.5;
        let day = 1_773_835_200_000.0;
        culture
            .fill("Total {price} on {day}", &[("price", &culture.number(price)), ("day", &culture.date(day))])
    };
    view! {
        {["en", "de", "ar"].map(|tag| view! { <button on:click=move |_| _ = culture.set(tag)>{tag}</button> })}
        <p>{line}</p>
        <button on:click=move |_| _ = session.set(&SEATS, session.get(&SEATS) + 1)>
            {move || culture.text("Add a seat")}
        </button>
    }
}

pub fn view() -> impl IntoView {
    let messages = Messages::new()
        .with(
            "de",
            [("Total {price} on {day}", "Summe {price} am {day}"), ("Add a seat", "Platz hinzufügen")],
        )
        .with("ar", [("Total {price} on {day}", "المجموع {price} في {day}"), ("Add a seat", "أضف مقعدًا")]);
    view! { <Culture messages default="en"><Ticket/></Culture> }
}
