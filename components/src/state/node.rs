//! A scope's entry in the control tree.

use super::{Runtime, runtime::track_quietly};
use crate::{
    browser::after_settling,
    context::Lock,
    markup::{Reported, Reporter},
};
use formwork_core::{
    path::{Id, Path},
    tree::{LookupError, NodeId, Tree},
};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Node {
    pub runtime: Arc<Runtime>,
    pub id: NodeId,
    /// One for each row at or above this scope. It fires when the row is given another item.
    rebound: Arc<[ArcTrigger]>,
    /// The nearest of those rows.
    row: Option<NodeId>,
}

impl Node {
    pub fn root() -> Self {
        // This comes before any control has hydrated, so what was typed is noted in time.
        untrack(crate::browser::is_hydrating);
        Self { runtime: Arc::default(), id: Tree::ROOT, rebound: Arc::new([]), row: None }
    }

    /// The nearest scope.
    pub fn current() -> Self {
        crate::context::ambient::or_provide(Self::root)
    }

    /// The path, unless the scope has gone or its row is idle. Tracked.
    pub fn path(&self) -> Option<Path> {
        for rebound in self.rebound.iter() {
            track_quietly(rebound);
        }
        self.runtime.tree.get().path(self.id)
    }

    pub fn row_key(&self) -> Option<Id> {
        self.runtime.tree.get().path(self.row?)?.ids().last()
    }

    pub fn add_scope(&self, id: Id, is_layer: bool) -> Registration {
        let registration = self.add(is_layer, self.rebound.clone());
        registration.rename(Some(id));
        registration
    }

    /// Adds a scope that has no id yet, and may be given one after another.
    pub fn add_row(&self) -> Registration {
        let mut row = self.add(false, self.rebound.iter().cloned().chain([ArcTrigger::new()]).collect());
        row.node.row = Some(row.node.id);
        row
    }

    fn add(&self, is_layer: bool, rebound: Arc<[ArcTrigger]>) -> Registration {
        let id = self.runtime.tree.get().insert(self.id, is_layer);
        let node = Self { runtime: self.runtime.clone(), id, rebound, row: self.row };
        Registration { node, reporter: Reporter::here(), duplicate: Arc::default() }
    }
}

/// Keeps a scope in the tree until it is dropped.
pub(crate) struct Registration {
    pub node: Node,
    reporter: Reporter,
    duplicate: Arc<Lock<Option<Reported>>>,
}

impl Registration {
    /// Gives a row another key, or with `None` takes it out of reach of lookups and writes.
    pub fn rebind(&self, key: Option<Id>) {
        let is_shown = key.is_some();
        self.rename(key);
        if let Some(rebound) = self.node.rebound.last().filter(|_| is_shown) {
            rebound.notify();
        }
    }

    fn rename(&self, id: Option<Id>) {
        let has_twin = {
            let mut tree = self.node.runtime.tree.get();
            tree.rename(self.node.id, id);
            tree.has_twin(self.node.id)
        };
        drop(self.duplicate.get().take());
        self.node.runtime.tree_changed.notify();
        if has_twin {
            self.report_twin();
        }
    }

    /// Lookups fail from now on. The report waits, since the twin may be on its way out.
    fn report_twin(&self) {
        let node = self.node.clone();
        let reporter = self.reporter.clone();
        let duplicate = Arc::downgrade(&self.duplicate);
        after_settling(move || {
            let has_twin = node.runtime.tree.get().has_twin(node.id);
            if let (true, Some(path), Some(duplicate)) = (has_twin, node.path(), duplicate.upgrade()) {
                drop(duplicate.get().take());
                *duplicate.get() = Some(reporter.report(LookupError::Duplicate(path)));
            }
        });
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        let control = self.node.runtime.tree.get().remove(self.node.id);
        drop(control);
        self.node.runtime.tree_will_change();
    }
}
