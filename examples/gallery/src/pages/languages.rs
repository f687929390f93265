//! The library's own messages in German, French and Spanish, as a language model wrote them. Send the form to see some.

use formwork::{languages, prelude::*, rule::*};
use leptos::prelude::*;

#[component]
fn Booking() -> impl IntoView {
    let culture = use_culture();
    let language =
        move |(tag, name)| view! { <button lang=tag on:click=move |_| _ = culture.set(tag)>{name}</button> };
    let schema = Schema::new().require(["arrival"]).field("guests", [range(1..=8)]);
    view! {
        {[("en", "English"), ("de", "Deutsch"), ("fr", "Français"), ("es", "Español")].map(language)}
        <Form id="booking" schema>
            <DateTimeBox id="arrival" label=move || culture.text("Arrival")/>
            <NumberBox id="guests" label=move || culture.text("Guests")/>
            <Submit>{move || culture.text("Save")}</Submit>
        </Form>
    }
}

pub fn view() -> impl IntoView {
    let own = Messages::new()
        .with("de", [("Arrival", "Ankunft"), ("Guests", "Gäste")])
        .with("fr", [("Arrival", "Arrivée"), ("Guests", "Invités")])
        .with("es", [("Arrival", "Llegada"), ("Guests", "Huéspedes")]);
    let messages = languages::german().and(languages::french()).and(languages::spanish()).and(own);
    view! { <Culture messages default="en"><Booking/></Culture> }
}
