//! Draft layers: changes that are later committed or discarded.

use super::{Node, Scope, Scoped, enter, expose, use_scope};
use formwork_core::{
    path::{Id, Path},
    state::{Change, History, Origin, Write},
};
use leptos::prelude::*;
use std::panic::Location;

/// A layer over the state of the scope that it stands in. See [`Draft`](fn@Draft).
#[derive(Clone, Copy)]
pub struct Draft {
    scope: Scope,
    /// With the path that it belongs to, which changes in a recycled row.
    history: RwSignal<(Path, History)>,
    is_replaying: StoredValue<bool>,
}

/// The nearest draft layer.
pub fn use_draft() -> Option<Draft> {
    use_context()
}

/// Shows the surrounding scope's state, and holds changes to it apart until they are committed.
///
/// Layers nest, and their changes are kept through a reload like any other state.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[component]
/// fn Name() -> impl IntoView {
///     view! { <input bind:value=use_state("name", String::new)/> }
/// }
///
/// # fn page() -> impl IntoView {
/// view! {
///     <Name/>
///     <Draft id="edit" let:draft>
///         <Name/> // the same name, until it is changed here
///         <button on:click=move |_| draft.commit()>"OK"</button>
///         <button on:click=move |_| draft.discard()>"Cancel"</button>
///     </Draft>
/// }
/// # }
/// ```
#[component]
pub fn Draft<V: IntoView + 'static, F: FnOnce(Draft) -> V>(
    /// The layer is a scope with this id.
    #[prop(into)]
    id: Id,
    /// Gets the layer.
    children: F,
) -> impl IntoView {
    layered(id, children)
}

pub(crate) fn layered<V: IntoView>(id: Id, children: impl FnOnce(Draft) -> V) -> Scoped<V> {
    enter(Node::current().add_scope(id, true), || {
        let draft =
            Draft { scope: use_scope(), history: RwSignal::default(), is_replaying: StoredValue::new(false) };
        Node::current().runtime.listen(move |changes, origin| draft.record(changes, origin));
        provide_context(draft);
        expose(draft);
        children(draft)
    })
}

impl Draft {
    /// Whether the layer holds any change. Reactive.
    pub fn has_changes(self) -> bool {
        self.scope.has_changes()
    }

    /// Applies all changes to the scope around, at once. Those of an inner layer stay there.
    #[track_caller]
    pub fn commit(self) {
        let Some((node, layer)) = untrack(|| self.scope.located()) else { return };
        let writes = node.runtime.store.get().commit(&layer);
        self.replay(writes);
        self.history.try_set(Default::default());
    }

    /// Drops all changes, those of inner layers too. This can be undone.
    #[track_caller]
    pub fn discard(self) {
        self.scope.reset();
    }

    /// Takes back the last change. A run of typing in one field is one change.
    #[track_caller]
    pub fn undo(self) {
        self.replay(self.step(History::undo));
    }

    /// Repeats the last change that was undone.
    #[track_caller]
    pub fn redo(self) {
        self.replay(self.step(History::redo));
    }

    /// Whether there is a change to undo. Reactive.
    pub fn can_undo(self) -> bool {
        self.ask(History::can_undo)
    }

    /// Whether there is a change to redo. Reactive.
    pub fn can_redo(self) -> bool {
        self.ask(History::can_redo)
    }

    fn ask(self, question: fn(&History) -> bool) -> bool {
        let here = self.scope.path();
        self.history
            .try_with(|(layer, history)| here.as_ref() == Some(layer) && question(history))
            .unwrap_or(false)
    }

    fn step<R: Default>(self, step: impl FnOnce(&mut History) -> R) -> R {
        let Some(here) = untrack(|| self.scope.path()) else { return R::default() };
        let step = |(layer, history): &mut (Path, History)| {
            if *layer != here {
                *layer = here;
                *history = History::default();
            }
            step(history)
        };
        self.history.try_update(step).unwrap_or_default()
    }

    #[track_caller]
    fn replay(self, writes: Vec<Write>) {
        if let Some(node) = self.scope.node() {
            self.is_replaying.set_value(true);
            node.runtime.write(writes, Origin::Code(Location::caller()));
            self.is_replaying.set_value(false);
        }
    }

    fn record(self, changes: &[Change], origin: Origin) {
        let Some((node, layer)) = untrack(|| self.scope.located()) else { return };
        if matches!(origin, Origin::Restore | Origin::Sync) || self.is_replaying.get_value() {
            return;
        }
        let is_ours = |change: &&Change| {
            change.path.is_within(&layer)
                && node.runtime.tree.get().layers(&change.path).first() == Some(&layer)
        };
        let ours: Vec<Change> =
            changes.iter().filter(|change| change.is_input()).filter(is_ours).cloned().collect();
        if !ours.is_empty() {
            self.step(|history| history.record(ours, origin));
            let mark = node.runtime.store.get().mark_layer(&layer);
            node.runtime.write(vec![mark], origin);
        }
    }
}
