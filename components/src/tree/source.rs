//! A tree's data.

use crate::{list::ItemFn, source::Coming};
use formwork_core::path::Id;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub enum ChildrenOf<T> {
    AtHand(ItemFn<T, Vec<T>>),
    Loaded(Arc<dyn Fn(T) -> Coming<Vec<T>> + Send + Sync>),
}

#[derive(Clone)]
pub struct Shape<T: Send + Sync + 'static> {
    pub roots: Signal<Vec<T>>,
    pub key: ItemFn<T, Id>,
    pub has_children: ItemFn<T, bool>,
    pub children_of: ChildrenOf<T>,
    pub starts_open: ItemFn<T, bool>,
}

/// The nodes of a [`TreeView`](fn@super::TreeView) or a [`TreeBox`](fn@super::TreeBox).
///
/// A node's children are asked for when it is first opened.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Folder { id: u32, is_empty: bool }
///
/// # async fn fetch_folders(_: u32) -> Result<Vec<Folder>, Error> { Ok(vec![]) }
/// # fn folders(top: Vec<Folder>) -> TreeSource<Folder> {
/// TreeSource::new(top, |folder: &Folder| folder.id)
///     .load_children(|folder| !folder.is_empty, |folder| fetch_folders(folder.id))
/// # }
/// ```
#[derive(Clone)]
pub struct TreeSource<T: Send + Sync + 'static>(pub(super) Shape<T>);

impl<T: Clone + Send + Sync + 'static> TreeSource<T> {
    /// The top nodes, as a vector or a signal of one. No two nodes in the whole tree may have one key.
    ///
    /// When the signal changes, the tree asks for the children of all open nodes again.
    pub fn new<K: Into<Id>>(
        roots: impl Into<Signal<Vec<T>>>,
        key: impl Fn(&T) -> K + Send + Sync + 'static,
    ) -> Self {
        Self(Shape {
            roots: roots.into(),
            key: ItemFn::from(move |item: &T| key(item).into()),
            has_children: ItemFn::from(|_: &T| false),
            children_of: ChildrenOf::AtHand(ItemFn::from(|_: &T| Vec::new())),
            starts_open: ItemFn::from(|_: &T| false),
        })
    }

    /// For children that are at hand.
    #[must_use]
    pub fn children(
        self,
        has_children: impl Fn(&T) -> bool + Send + Sync + 'static,
        children_of: impl Fn(&T) -> Vec<T> + Send + Sync + 'static,
    ) -> Self {
        Self(Shape {
            has_children: has_children.into(),
            children_of: ChildrenOf::AtHand(children_of.into()),
            ..self.0
        })
    }

    /// For children that come from a server. A row stands in for them meanwhile, and shows any error.
    #[must_use]
    pub fn load_children<Loading>(
        self,
        has_children: impl Fn(&T) -> bool + Send + Sync + 'static,
        load: impl Fn(T) -> Loading + Send + Sync + 'static,
    ) -> Self
    where
        Loading: Future<Output = Result<Vec<T>, Error>> + 'static,
    {
        let children_of = ChildrenOf::Loaded(Arc::new(move |item| Box::pin(load(item))));
        Self(Shape { has_children: has_children.into(), children_of, ..self.0 })
    }

    /// These nodes are open until the user closes them.
    #[must_use]
    pub fn open_at_first(self, starts_open: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        Self(Shape { starts_open: starts_open.into(), ..self.0 })
    }
}
