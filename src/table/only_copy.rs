//! Says when the browser may delete the only copy of a table, and what to do.

use super::Open;
use formwork::{Persistence, SyncStatus, prelude::*, use_persistence};
use leptos::prelude::*;

const RISK: &str =
    "The browser may delete it when space is short, and Safari does after seven days without a visit.";

#[component]
pub(super) fn OnlyCopyNotice(open: Open) -> impl IntoView {
    let collections = use_collections();
    let persistence = use_persistence();
    let is_dismissed = use_state("only copy noted", || false).control();
    let text = Memo::new(move |_| {
        let is_at_risk =
            persistence.get() == Persistence::BestEffort && collections.is_only_here(&open.id.read_value());
        if !is_at_risk || is_dismissed.get() {
            return None;
        }
        match collections.status() {
            SyncStatus::SavedHere => Some(format!(
                "This is the only copy of this table. {RISK} Export it, or upload it to an account."
            )),
            SyncStatus::Offline | SyncStatus::NeedsAttention => Some(format!(
                "This is the only copy of your latest work. {RISK} Export the table, or let it sync soon."
            )),
            _ => None,
        }
    });
    view! {
        <Show when=move || text.read().is_some()>
            <div class="fw-notice only-copy" role="note">
                <span>{text}</span>
                <button class="fw-button" on:click=move |_| is_dismissed.set(true)>"Got it"</button>
            </div>
        </Show>
    }
}
