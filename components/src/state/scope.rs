//! Scopes, which give everything in them a path.

use super::{Node, Registration, runtime::track_quietly, view_keep};
use formwork_core::{
    path::{Id, Path},
    state::{Keep, Origin},
    tree::Exposed,
};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use std::panic::Location;

/// A place in the control tree, from which controls are looked up and commands are raised.
///
/// In a recycled row it follows the row, so it always means the item that is shown.
#[derive(Clone, Copy)]
pub struct Scope {
    node: StoredValue<Node>,
    pub(super) keep: Keep,
}

/// The nearest scope. Call it while a component is built, and use the result in its handlers.
pub fn use_scope() -> Scope {
    Scope { node: StoredValue::new(Node::current()), keep: view_keep() }
}

impl Scope {
    pub(crate) fn node(self) -> Option<Node> {
        self.node.try_get_value()
    }

    pub(crate) fn located(self) -> Option<(Node, Path)> {
        let node = self.node()?;
        let path = node.path()?;
        Some((node, path))
    }

    /// The scope's path, unless it has gone. Reactive.
    pub fn path(self) -> Option<Path> {
        self.node()?.path()
    }

    /// Whether any view state in this scope differs from its default. Reactive.
    pub fn has_changes(self) -> bool {
        self.located().is_some_and(|(node, path)| {
            node.runtime.track_within(&path);
            node.runtime.store.get().input(&path).next().is_some()
        })
    }

    /// Puts all view state in this scope back to its defaults, that of unbuilt controls too.
    #[track_caller]
    pub fn reset(self) {
        if let Some((node, path)) = self.located() {
            let writes = node.runtime.store.get().discard(&path);
            node.runtime.write(writes, Origin::Code(Location::caller()));
        }
    }

    /// Whether the kept draft has been read back. Reactive.
    pub fn is_restored(self) -> bool {
        self.node().is_some_and(|node| {
            track_quietly(&node.runtime.restoring);
            !node.runtime.restoring.get_untracked()
        })
    }
}

pub(crate) type Scoped<V> = OwnedView<OwnedView<V>>;

/// Builds a view inside a scope, which lasts as long as the view.
///
/// Leptos drops a removed view's inner effects some ticks after their signals. One that a
/// clean-up woke meanwhile would read those and panic, so the first clean-up pauses them all.
pub(crate) fn enter<V>(registration: Registration, view: impl FnOnce() -> V) -> Scoped<V> {
    let outer = Owner::new();
    let first = outer.child();
    let inner = outer.child();
    let paused = inner.downgrade();
    first.with(|| {
        on_cleanup(move || {
            if let Some(owner) = paused.upgrade() {
                owner.pause();
            }
        });
    });
    let view = outer.with(|| {
        provide_context(registration.node.clone());
        on_cleanup(move || drop((registration, first)));
        inner.with(|| OwnedView::new(view()))
    });
    OwnedView::new_with_owner(view, outer)
}

/// Gives a component a scope of its own. This is how a control is written.
///
/// ```
/// use formwork::prelude::*;
/// use leptos::prelude::*;
///
/// #[derive(Clone, Copy)]
/// pub struct Counter {
///     pub count: State<u32>,
/// }
///
/// #[component]
/// pub fn Counter(#[prop(into)] id: Id) -> impl IntoView {
///     scoped(id, || {
///         let count = use_value(|| 0);
///         expose(Counter { count });
///         view! { <button on:click=move |_| count.update(|n| *n += 1)>{move || count.get()}</button> }
///     })
/// }
/// ```
pub fn scoped<V: IntoView>(id: impl Into<Id>, view: impl FnOnce() -> V) -> Scoped<V> {
    enter(Node::current().add_scope(id.into(), false), view)
}

/// Makes the nearest scope a control, which lookups find as a `T`. See [`scoped`].
pub fn expose<T: Send + Sync + 'static>(control: T) {
    let node = Node::current();
    let replaced = node.runtime.tree.get().expose(node.id, Some(Exposed::new(control)));
    drop(replaced);
    node.runtime.tree_changed.notify();
}

/// Adds an id to the paths of everything inside. It renders no element.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # #[component] fn Address() -> impl IntoView {}
/// # fn page() -> impl IntoView {
/// view! {
///     <Scope id="billing"><Address/></Scope>
///     <Scope id="shipping"><Address/></Scope>
/// }
/// # }
/// ```
#[component]
pub fn Scope(
    /// Any text that no sibling has.
    #[prop(into)]
    id: Id,
    children: Children,
) -> impl IntoView {
    scoped(id, children)
}
