//! A tree, as lookups find it.

use super::row::Tree;
use crate::{browser::focus_in_place, list::list_box::cursor::Choice};
use formwork_core::{list::NodeIndex, path::Id};
use leptos::prelude::*;
use std::sync::Arc;

/// A tree without its items' type.
pub(super) trait AnyTree: Send + Sync {
    fn is_open(&self, key: &Id) -> bool;
    fn set_open(&self, key: &Id, is_open: bool);
    fn refresh(&self, key: &Id);
    fn focus(&self, key: &Id) -> bool;
    fn current(&self) -> Option<Id>;
}

/// A [`TreeView`](fn@super::TreeView), as lookups find it. It knows a node once that node's parent has been open.
#[derive(Clone, Copy)]
pub struct TreeView {
    pub(super) tree: StoredValue<Arc<dyn AnyTree>>,
}

impl TreeView {
    fn with<R: Default>(self, act: impl FnOnce(&dyn AnyTree) -> R) -> R {
        self.tree.try_get_value().map(|tree| act(&*tree)).unwrap_or_default()
    }

    /// Whether a node is open. Reactive.
    pub fn is_open(self, key: impl Into<Id>) -> bool {
        self.with(|tree| tree.is_open(&key.into()))
    }

    /// Opens or closes a node.
    pub fn set_open(self, key: impl Into<Id>, is_open: bool) {
        untrack(|| self.with(|tree| tree.set_open(&key.into(), is_open)));
    }

    /// Asks for a node's children again, as after adding one. It asks with the item that it has.
    ///
    /// So where an item itself holds its children, or says that it has none, refresh its parent or change the roots.
    pub fn refresh(self, key: impl Into<Id>) {
        untrack(|| self.with(|tree| tree.refresh(&key.into())));
    }

    /// Opens the way to a node, and gives it the cursor and the focus. Says whether the node is known.
    pub fn focus(self, key: impl Into<Id>) -> bool {
        untrack(|| self.with(|tree| tree.focus(&key.into())))
    }

    /// The key of the node that has the cursor. Reactive.
    pub fn current(self) -> Option<Id> {
        self.with(|tree| tree.current())
    }
}

impl<T: Clone + Send + Sync> Tree<T> {
    fn find(&self, key: &Id) -> Option<NodeIndex> {
        self.nodes.with(|outline| outline.find(key))
    }
}

impl<T: Clone + Send + Sync> AnyTree for Tree<T> {
    fn is_open(&self, key: &Id) -> bool {
        self.find(key).is_some_and(|node| self.nodes.with(|outline| outline.is_open(node)))
    }

    fn set_open(&self, key: &Id, is_open: bool) {
        if let Some(node) = self.find(key) {
            self.nodes.set_open(node, is_open);
        }
    }

    fn refresh(&self, key: &Id) {
        let Some(node) = self.find(key) else { return };
        let current = self.cursor.key().and_then(|key| self.find(&key));
        let row = self.nodes.with(|it| {
            it.row_of(node).filter(|_| current.is_some_and(|at| it.upward(at).any(|step| step == node)))
        });
        // The row that has the cursor may be about to go.
        if let Some(row) = row {
            self.cursor.rest_on(row);
        }
        self.nodes.refresh(node);
    }

    fn focus(&self, key: &Id) -> bool {
        let Some(node) = self.find(key) else { return false };
        let above: Vec<NodeIndex> = self.nodes.with(|outline| outline.upward(node).skip(1).collect());
        for branch in above {
            self.nodes.set_open(branch, true);
        }
        let Some(row) = self.nodes.with(|outline| outline.row_of(node)) else { return false };
        self.cursor.move_to(row, Choice::Keep);
        self.cursor.list.act_when_settled(|engine| focus_in_place(&engine.rows_element()));
        true
    }

    fn current(&self) -> Option<Id> {
        self.cursor.key()
    }
}
