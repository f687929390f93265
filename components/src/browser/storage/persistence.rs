//! Whether the browser may delete this site's storage unasked.

use crate::browser::IN_BROWSER;
use js_sys::Promise;
use leptos::prelude::*;
use std::cell::Cell;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};

/// What the browser has promised about this site's storage. Get it with [`use_persistence`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Persistence {
    /// It has not answered yet.
    #[default]
    Unknown,
    /// Only the user can delete it.
    Granted,
    /// It may be deleted when space is short, and in Safari after seven days without a visit.
    BestEffort,
}

thread_local! {
    static ANSWER: ArcRwSignal<Persistence> = ArcRwSignal::default();
    static MAY_ASK: Cell<bool> = const { Cell::new(true) };
}

/// Whether drafts and collections are safe from the browser's own clean-ups.
///
/// ```
/// # use {formwork::{Persistence, use_persistence}, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// let persistence = use_persistence();
/// view! { <Show when=move || persistence.get() == Persistence::BestEffort>"Keep a copy of your own."</Show> }
/// # }
/// ```
pub fn use_persistence() -> Signal<Persistence> {
    if !IN_BROWSER {
        return Signal::stored(Persistence::Unknown);
    }
    note(window().navigator().storage().persisted());
    ANSWER.with(ArcRwSignal::clone).into()
}

/// Asks once in a page load. Call it when there is something to keep, since Firefox passes the question to the user.
pub(crate) fn ask() {
    if MAY_ASK.replace(false) {
        note(window().navigator().storage().persist());
    }
}

pub(crate) fn never_ask() {
    MAY_ASK.set(false);
}

/// There is no `navigator.storage` outside a secure context, and the call then fails.
fn note(answer: Result<Promise, JsValue>) {
    spawn_local(async move {
        let is_granted = match answer {
            Ok(answer) => JsFuture::from(answer).await.is_ok_and(|answer| answer.is_truthy()),
            Err(_) => false,
        };
        ANSWER.with(|known| {
            if is_granted {
                known.set(Persistence::Granted);
            } else if known.get_untracked() == Persistence::Unknown {
                known.set(Persistence::BestEffort);
            }
        });
    });
}
