//! Keeps an input and a signal of the caller's in step.

use super::Field;
use crate::{
    browser::after_settling,
    lock::Lock,
    state::{State, Storable},
};
use formwork_core::{
    form::{Schema, value},
    path::Path,
    state::Origin,
};
use leptos::prelude::*;
use serde_json::Value;
use std::{panic::Location, sync::Arc};

/// A signal of the caller's that an input shows and sets.
///
/// The input still keeps what is typed by its path, and sets the signal from that after a reload.
/// In a dialog it sets it on OK. A change to the signal replaces the input's value, unless the
/// person is typing there.
pub struct Bind<T: Storable> {
    get: Signal<T>,
    set: Callback<T>,
}

impl<T: Storable> Bind<T> {
    /// From a reactive function and a setter, such as for one member of a struct.
    pub fn new(get: impl Fn() -> T + Send + Sync + 'static, set: impl Fn(T) + Send + Sync + 'static) -> Self {
        Self { get: Signal::derive(get), set: Callback::new(set) }
    }

    pub(in crate::form) fn erased(self) -> Binding {
        let set = move |value: &Value| {
            let read = |value| Schema::new().read(value, &Path::root()).ok();
            read(value).or_else(|| read(&Value::Null)).map(|value| self.set.try_run(value));
        };
        let get =
            move || self.get.try_with(|value| serde_json::to_value(value).ok()).flatten().unwrap_or_default();
        Binding { get: Arc::new(get), set: Box::new(set), last: Lock::default(), is_fresh: Arc::default() }
    }
}

impl<T: Storable> From<RwSignal<T>> for Bind<T> {
    fn from(signal: RwSignal<T>) -> Self {
        signal.split().into()
    }
}

impl<T: Storable> From<(ReadSignal<T>, WriteSignal<T>)> for Bind<T> {
    fn from((get, set): (ReadSignal<T>, WriteSignal<T>)) -> Self {
        Self { get: get.into(), set: Callback::new(move |value| _ = set.try_set(value)) }
    }
}

impl<T: Storable> From<State<T>> for Bind<T> {
    fn from(state: State<T>) -> Self {
        Self { get: state.into(), set: Callback::new(move |value| state.set(value)) }
    }
}

pub(in crate::form) struct Binding {
    pub get: Arc<dyn Fn() -> Value + Send + Sync>,
    set: Box<dyn Fn(&Value) + Send + Sync>,
    /// The path beneath all layers, what was stored there, and the signal's value, when last in step.
    last: Lock<Option<(Path, Option<Value>, Value)>>,
    /// The signal was set a moment ago, so a change to it is the app's answer, such as upper case.
    is_fresh: Arc<Lock<bool>>,
}

impl Binding {
    /// Whichever side has changed sets the other. Tracked.
    pub fn reconcile(&self, field: Field) -> Option<()> {
        let (viewer, path) = field.place.viewer()?;
        let path = viewer.lens.stored(&path).last()?;
        let held = viewer
            .runtime
            .read_exactly(&path)
            .and_then(|entry| serde_json::from_str(&entry.json).ok())
            .map(value::reading);
        let mut theirs = (self.get)();
        let last = self.last.get().take().filter(|(at, ..)| *at == path);
        let is_typing = viewer.runtime.typing.get().as_ref() == Some(&path) && !*self.is_fresh.get();
        let has_ours_changed = last.as_ref().is_none_or(|(_, before, _)| *before != held);
        let has_theirs_changed = last.is_some_and(|(.., before)| before != theirs);
        if let Some(held) = held.as_ref().filter(|held| !value::same(held, &theirs)) {
            if has_ours_changed || (has_theirs_changed && is_typing) {
                untrack(|| (self.set)(held));
                theirs = untrack(&*self.get);
                *self.is_fresh.get() = true;
                let is_fresh = self.is_fresh.clone();
                after_settling(move || *is_fresh.get() = false);
            } else if has_theirs_changed {
                viewer.runtime.write(vec![(path.clone(), None)], Origin::Code(Location::caller()));
                *self.last.get() = Some((path, None, theirs));
                return None;
            }
        }
        self.last.get().replace((path, held, theirs)).map(drop)
    }
}

impl Field {
    pub(super) fn follow_binding(self) {
        if self.fixed(|fixed| fixed.settings.binding.is_some()) {
            Effect::new(move |_| self.fixed(|fixed| fixed.settings.binding.as_ref()?.reconcile(self)));
        }
    }
}
