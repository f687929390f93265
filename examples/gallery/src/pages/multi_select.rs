//! Several of 100,000 users, and labels that may be any text.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

const NAMES: [&str; 6] = ["Ada", "Émile", "Grace", "Linus", "Søren", "Zoë"];

fn person(number: &usize) -> String {
    format!("{} {}", NAMES[number % NAMES.len()], number + 1)
}

pub fn view() -> impl IntoView {
    let people = Source::from_fn(|| 100_000, |number| number);
    let labels = ["bug", "design", "feature", "question"].map(String::from).to_vec();
    view! {
        <MultiSelect id="reviewers" label="Reviewers" hint="Try “zoe 66”." source=people text=person key=usize::to_string rules=[length(..=3)]/>
        <MultiSelect id="labels" label="Labels" hint="Choose one, or type your own and press Enter." source=labels text=String::clone free=true/>
    }
}
