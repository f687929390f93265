//! Tells the user about their drafts.

use super::{Keeping, left::Offer};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::{Culture, use_culture},
    markup::live,
    state::Node,
};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Says when drafts cannot be kept, and offers the input that closed tabs left in this scope.
///
/// Every [`Page`](crate::Page) has one. Otherwise put one inside [`Formwork`](crate::Formwork).
#[component]
pub fn DraftNotice() -> impl IntoView {
    // A server keeps no drafts, and must leave the one mark that an empty notice hydrates from. `()` leaves two.
    let Some(keeping) = use_context::<Keeping>() else { return live::view(|| None) };
    use_stylesheet(Sheet::NOTICE);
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
    let offers = Offers {
        list: RwSignal::default(),
        tried: RwSignal::default(),
        source: StoredValue::new((keeping, Node::current())),
    };
    offers.settle(None);
    let warning = move |text| {
        view! { <p class="fw-notice fw-warning" role="alert">{culture.text(text)}</p> }.into_any()
    };
    let notices = move || {
        let offered = offers.list.get().into_iter().map(|offer| offer_view(offer, offers, culture));
        let notices: Vec<AnyView> = trouble().map(warning).into_iter().chain(offered).collect();
        (!notices.is_empty()).then(|| notices.into_any())
    };
    live::view(notices)
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Restore,
    Replace,
    Delete,
}

#[derive(Clone, Copy)]
struct Offers {
    list: RwSignal<Vec<Offer>>,
    /// The drafts that have been restored. What is left of one clashes with this tab's input.
    tried: RwSignal<Vec<String>>,
    source: StoredValue<(Keeping, Node)>,
}

impl Offers {
    /// Carries out an answer, if one is given, and then looks for the offers that are left.
    fn settle(self, answered: Option<(Offer, Answer)>) {
        let Some((keeping, node)) = self.source.try_get_value() else { return };
        spawn_local(async move {
            node.runtime.restored().await;
            // If storage refuses, the offer simply stays.
            match &answered {
                Some((offer, Answer::Delete)) => _ = keeping.decline(offer).await,
                Some((offer, answer)) => {
                    _ = keeping.accept(offer, *answer == Answer::Replace, &node.runtime).await;
                }
                None => {}
            }
            if let Some(scope) = node.path()
                && let Ok(offers) = keeping.offers(&scope).await
            {
                self.tried.try_update(|tried| tried.extend(answered.map(|(offer, _)| offer.draft)));
                self.list.try_set(offers);
            }
        });
    }
}

fn offer_view(offer: Offer, offers: Offers, culture: Culture) -> AnyView {
    let (text, accept, name) = if offers.tried.read().contains(&offer.draft) {
        (
            "A closed tab's input from {date} differs from what you typed here (changes: {count}). It is kept until {expiry}.",
            Answer::Replace,
            "Replace mine",
        )
    } else {
        (
            "A closed tab left unsaved input here on {date} (changes: {count}). It is kept until {expiry}.",
            Answer::Restore,
            "Restore",
        )
    };
    let date = culture.date_time(offer.touched as f64);
    let expiry = culture.date(offer.expires as f64);
    let text = culture.fill(
        text,
        &[("date", &date), ("count", &culture.number(offer.changes as f64)), ("expiry", &expiry)],
    );
    let answer = |answer: Answer| {
        let offer = offer.clone();
        move |_| offers.settle(Some((offer.clone(), answer)))
    };
    view! {
        <div class="fw-notice" role="status">
            <span>{text}</span>
            <button type="button" class="fw-button fw-primary" on:click=answer(accept)>{culture.text(name)}</button>
            <button type="button" class="fw-button" on:click=answer(Answer::Delete)>{culture.text("Delete draft")}</button>
        </div>
    }.into_any()
}
