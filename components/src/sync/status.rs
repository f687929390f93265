//! Tells the person where their saved data is.

use super::use_collections;
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
};
use leptos::prelude::*;

/// Where saved data stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyncStatus {
    /// The server has not been tried yet.
    Starting,
    /// There is no server.
    BrowserOnly,
    /// The server cannot be reached. Changes wait in this browser.
    Offline,
    /// Changes are on their way.
    Syncing,
    /// The server has committed every change.
    Synced,
    /// An edit came back, or the server has lost a table.
    NeedsAttention,
}

/// Shows the [`SyncStatus`] in words.
#[component]
pub fn SyncIndicator() -> impl IntoView {
    use_stylesheet(Sheet::PAGE);
    let (collections, culture) = (use_collections(), use_culture());
    let shown = Memo::new(move |_| {
        let has_trouble = collections.local().is_ok_and(|local| local.has_trouble.get());
        match collections.status() {
            SyncStatus::BrowserOnly | SyncStatus::Offline if has_trouble => {
                ("bad", "Not kept: this browser's storage is blocked or damaged")
            }
            SyncStatus::Starting => ("busy", "Connecting…"),
            SyncStatus::BrowserOnly => ("idle", "Data is in this browser only"),
            SyncStatus::Offline => ("idle", "Offline: saved in this browser"),
            SyncStatus::Syncing => ("busy", "Syncing…"),
            SyncStatus::Synced => ("good", "Synced"),
            SyncStatus::NeedsAttention => ("bad", "Needs attention"),
        }
    });
    view! { <span class="fw-sync" role="status" data-tone=move || shown.get().0>{move || culture.text(shown.get().1)}</span> }
}
