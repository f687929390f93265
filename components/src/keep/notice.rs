//! Tells the person about their drafts.

use super::{Keeping, left::Offer};
use crate::{
    browser::use_stylesheet,
    culture::{Culture, use_culture},
    state::Node,
};
use leptos::{prelude::*, task::spawn_local};

/// Says when drafts cannot be kept, and offers the input that closed tabs left in this scope.
///
/// Every [`Page`](crate::Page) has one. Otherwise put one inside [`Formwork`](crate::Formwork).
#[component]
pub fn DraftNotice() -> impl IntoView {
    let keeping = use_context::<Keeping>()?;
    use_stylesheet();
    let culture = use_culture();
    let health = keeping.health.clone();
    let trouble = move || match (health.is_failing.get(), health.is_damaged.get()) {
        (true, _) => Some(
            "This browser cannot keep drafts: its storage is full, blocked or damaged. Save your work before you leave.",
        ),
        (_, true) => {
            Some("This browser could not keep your earlier draft: its storage is damaged. New input is kept.")
        }
        _ => None,
    };
    let offers = Offers { list: RwSignal::default(), source: StoredValue::new((keeping, Node::current())) };
    offers.settle(None);
    Some(view! {
        {move || trouble().map(|text| view! { <p class="fw-notice fw-warning" role="alert">{culture.text(text)}</p> })}
        <For each=move || offers.list.get() key=|offer| (offer.draft.clone(), offer.changes) let:offer>
            {offer_view(offer, offers, culture)}
        </For>
    })
}

#[derive(Clone, Copy)]
struct Offers {
    list: RwSignal<Vec<Offer>>,
    source: StoredValue<(Keeping, Node)>,
}

impl Offers {
    /// Accepts or declines an offer, if one is given, and then looks for those that are left.
    fn settle(self, answer: Option<(Offer, bool)>) {
        let Some((keeping, node)) = self.source.try_get_value() else { return };
        spawn_local(async move {
            node.runtime.restored().await;
            // If storage refuses, the offer simply stays.
            match answer {
                Some((offer, true)) => _ = keeping.accept(&offer, &node.runtime).await,
                Some((offer, false)) => _ = keeping.decline(&offer).await,
                None => {}
            }
            if let Some(scope) = node.path()
                && let Ok(offers) = keeping.offers(&scope).await
            {
                self.list.try_set(offers);
            }
        });
    }
}

fn offer_view(offer: Offer, offers: Offers, culture: Culture) -> impl IntoView {
    let Offer { changes, touched, expires, .. } = offer;
    let text = move || {
        culture.fill(
            "A closed tab left unsaved input here on {date} (changes: {count}). It is kept until {expiry}.",
            &[
                ("date", &culture.date_time(touched as f64)),
                ("count", &culture.number(changes as f64)),
                ("expiry", &culture.date(expires as f64)),
            ],
        )
    };
    let answer = |accepted: bool| {
        let offer = offer.clone();
        move |_| offers.settle(Some((offer.clone(), accepted)))
    };
    view! {
        <div class="fw-notice" role="status">
            <span>{text}</span>
            <button type="button" class="fw-button fw-primary" on:click=answer(true)>{move || culture.text("Restore")}</button>
            <button type="button" class="fw-button" on:click=answer(false)>{move || culture.text("Delete draft")}</button>
        </div>
    }
}
