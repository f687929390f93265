//! One of some options, which may depend on another field.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let country = use_field::<String>("country");
    let towns = move || match country.get().as_deref() {
        Some("at") => vec!["Graz", "Linz", "Vienna"],
        Some("ch") => vec!["Basel", "Bern", "Zürich"],
        _ => Vec::new(),
    };
    view! {
        <Select id="country" label="Country" empty="Choose…" options=[("at", "Austria"), ("ch", "Switzerland")]/>
        <Select id="town" label="Town" empty="Choose…" options=towns/>
    }
}
