//! `use_state`: a signal whose value lives in the store.

use super::{Pinned, Storable, Underlay, Underlying, view_keep};
use crate::state::{
    Node,
    setup::{Setup, origin},
};
use formwork_core::{path::Id, state::Keep};
use leptos::{prelude::*, tachys::reactive_graph::bind::IntoSplitSignal};
use std::{panic::Location, sync::Arc};

/// A signal that is kept by path, outside its component and the DOM. See [`use_state`].
pub struct State<T: Storable> {
    declared: StoredValue<Declared<T>>,
    value: Memo<T>,
}

#[derive(Clone)]
struct Declared<T> {
    node: Node,
    id: Option<Id>,
    default: ArcRwSignal<Arc<dyn Fn() -> T + Send + Sync>>,
    keep: Keep,
    underlay: Option<(Arc<dyn Underlay>, Underlying)>,
    setup: Setup,
}

impl<T: Storable> Declared<T> {
    fn pin(&self) -> Pinned<T> {
        let path = self.node.path().map(|here| self.id.iter().fold(here, |path, id| path.child(id.clone())));
        let mut pinned = Pinned {
            runtime: self.node.runtime.clone(),
            path,
            default: self.default.get()(),
            keep: self.keep,
            underlay: None,
        };
        // Control state is no part of a form's data.
        if let Some((underlay, underlying)) = &self.underlay
            && self.keep != Keep::Control
        {
            pinned.underlay = Some(underlay.clone());
            if let Some(value) = underlying().and_then(|json| serde_json::from_str(&json).ok()) {
                pinned.default = value;
            }
        }
        pinned
    }
}

/// A signal that is kept at `id` in the nearest scope.
///
/// Only a value that differs from the default is kept. It outlives the component, follows its
/// item in a recycled row and, inside [`Formwork`](crate::Formwork), comes back after a reload.
/// `default` is reactive, so it can read a row's item. A write while the component is being
/// built changes the default, and is not kept. In a [`Form`](fn@crate::Form), the form's value comes before the default.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[component]
/// fn Note() -> impl IntoView {
///     let text = use_state("note", String::new);
///     view! { <textarea bind:value=text/> }
/// }
/// ```
pub fn use_state<T: Storable>(
    id: impl Into<Id>,
    default: impl Fn() -> T + Send + Sync + 'static,
) -> State<T> {
    State::declare(Some(id.into()), Arc::new(default))
}

/// Like [`use_state`], but at the nearest scope's own path: a control's main value.
pub fn use_value<T: Storable>(default: impl Fn() -> T + Send + Sync + 'static) -> State<T> {
    State::declare(None, Arc::new(default))
}

impl<T: Storable> State<T> {
    fn declare(id: Option<Id>, default: Arc<dyn Fn() -> T + Send + Sync>) -> Self {
        let node = Node::current();
        let underlay = use_context::<Arc<dyn Underlay>>().map(|underlay| {
            let underlying = underlay.follow(node.clone(), id.clone());
            (underlay, underlying)
        });
        let declared = Declared {
            node,
            id,
            default: ArcRwSignal::new(default),
            keep: view_keep(),
            underlay,
            setup: Setup::begin(),
        };
        let at_first = declared.clone();
        let declared = StoredValue::new(declared);
        // A signal that was made of it may outlive its owner.
        let pinned = move || declared.try_with_value(Declared::pin).unwrap_or_else(|| at_first.pin());
        Self { declared, value: Memo::new_with_compare(move |_| pinned().get(), |_, _| true) }
    }

    /// Makes this control state, such as the open tab. It is stored even where view state is off,
    /// does not count as a change, and is not offered to another tab.
    #[must_use]
    pub fn control(self) -> Self {
        self.kept(Keep::Control)
    }

    /// Makes this a secret, which reaches no storage, log or trace.
    #[must_use]
    pub fn secret(self) -> Self {
        self.kept(Keep::Secret)
    }

    /// For state that is stored in a shape of its own, which a form's value does not have.
    pub(super) fn without_underlay(self) -> Self {
        self.declared.try_update_value(|declared| declared.underlay = None);
        self
    }

    fn kept(self, keep: Keep) -> Self {
        self.declared.try_update_value(|declared| {
            if declared.keep != Keep::Secret {
                declared.keep = keep;
            }
        });
        self
    }

    /// This state at its present path, for async work that may outlast a row's item.
    ///
    /// Gives `None` once the component has gone.
    pub fn pinned(self) -> Option<Pinned<T>> {
        self.declared.try_get_value().map(|declared| untrack(|| declared.pin()))
    }

    /// Whether the value has been changed from its default. Reactive.
    pub fn has_changes(self) -> bool {
        self.track();
        self.pinned().is_some_and(|pinned| {
            pinned.path.is_some_and(|path| pinned.runtime.store.get().get(&path).is_some())
        })
    }

    /// Goes back to the default, or in a draft layer to the value beneath.
    #[track_caller]
    pub fn reset(self) {
        if let Some(pinned) = self.pinned() {
            pinned.reset();
        }
    }
}

impl<T: Storable> Clone for State<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Storable> Copy for State<T> {}

impl<T: Storable> DefinedAt for State<T> {
    fn defined_at(&self) -> Option<&'static Location<'static>> {
        self.value.defined_at()
    }
}

impl<T: Storable> IsDisposed for State<T> {
    fn is_disposed(&self) -> bool {
        self.declared.is_disposed()
    }
}

impl<T: Storable> Track for State<T> {
    fn track(&self) {
        crate::state::track_quietly(&self.value);
    }
}

impl<T: Storable> ReadUntracked for State<T> {
    type Value = <Memo<T> as ReadUntracked>::Value;

    fn try_read_untracked(&self) -> Option<Self::Value> {
        self.value.try_read_untracked()
    }
}

impl<T: Storable> Update for State<T> {
    type Value = T;

    #[track_caller]
    fn try_maybe_update<U>(&self, change: impl FnOnce(&mut T) -> (bool, U)) -> Option<U> {
        let declared = self.declared.try_get_value()?;
        let pinned = untrack(|| declared.pin());
        let is_setup = declared.setup.is_running();
        let mut value = if is_setup { pinned.default.clone() } else { untrack(|| pinned.get()) };
        let (did_change, result) = change(&mut value);
        if did_change && is_setup {
            declared.default.set(Arc::new(move || value.clone()));
        } else if did_change {
            pinned.write(&value, origin());
        }
        Some(result)
    }
}

impl<T: Storable> From<State<T>> for Signal<T> {
    fn from(state: State<T>) -> Self {
        state.value.into()
    }
}

impl<T: Storable> IntoSplitSignal for State<T> {
    type Value = T;
    type Read = Self;
    type Write = Self;

    fn into_split_signal(self) -> (Self, Self) {
        (self, self)
    }
}

/// As Leptos's signals do, it writes its value and is tracked.
impl<T: Storable> serde::Serialize for State<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.try_get().serialize(serializer)
    }
}
