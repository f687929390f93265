//! Numbers are read as the culture writes them, and are exact: 0.10 and 0.20 make 0.30.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

#[component]
fn Prices() -> impl IntoView {
    let culture = use_culture();
    let net = use_field::<Decimal>("net");
    let tax = use_field::<Decimal>("tax");
    let total = move || Some(culture.decimal(net.get()?.checked_add(tax.get()?)?, 2));
    view! {
        <NumberBox id="net" label="Net" places=2 default=Decimal::new(12345, 1) rules=[range(0..)]/>
        <NumberBox id="tax" label="Tax" places=2 default=Decimal::new(20, 2)/>
        <p>"Total: " <output>{total}</output></p>
        <button on:click=move |_| _ = culture.set("de")>"1.234,5"</button>
        <button on:click=move |_| _ = culture.set("en")>"1,234.5"</button>
    }
}

pub fn view() -> impl IntoView {
    view! { <Culture><Prices/></Culture> }
}
