//! Any of a few options, with a rule on how many.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let options = ["Olives", "Capers", "Onions", "Peppers"];
    view! { <CheckList id="toppings" label="Toppings" hint="Up to two." options rules=[length(..=2)]/> }
}
