//! Text of one line or many, alone or bound to a signal. All but the password comes back after a reload.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let name = RwSignal::new(String::new());
    view! {
        <TextBox id="name" label="Name" bind=name hint=move || format!("The signal holds “{}”.", name.get()) attr:autocomplete="name"/>
        <TextBox id="email" label="Email" rules=[required(), email()] attr:autocomplete="email"/>
        <TextBox id="note" label="Note" lines=3 rules=[length(..=200)]/>
        <TextBox id="password" label="Password" password=true attr:autocomplete="new-password"/>
    }
}
