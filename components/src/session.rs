//! Typed values that belong to the user and not to a page.

use crate::{
    browser::{IN_BROWSER, is_hydrating, keep_alive, storage::WebStorage},
    context::{Lock, ambient::AppName},
    state::{Storable, track_quietly},
};
use gloo::events::EventListener;
use leptos::{context::Provider, logging, prelude::*, reactive::owner::WeakOwner};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Where a [`Session`](struct@Session) keeps its values, as text by key.
pub trait SessionStorage: Send + Sync + 'static {
    /// The text under a key.
    fn load(&self, key: &str) -> Option<String>;

    /// Stores text under a key, or removes the key. The error says why it could not.
    fn store(&self, key: &str, text: Option<&str>) -> Result<(), String>;
}

/// The storages that come with the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lasting {
    /// Until the page is unloaded.
    Memory,
    /// Until the tab is closed.
    Tab,
    /// For good, in all tabs of this browser.
    Browser,
    /// For good, on all devices of the account that a [`SyncProvider`](crate::SyncProvider) syncs. With none, as `Browser`.
    Account,
}

impl Lasting {
    fn web_storage(self) -> Option<WebStorage> {
        match self {
            Self::Memory => None,
            Self::Tab => Some(WebStorage::Session),
            Self::Browser | Self::Account => Some(WebStorage::Local),
        }
    }
}

impl SessionStorage for Lasting {
    fn load(&self, key: &str) -> Option<String> {
        self.web_storage()?.get(key)
    }

    fn store(&self, key: &str, text: Option<&str>) -> Result<(), String> {
        match (self.web_storage(), text) {
            (Some(storage), Some(text)) => return storage.set(key, text),
            (Some(storage), None) => storage.remove(key),
            (None, _) => {}
        }
        Ok(())
    }
}

/// The name, type and default of a session value.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// const PAGE_SIZE: SessionKey<u32> = SessionKey::new("page size", Lasting::Browser, || 25);
///
/// # Owner::new().with(|| {
/// let session = use_session();
/// session.set(&PAGE_SIZE, 50).ok();
/// assert_eq!(session.get(&PAGE_SIZE), 50);
/// # });
/// ```
pub struct SessionKey<T> {
    name: &'static str,
    lasting: Lasting,
    default: fn() -> T,
}

impl<T> SessionKey<T> {
    /// A key whose value lasts as given, unless a [`Session`](fn@Session) swaps the storage.
    pub const fn new(name: &'static str, lasting: Lasting, default: fn() -> T) -> Self {
        Self { name, lasting, default }
    }
}

/// Session storage refused a value, which then lasts until the page is unloaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the session value `{key}` cannot be kept: {cause}")]
pub struct SessionError {
    key: &'static str,
    cause: String,
}

/// Reads and writes [`SessionKey`]s.
#[derive(Clone, Copy)]
pub struct Session {
    values: StoredValue<Arc<Values>>,
}

struct Values {
    prefix: String,
    storage: Option<Box<dyn SessionStorage>>,
    account: std::sync::OnceLock<Box<dyn SessionStorage>>,
    /// What no storage holds: memory keys, and values that were refused.
    held: Lock<FxHashMap<&'static str, String>>,
    changed: ArcTrigger,
}

/// The nearest session. Without a provider it is the app's, with each key's own storage.
pub fn use_session() -> Session {
    use_context().unwrap_or_else(|| crate::context::ambient::or_provide(AppSession::here).get())
}

/// An app's own session. It is made at its first use, so an app that has no keys carries none of its code.
#[derive(Clone)]
pub(crate) struct AppSession(Option<WeakOwner>, Arc<Lock<Option<Session>>>);

impl AppSession {
    /// For the app whose owner is the current one.
    pub fn here() -> Self {
        Self(Owner::current().map(|owner| owner.downgrade()), Arc::default())
    }

    fn get(&self) -> Session {
        let make = || Session::new(&AppName::current(), None);
        *self.1.get().get_or_insert_with(|| match self.0.as_ref().and_then(WeakOwner::upgrade) {
            Some(owner) => owner.with(|| untrack(make)),
            None => make(),
        })
    }
}

/// Keeps the session keys of everything inside in another storage, such as memory in a test.
#[component]
pub fn Session(
    /// Takes the place of every key's own storage.
    storage: impl SessionStorage,
    children: Children,
) -> impl IntoView {
    let session = Session::new(&AppName::current(), Some(Box::new(storage)));
    view! { <Provider value=session>{children()}</Provider> }
}

impl Session {
    fn new(app: &str, storage: Option<Box<dyn SessionStorage>>) -> Self {
        let changed = ArcTrigger::new();
        if IN_BROWSER {
            let changed = changed.clone();
            keep_alive(EventListener::new(&window(), "storage", move |_| changed.notify()));
        }
        // The 1 is the format's version: each value is plain JSON.
        let prefix = format!("formwork/{app}/session/1/");
        Self {
            values: StoredValue::new(Arc::new(Values {
                prefix,
                storage,
                account: Default::default(),
                held: Lock::default(),
                changed,
            })),
        }
    }

    pub(crate) fn follow_account(self, storage: impl SessionStorage) {
        self.values.try_with_value(|values| values.account.set(Box::new(storage)).ok());
    }

    /// A key's value. Reactive, also to other tabs. One of an outdated type gives the default.
    pub fn get<T: Storable>(self, key: &SessionKey<T>) -> T {
        let text = self.values.try_get_value().and_then(|values| {
            track_quietly(&values.changed);
            let stored = values.load(key);
            let mut held = values.held.get();
            // A storage that was still opening has taken the value by now.
            held.retain(|name, text| *name != key.name || Some(&*text) != stored.as_ref());
            held.get(key.name).cloned().or(stored)
        });
        let read = |text: String| {
            let value = serde_json::from_str(&text).ok();
            if value.is_none() {
                logging::warn!(
                    "formwork: the session value `{}` has another type, so its default shows",
                    key.name
                );
            }
            value
        };
        text.and_then(read).unwrap_or_else(key.default)
    }

    /// Sets a key's value.
    pub fn set<T: Storable>(self, key: &SessionKey<T>, value: T) -> Result<(), SessionError> {
        let text = serde_json::to_string(&value)
            .map_err(|error| SessionError { key: key.name, cause: error.to_string() })?;
        self.write(key, Some(text))
    }

    /// Puts a key back to its default.
    pub fn remove<T>(self, key: &SessionKey<T>) -> Result<(), SessionError> {
        self.write(key, None)
    }

    fn write<T>(self, key: &SessionKey<T>, text: Option<String>) -> Result<(), SessionError> {
        let Some(values) = self.values.try_get_value() else { return Ok(()) };
        let stored = values.storage_for(key).store(&values.name_of(key), text.as_deref());
        match text.filter(|text| untrack(|| values.load(key)).as_ref() != Some(text)) {
            Some(text) => values.held.get().insert(key.name, text),
            None => values.held.get().remove(key.name),
        };
        values.changed.notify();
        stored.map_err(|cause| SessionError { key: key.name, cause })
    }
}

impl Values {
    /// A server has not seen what this browser stores, so hydration does not either.
    fn load<T>(&self, key: &SessionKey<T>) -> Option<String> {
        self.storage_for(key).load(&self.name_of(key)).filter(|_| self.storage.is_some() || !is_hydrating())
    }

    fn storage_for<'a, T>(&'a self, key: &'a SessionKey<T>) -> &'a dyn SessionStorage {
        self.storage.as_deref().or(self.account_for(key)).unwrap_or(&key.lasting)
    }

    fn account_for<T>(&self, key: &SessionKey<T>) -> Option<&dyn SessionStorage> {
        self.account
            .get()
            .filter(|_| key.lasting == Lasting::Account && self.storage.is_none())
            .map(|storage| &**storage)
    }

    fn name_of<T>(&self, key: &SessionKey<T>) -> String {
        [self.account_for(key).map_or(&*self.prefix, |_| ""), key.name].concat()
    }
}
