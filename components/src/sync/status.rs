//! Tells the user where their saved data is.

use super::{Collections, local::Contact, use_collections};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
    state::track_quietly,
};
use formwork_core::sync::{Replica, protocol::is_scratch};
use leptos::prelude::*;

/// A save of more edits than this shows its progress.
const MANY_EDITS: usize = 1_000;

/// Where saved data stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyncStatus {
    /// The server has not been tried yet.
    Starting,
    /// There is no server, or nobody is signed in.
    SavedHere,
    /// The server cannot be reached. Changes wait in this browser.
    Offline,
    /// Changes are on their way.
    Syncing,
    /// The server has committed every change.
    Synced,
    /// An edit came back, the server has lost or refused a collection, the sign-in has expired, a quota is reached, or storage has failed.
    NeedsAttention,
}

impl Collections {
    pub(super) fn contact(self) -> Contact {
        self.local().map_or(Contact::Untried, |local| {
            track_quietly(&local.contact);
            local.contact.get_untracked()
        })
    }

    fn has_trouble(self) -> bool {
        self.local().is_ok_and(|local| {
            track_quietly(&local.has_trouble);
            local.has_trouble.get_untracked()
        })
    }

    /// The number of saved edits that are on their way to the server. Reactive.
    pub fn unsent_edits(self) -> usize {
        self.read(Replica::unsent_edits)
    }

    /// Where the data stands. Reactive.
    pub fn status(self) -> SyncStatus {
        let needs_attention = |replica: &Replica| {
            replica.returned().next().is_some()
                || replica
                    .collections()
                    .values()
                    .any(|known| known.trouble.is_some() && !is_scratch(&known.id))
        };
        match self.contact() {
            Contact::Untried => SyncStatus::Starting,
            Contact::NoServer => SyncStatus::SavedHere,
            Contact::SignedOut | Contact::Full => SyncStatus::NeedsAttention,
            _ if self.read(needs_attention)
                || (self.has_trouble() && self.local().is_ok_and(|local| local.is_shared())) =>
            {
                SyncStatus::NeedsAttention
            }
            Contact::Lost => SyncStatus::Offline,
            Contact::Made if self.read(Replica::has_own_data) => SyncStatus::Syncing,
            Contact::Made => SyncStatus::Synced,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Shown {
    tone: &'static str,
    english: &'static str,
}

fn shown(collections: Collections) -> Shown {
    let (tone, english) = match collections.status() {
        SyncStatus::SavedHere | SyncStatus::Offline | SyncStatus::NeedsAttention
            if collections.has_trouble() =>
        {
            ("bad", "Not kept: this browser's storage is full, blocked or damaged")
        }
        SyncStatus::Starting => ("busy", "Connecting…"),
        SyncStatus::SavedHere => ("idle", "Saved in this browser only"),
        SyncStatus::Offline => ("idle", "Offline: saved in this browser"),
        SyncStatus::Syncing if collections.unsent_edits() > MANY_EDITS => {
            ("busy", "Syncing… {count} changes to go")
        }
        SyncStatus::Syncing => ("busy", "Syncing…"),
        SyncStatus::Synced => ("good", "Synced"),
        SyncStatus::NeedsAttention => match collections.contact() {
            Contact::SignedOut => ("bad", "Needs attention: sign in again"),
            Contact::Full => ("bad", "Needs attention: the storage on the server is full"),
            _ => ("bad", "Needs attention"),
        },
    };
    Shown { tone, english }
}

/// Shows the [`SyncStatus`] in words, and how far a large save has come.
#[component]
pub fn SyncIndicator() -> impl IntoView {
    use_stylesheet(Sheet::PAGE);
    let collections = use_collections();
    let culture = use_culture();
    let shown = Memo::new(move |_| shown(collections));
    let text = Memo::new(move |_| {
        let count = culture.number(collections.unsent_edits() as f64);
        culture.fill(shown.get().english, &[("count", &count)])
    });
    view! { <span class="fw-sync" role="status" data-tone=move || shown.get().tone>{text}</span> }
}
