//! Finding controls from a scope.

use super::{Node, Runtime, Scope, until};
use formwork_core::{
    path::{Id, Locator, Path},
    tree::{Exposed, LookupError, Tree},
};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use std::{marker::PhantomData, sync::Arc};

/// A control of type `T`, by its path.
///
/// It holds the path and never an element, so it cannot reach another row.
pub struct Handle<T> {
    runtime: Arc<Runtime>,
    path: Path,
    control: PhantomData<fn() -> T>,
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self { runtime: self.runtime.clone(), path: self.path.clone(), control: PhantomData }
    }
}

impl<T> std::fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Handle({})", self.path)
    }
}

impl<T: Send + Sync + 'static> Handle<T> {
    fn at(node: &Node, path: Path) -> Self {
        Self { runtime: node.runtime.clone(), path, control: PhantomData }
    }

    /// The control's path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A copy of the control, if it is there now, for one such as a grid that is itself only a handle. Reactive.
    pub fn get(&self) -> Result<T, LookupError>
    where
        T: Clone,
    {
        self.with(T::clone)
    }

    /// Uses the control, if it is there now. Reactive.
    pub fn with<R>(&self, act: impl FnOnce(&T) -> R) -> Result<R, LookupError> {
        self.runtime.track_tree();
        let found = self.runtime.tree.get().find::<T>(&self.path).map(Exposed::get::<T>);
        match found {
            Ok(Some(control)) => Ok(act(&control)),
            Ok(None) | Err(LookupError::NotFound(_)) => Err(LookupError::Gone(self.path.clone())),
            Err(error) => Err(error),
        }
    }
}

/// Each lookup is reactive: inside an effect, it runs again when controls come or go.
impl Scope {
    /// The control at a path from this scope, such as `"quantity"`, `"../total"` or `"/cart/total"`.
    pub fn find<T: Send + Sync + 'static>(self, path: impl Into<Locator>) -> Result<Handle<T>, LookupError> {
        let locator = path.into();
        self.look_up(|_, _, here| Ok(locator.resolve(here)))
    }

    /// The nearest control with an id at any depth below this scope.
    pub fn search<T: Send + Sync + 'static>(self, id: impl Into<Id>) -> Result<Handle<T>, LookupError> {
        let id = id.into();
        self.look_up(|tree, node, _| tree.search(node.id, &id))
    }

    /// The nearest control of a type that this scope is, or lies in.
    pub fn ancestor<T: Send + Sync + 'static>(self) -> Result<Handle<T>, LookupError> {
        self.look_up(|tree, node, _| tree.ancestor::<T>(node.id))
    }

    /// All live controls of a type below this scope, in the order they were built.
    pub fn all<T: Send + Sync + 'static>(self) -> Vec<Handle<T>> {
        let Some((node, _)) = self.located() else { return Vec::new() };
        node.runtime.track_tree();
        let paths = node.runtime.tree.get().all::<T>(node.id);
        paths.into_iter().map(|path| Handle::at(&node, path)).collect()
    }

    /// Like [`find`](Self::find), but waits for a control that is not built yet.
    ///
    /// The path is resolved at the call, so in a row it stays with that row's item.
    pub fn wait_for<T: Send + Sync + 'static>(
        self,
        path: impl Into<Locator>,
    ) -> LocalBoxFuture<'static, Result<Handle<T>, LookupError>> {
        let handle =
            untrack(|| self.located()).map(|(node, here)| Handle::<T>::at(&node, path.into().resolve(&here)));
        Box::pin(async move {
            let handle = handle.ok_or(LookupError::Gone(Path::root()))?;
            let waiting = handle.clone();
            until(move || {
                Some(waiting.with(|_| ())).filter(|found| !matches!(found, Err(LookupError::Gone(_))))
            })
            .await?;
            Ok(handle)
        })
    }

    fn look_up<T: Send + Sync + 'static>(
        self,
        locate: impl FnOnce(&Tree, &Node, &Path) -> Result<Path, LookupError>,
    ) -> Result<Handle<T>, LookupError> {
        let (node, here) = self.located().ok_or(LookupError::Gone(Path::root()))?;
        node.runtime.track_tree();
        let tree = node.runtime.tree.get();
        let path = locate(&tree, &node, &here)?;
        tree.find::<T>(&path)?;
        Ok(Handle::at(&node, path))
    }
}
