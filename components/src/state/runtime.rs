//! One app's store and control tree. This is the only place that writes the store.

use super::{command::Handlers, watchers::Watchers};
use crate::context::{Listeners, Lock};
use formwork_core::{
    path::Path,
    state::{Change, Entry, Origin, Store, Write, shadowed},
    tree::Tree,
};
use leptos::{
    prelude::*,
    reactive::graph::{Observer, Source},
};
use std::sync::Arc;

type Listener = dyn Fn(&[Change], Origin) + Send + Sync;

#[derive(Default)]
pub(crate) struct Runtime {
    pub store: Lock<Store>,
    pub tree: Lock<Tree>,
    /// Fires when a scope comes, goes or takes another id.
    pub tree_changed: ArcTrigger,
    /// True while a kept draft is being read back.
    pub restoring: ArcRwSignal<bool>,
    /// The field that the user is typing in. Nothing from a server may change it.
    pub typing: Lock<Option<Path>>,
    pub(super) handlers: Handlers,
    is_removing: Lock<bool>,
    at_path: Watchers,
    below_path: Watchers,
    listeners: Listeners<Arc<Listener>>,
}

/// Tracks a source if anything is observing, and is silent otherwise.
pub(crate) fn track_quietly(source: &impl Track) {
    if Observer::get().is_some() {
        source.track();
    }
}

impl Runtime {
    /// The value at a path, or else the one that it shadows through draft layers. Tracked.
    pub fn read(&self, path: &Path) -> Option<Entry> {
        self.read_exactly(path).or_else(|| self.read_beneath(path))
    }

    /// The value that a path would show if it had none of its own. Tracked.
    pub fn read_beneath(&self, path: &Path) -> Option<Entry> {
        let layers = self.tree.get().layers(path);
        shadowed(path, &layers).iter().find_map(|path| self.read_exactly(path))
    }

    pub fn read_exactly(&self, path: &Path) -> Option<Entry> {
        self.at_path.track(path);
        self.store.get().get(path).cloned()
    }

    /// Tracks the input at or below a path.
    pub fn track_within(&self, scope: &Path) {
        self.below_path.track(scope);
    }

    /// Listeners hear of a write before any effect does, so input is journalled before app code can panic.
    pub fn write(&self, writes: Vec<Write>, origin: Origin) {
        let changes = self.store.get().apply(writes);
        if changes.is_empty() {
            return;
        }
        self.typing.get().take_if(|typing| changes.iter().any(|change| change.path == *typing));
        for listener in &self.listeners.all() {
            listener(&changes, origin);
        }
        for change in changes {
            self.at_path.notify(&change.path);
            let input = if change.is_input() { Some(change.path) } else { None };
            let scopes = std::iter::successors(input, Path::parent);
            for scope in scopes {
                self.below_path.notify(&scope);
            }
        }
    }

    /// Writes what came from a server, but for the field that is being typed in.
    pub fn write_remote(&self, mut writes: Vec<Write>) {
        let typing = self.typing.get().clone();
        writes.retain(|(path, _)| Some(path) != typing.as_ref());
        self.write(writes, Origin::Sync);
    }

    /// Tracks the coming, going and renaming of scopes, until the reader's owner is cleaned up.
    pub fn track_tree(&self) {
        if let Some(reader) = Observer::get() {
            self.tree_changed.track();
            let tree_changed = self.tree_changed.clone();
            on_cleanup(move || tree_changed.remove_subscriber(&reader));
        }
    }

    /// Tells of a removal once the whole clean-up is over, so that no reader that is going wakes.
    pub fn tree_will_change(self: &Arc<Self>) {
        if !std::mem::replace(&mut *self.is_removing.get(), true) {
            let runtime = self.clone();
            crate::browser::soon(move || {
                *runtime.is_removing.get() = false;
                runtime.tree_changed.notify();
            });
        }
    }

    /// Calls `listener` with each write, until the current owner is cleaned up.
    pub fn listen(&self, listener: impl Fn(&[Change], Origin) + Send + Sync + 'static) {
        self.listeners.add(Arc::new(listener));
    }

    /// Ends once the kept draft is back, or is known not to come.
    pub async fn restored(&self) {
        let restoring = self.restoring.clone();
        super::until_true(move || !restoring.get()).await;
    }
}
