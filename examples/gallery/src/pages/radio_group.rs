//! One of a few options. The arrow keys move among them.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let options = [("post", "By post"), ("courier", "By courier"), ("collect", "I will collect it")];
    view! { <RadioGroup id="delivery" label="Delivery" options default="post"/> }
}
