//! Drafts and session keys that follow the account to its other devices.
//!
//! A device's draft of one scope is a record in a private collection, with a field for each value.
//! So it has one writer, and a key press sends one field.

mod keys;

pub(super) use keys::AccountKeys;

use super::Collections;
use crate::{
    browser::{Sheet, now, random_id, storage::WebStorage, use_stylesheet},
    culture::use_culture,
    state::{Node, Runtime, use_scope},
};
use formwork_core::{
    path::Path,
    state::{Entry, Keep},
    sync::{
        protocol::private_id,
        roaming::{self, Roaming},
    },
};
use leptos::prelude::*;
use std::{collections::BTreeMap, sync::Arc};

/// Changes are gathered for this many milliseconds.
const PAUSE: u32 = 400;

#[derive(Clone, Copy)]
struct Following {
    collections: Collections,
    /// The collection's id, and this browser's.
    names: StoredValue<(String, String)>,
    /// With whether each has changes to send. A scope stays when its page goes, since an action may clear it later.
    scopes: StoredValue<BTreeMap<Path, bool>>,
}

pub(super) fn provide(collections: Collections, app: &str) {
    let key = format!("formwork/{app}/device");
    let device = WebStorage::Local.get(&key).unwrap_or_else(|| random_id()[..10].into());
    _ = WebStorage::Local.set(&key, &device);
    let id =
        private_id("fw:drafts", &collections.connection().map(|it| it.account.clone()).unwrap_or_default());
    let following =
        Following { collections, names: StoredValue::new((id, device)), scopes: StoredValue::default() };
    let runtime = Node::current().runtime;
    let weak = Arc::downgrade(&runtime);
    runtime.listen(move |changes, _| {
        let scopes = following
            .scopes
            .try_with_value(|scopes| scopes.keys().cloned().collect::<Vec<_>>())
            .unwrap_or_default();
        let is_changed = |scope: &Path| {
            changes.iter().any(|it| {
                it.path.is_within(scope)
                    && it.old.iter().chain(&it.new).any(|entry| roaming::roams(&it.path, entry))
            })
        };
        for scope in scopes.into_iter().filter(is_changed) {
            if let Some(runtime) = weak.upgrade() {
                following.send_soon(scope, runtime);
            }
        }
    });
    provide_context(following);
}

impl Following {
    fn send_soon(self, scope: Path, runtime: Arc<Runtime>) {
        if self
            .scopes
            .try_update_value(|scopes| scopes.insert(scope.clone(), true))
            .is_none_or(|was_due| was_due == Some(true))
        {
            return;
        }
        let send = move || {
            let Some((id, device)) = self.names.try_get_value() else { return };
            self.scopes.update_value(|scopes| _ = scopes.insert(scope.clone(), false));
            drop(self.collections.save(&id.clone(), move |replica| {
                Ok(roaming::edits(replica, &id, &device, &scope, &runtime.store.get(), now()))
            }));
        };
        gloo::timers::callback::Timeout::new(PAUSE, send).forget();
    }

    /// Tracked.
    fn offers(self, scope: &Path) -> Vec<Roaming> {
        let Some((id, device)) = self.names.try_get_value() else { return Vec::new() };
        self.collections.read(|replica| roaming::of_others(replica, &id, &device, scope))
    }

    fn clear(self, draft: &Roaming) {
        let edits = draft.clearing();
        if let Some((id, _)) = self.names.try_get_value() {
            self.collections.save(&id, |_| Ok(edits));
        }
    }
}

/// Lets the draft of the nearest scope, such as a form, follow the account: start on one device, and finish on another.
///
/// It sends the scope's input to the server as it is typed, but for secrets, and offers what the
/// account's other devices have sent. Signed out, it does nothing.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// view! { <Form id="claim"><FollowAccount/><TextBox id="story" label="What happened?" lines=6/></Form> }
/// # }
/// ```
#[component]
pub fn FollowAccount() -> impl IntoView {
    let following = use_context::<Following>()?;
    use_stylesheet(Sheet::NOTICE);
    let scope = use_scope();
    let culture = use_culture();
    let runtime = StoredValue::new(Node::current().runtime);
    Effect::new(move |_| {
        let Some(path) = scope.path() else { return };
        following.scopes.try_update_value(|scopes| _ = scopes.entry(path.clone()).or_default());
        // The tab may have been closed before its last input was sent.
        if untrack(|| scope.has_changes()) {
            following.send_soon(path, runtime.get_value());
        }
    });
    let offers = Memo::new(move |_| {
        scope.path().filter(|_| scope.is_restored()).map(|path| following.offers(&path)).unwrap_or_default()
    });
    let offer = move |draft: Roaming| {
        let when = culture.date_time(draft.touched as f64);
        let draft = StoredValue::new(draft);
        let clashes = move || {
            let differs = |(path, entry): &(Path, Entry)| {
                runtime
                    .read_value()
                    .read_exactly(path)
                    .is_some_and(|own| own.keep == Keep::View && own != *entry)
            };
            draft.try_with_value(|draft| draft.values.iter().any(differs)) == Some(true)
        };
        let take = move |_| {
            let draft = draft.get_value();
            runtime.read_value().write_remote(
                draft.values.iter().cloned().map(|(path, entry)| (path, Some(entry))).collect(),
            );
            following.clear(&draft);
        };
        view! {
            <div class="fw-notice" role="status">
                <span>{culture.fill("You began this on another device, on {date}.", &[("date", &when)])}</span>
                <button type="button" class="fw-button fw-primary" on:click=take>{move || culture.text(if clashes() { "Replace mine" } else { "Continue here" })}</button>
                <button type="button" class="fw-button" on:click=move |_| following.clear(&draft.get_value())>{culture.text("Delete draft")}</button>
            </div>
        }
    };
    Some(move || offers.get().into_iter().map(offer).collect_view())
}
