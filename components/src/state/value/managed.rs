//! Keeps a [`StateManager`] in the store.

use super::{State, use_state};
use formwork_core::{path::Id, state::StateManager};
use leptos::{logging, prelude::*};
use serde_json::Value;
use std::sync::Arc;

/// An app's own type, kept by path as just its changes. See [`use_managed`].
pub struct Managed<T: Send + Sync + 'static> {
    /// In a list, so that a saved `null` differs from nothing saved.
    saved: State<Vec<Value>>,
    build: StoredValue<Arc<dyn Fn() -> T + Send + Sync>>,
    value: Memo<T>,
}

impl<T: Send + Sync> Clone for Managed<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Managed<T> {}

/// Like [`use_state`], for a type that saves its own changes.
///
/// `declare` sets the value up. It runs again for each change, since undo, a draft layer or a
/// recycled row can put any saved state in place of the last.
///
/// ```
/// # use {formwork::{prelude::*, ManagedList, Tracked}, leptos::prelude::*};
/// # Owner::new().with(|| {
/// let notes = use_managed("notes", || ManagedList::new().kind::<Tracked<String>>("text"));
/// notes.update(|list| list.push::<Tracked<String>>("first").map(|note| note.set("Hi".into())));
/// assert_eq!(notes.with(|list| list.ids().len()), Some(1));
/// # });
/// ```
pub fn use_managed<T: StateManager + Send + Sync + 'static>(
    id: impl Into<Id>,
    declare: impl Fn() -> T + Send + Sync + 'static,
) -> Managed<T> {
    let id = id.into();
    let saved = use_state(id.clone(), Vec::<Value>::new).without_underlay();
    let build: Arc<dyn Fn() -> T + Send + Sync> = Arc::new(move || {
        let fresh = || {
            let mut value = declare();
            value.track();
            value
        };
        let mut value = fresh();
        match saved.try_get().and_then(|mut saved| saved.pop()).map(|saved| value.load(saved)) {
            Some(Err(error)) => {
                logging::warn!(
                    "formwork: `{id}` shows its default, since {error}. The saved state is kept until it is changed."
                );
                fresh()
            }
            _ => value,
        }
    });
    let read = build.clone();
    Managed {
        saved,
        build: StoredValue::new(build),
        value: Memo::new_with_compare(move |_| read(), |_, _| true),
    }
}

impl<T: StateManager + Send + Sync> Managed<T> {
    /// Reads the value, unless its component has gone. Reactive.
    pub fn with<R>(self, read: impl FnOnce(&T) -> R) -> Option<R> {
        crate::state::track_quietly(&self.value);
        self.value.try_with_untracked(read)
    }

    /// Changes the value, unless its component has gone.
    #[track_caller]
    pub fn update<R>(self, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        let mut value = untrack(&*self.build.try_get_value()?);
        let result = change(&mut value);
        self.saved.set(value.save().into_iter().collect());
        Some(result)
    }
}
