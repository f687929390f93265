//! Suggestions from a million options, whatever the case and accents, and from a slow server.
//! Down opens the list, Enter takes an option, and Escape closes it.

use formwork::{PageOf, prelude::*};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;

const TOWNS: [&str; 8] = ["Zürich", "São Paulo", "Łódź", "Malmö", "Québec", "İzmir", "Gießen", "Leeds"];

fn depot(index: usize) -> String {
    format!("{} {}", TOWNS[index % TOWNS.len()], index + 1)
}

fn ask_a_server(query: String) -> Source<String> {
    Source::paged(50, move |request| {
        let query = query.clone();
        async move {
            TimeoutFuture::new(400).await;
            Ok(PageOf::new(request.range.map(|index| format!("{query} {}", index + 1))).of_total(500))
        }
    })
}

fn street(street: Row<String>) -> impl IntoView {
    view! { <b>{move || street.get()}</b> ", Leeds" }
}

pub fn view() -> impl IntoView {
    view! {
        <AutoComplete
            id="depot"
            label="Depot"
            hint="Try “lodz 999”."
            source=Source::from_fn(|| 1_000_000, |index| index)
            text=|index: &usize| depot(*index)
            key=usize::to_string
        />
        <AutoComplete
            id="street"
            label="Street"
            search=ask_a_server
            text=String::clone
            template=street
        />
    }
}
