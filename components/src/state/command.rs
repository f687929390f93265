//! Commands, which bubble from a scope up to whoever handles their type.

use super::{Node, Scope};
use crate::context::Lock;
use formwork_core::{
    path::{Id, Path},
    tree::NodeId,
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::{
    any::{Any, TypeId},
    sync::{Arc, Weak},
};

/// A command on its way up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Raised<C> {
    /// The command.
    pub command: C,
    /// The key of the nearest row that it was raised in.
    pub row: Option<Id>,
    /// The scope that it was raised in.
    pub from: Path,
}

type Handler = dyn Fn(&dyn Any) + Send + Sync;
type Listed = Vec<Weak<Handler>>;

/// An app's handlers, by scope and type of command.
#[derive(Default)]
pub(crate) struct Handlers(Lock<FxHashMap<(NodeId, TypeId), Listed>>);

/// Handles the commands of type `C` that are raised in or below the nearest scope.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Remove;
///
/// #[component]
/// fn RemoveButton() -> impl IntoView {
///     let scope = use_scope();
///     view! { <button on:click=move |_| _ = scope.raise(Remove)>"Remove"</button> }
/// }
///
/// # fn page(names: RwSignal<Vec<String>>) {
/// on_command(move |raised: Raised<Remove>| {
///     names.write().retain(|name| raised.row != Some(name.into()));
/// });
/// # }
/// ```
pub fn on_command<C: Clone + 'static>(handle: impl Fn(Raised<C>) + Send + Sync + 'static) {
    let node = Node::current();
    let handler: Arc<Handler> = Arc::new(move |raised| {
        if let Some(command) = raised.downcast_ref().cloned() {
            handle(command);
        }
    });
    let key = (node.id, TypeId::of::<C>());
    node.runtime.handlers.0.get().entry(key).or_default().push(Arc::downgrade(&handler));
    on_cleanup(move || {
        drop(handler);
        let mut handlers = node.runtime.handlers.0.get();
        if let Some(live) = handlers.get_mut(&key) {
            live.retain(|handler| handler.strong_count() > 0);
            if live.is_empty() {
                handlers.remove(&key);
            }
        }
    });
}

impl Scope {
    /// Sends a command to the nearest scope, from this one up, that handles its type.
    ///
    /// Returns whether there was one. See [`on_command`].
    pub fn raise<C: Clone + 'static>(self, command: C) -> bool {
        let Some((node, from)) = untrack(|| self.located()) else { return false };
        let scopes = [&[node.id], node.runtime.tree.get().ancestors(node.id)].concat();
        let handlers_in = |scope| node.runtime.handlers.0.get().get(&(scope, TypeId::of::<C>())).cloned();
        let Some(handlers) = scopes.into_iter().find_map(handlers_in) else { return false };
        let raised = Raised { command, row: node.row_key(), from };
        for handler in handlers.iter().filter_map(Weak::upgrade) {
            handler(&raised);
        }
        true
    }
}
