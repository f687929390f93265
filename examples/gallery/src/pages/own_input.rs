//! An input of your own has all that ours have: a draft, rules, a label and lookup. A template then uses it for a model's field.

use formwork::prelude::*;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

formwork::input! {
    /// From one to five stars.
    Rating of Option<u8>, edits [Number] {}
    |input| {
        let star = move |count: u8| view! {
            <label class="star" data-lit=move || { input.get() >= Some(count) }>
                <input
                    type="radio"
                    name=input.element_id()
                    value=count
                    aria-label=format!("{count} of 5")
                    prop:checked=move || input.get() == Some(count)
                    on:click=move |event| input.refuse_if_read_only(&event)
                    on:change=move |_| input.choose(Some(count))
                />
            </label>
        };
        input.frame(move |given| {
            let stars = (1..=5).map(star).collect_view();
            view! { <fieldset {..input.attributes()} {..given}>{input.legend_view()} {stars}</fieldset> }.into_any()
        })
    }
}

#[derive(Clone, Default, Serialize, Deserialize, Model)]
struct Review {
    #[model(required)]
    stars: Option<u8>,
    #[model(lines = 3)]
    remarks: String,
}

pub fn view() -> impl IntoView {
    let review = RwSignal::new(Review::default());
    let action = FormAction::new(move |new: Review| async move {
        review.set(new);
        Ok(())
    });
    let templates = Templates::new().editor(Review::STARS, |field| view! { <Rating field/> });
    view! {
        <FieldTemplates templates>
            <Form id="review" value=review schema=Review::schema() action>
                <Fields/>
                <Submit>"Save"</Submit>
            </Form>
            <p>"Saved:"</p>
            <FieldValues<Review> value=review/>
        </FieldTemplates>
    }
}
