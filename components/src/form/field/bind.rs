//! Keeps an input and a signal of the caller's in step.

use crate::{
    browser::after_settling,
    context::Lock,
    form::editor::{InStep, Place, stored_entry},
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
/// person is typing there. So give data that is loaded late to a form's `value`, and not to this.
pub struct Bind<T: Storable> {
    pub(crate) get: Signal<T>,
    pub(crate) set: Callback<T>,
    state: Option<State<T>>,
    /// Only the constructors name it, so an app that binds no input carries none of that code.
    erase: fn(Self, bool) -> Binding,
}

impl<T: Storable> Bind<T> {
    /// From a reactive function and a setter, such as for one member of a struct.
    pub fn new(get: impl Fn() -> T + Send + Sync + 'static, set: impl Fn(T) + Send + Sync + 'static) -> Self {
        Self::of(Signal::derive(get), Callback::new(set), None)
    }

    fn of(get: Signal<T>, set: Callback<T>, state: Option<State<T>>) -> Self {
        Self { get, set, state, erase: Self::binding }
    }

    pub(in crate::form) fn erased(self, is_secret: bool) -> Binding {
        (self.erase)(self, is_secret)
    }

    fn binding(self, is_secret: bool) -> Binding {
        if is_secret && let Some(state) = self.state {
            _ = state.secret();
        }
        let set = move |value: &Value| {
            let read = |value| Schema::new().read(value, &Path::root()).ok();
            if let Some(value) = read(value).or_else(|| read(&Value::Null)) {
                self.set.try_run(value);
            }
        };
        let get =
            move || self.get.try_with(|value| serde_json::to_value(value).ok()).flatten().unwrap_or_default();
        Arc::new(Bound {
            get: Box::new(get),
            set: Box::new(set),
            path: Lock::default(),
            is_fresh: Arc::default(),
        })
    }
}

impl<T: Storable> From<RwSignal<T>> for Bind<T> {
    fn from(signal: RwSignal<T>) -> Self {
        signal.split().into()
    }
}

impl<T: Storable> From<(ReadSignal<T>, WriteSignal<T>)> for Bind<T> {
    fn from((get, set): (ReadSignal<T>, WriteSignal<T>)) -> Self {
        Self::of(get.into(), Callback::new(move |value| _ = set.try_set(value)), None)
    }
}

impl<T: Storable> From<State<T>> for Bind<T> {
    fn from(state: State<T>) -> Self {
        Self::of(state.into(), Callback::new(move |value| state.set(value)), Some(state))
    }
}

pub(in crate::form) type Binding = Arc<dyn Follow>;

/// A [`Bind`] of any type.
pub(in crate::form) trait Follow: Send + Sync {
    /// The signal's value. Tracked.
    fn value(&self) -> Value;

    /// Whichever side has changed sets the other. Tracked.
    fn reconcile(&self, place: Place);

    /// Reconciles at each change, until the current owner is cleaned up.
    fn follow(self: Arc<Self>, place: Place);
}

struct Bound {
    get: Box<dyn Fn() -> Value + Send + Sync>,
    set: Box<dyn Fn(&Value) + Send + Sync>,
    /// The path beneath all layers that it last looked at.
    path: Lock<Option<Path>>,
    /// The signal was set a moment ago, so a change to it is the app's answer, such as upper case.
    is_fresh: Arc<Lock<bool>>,
}

impl Follow for Bound {
    fn value(&self) -> Value {
        (self.get)()
    }

    fn follow(self: Arc<Self>, place: Place) {
        Effect::new(move |_| self.reconcile(place));
    }

    fn reconcile(&self, place: Place) {
        let Some((viewer, path)) = place.viewer() else { return };
        let Some(path) = viewer.lens.stored(&path).last() else { return };
        let entry = viewer.runtime.read_exactly(&path);
        let mut held =
            entry.as_ref().and_then(|entry| serde_json::from_str(&entry.json).ok()).map(value::reading);
        let mut theirs = (self.get)();
        let is_new_here = self.path.get().replace(path.clone()).as_ref() != Some(&path);
        let last = viewer.editor.in_step.get().remove(&path);
        let original = last.as_ref().map_or_else(|| theirs.clone(), |last| last.original.clone());
        let is_typing = viewer.runtime.typing.get().as_ref() == Some(&path) && !*self.is_fresh.get();
        let has_theirs_changed = last.as_ref().is_some_and(|last| last.theirs != theirs);
        let is_ours_newer = last.is_none_or(|last| last.held != held) || (is_new_here && theirs == original);
        if let Some((ours, entry)) = held.clone().zip(entry).filter(|(ours, _)| !value::same(ours, &theirs)) {
            if is_ours_newer || (has_theirs_changed && is_typing) {
                untrack(|| (self.set)(&ours));
                theirs = untrack(&*self.get);
                *self.is_fresh.get() = true;
                let is_fresh = self.is_fresh.clone();
                after_settling(move || *is_fresh.get() = false);
                // The setter has its own idea of the value.
                if !ours.is_object() && !value::same(&ours, &theirs) {
                    held = Some(theirs.clone());
                    viewer
                        .runtime
                        .write(vec![(path.clone(), Some(stored_entry(&theirs, entry.keep)))], Origin::Typing);
                }
            } else if has_theirs_changed {
                held = None;
                viewer.runtime.write(vec![(path.clone(), None)], Origin::Code(Location::caller()));
            }
        }
        if held.is_some() {
            viewer.editor.in_step.get().insert(path, InStep { held, theirs, original });
        }
    }
}
