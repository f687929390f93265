//! Fills an outline from a source, and keeps what is open by path.

use super::source::{ChildrenOf, Shape};
use crate::{
    browser::IN_BROWSER,
    context::Lock,
    markup::{Reported, Reporter, live},
    source::{Coming, Items},
    state::{Node, track_quietly},
};
use formwork_core::{
    list::{Lack, Line, Lookup, NodeIndex, Outline, Seed},
    path::{Id, Path},
    state::{Entry, Keep, Origin},
};
use leptos::prelude::*;
use std::{
    panic::Location,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

/// Below a node's key: whether it is open, if the user has made that other than it was at first.
const OPEN: &str = "fw:open";

#[derive(Debug, thiserror::Error)]
#[error("two nodes of a tree have the key `{0}`, so the second is left out: give each a key of its own")]
struct SameKey(Id);

pub struct Nodes<T: Send + Sync + 'static> {
    shape: Shape<T>,
    outline: Lock<Outline<T>>,
    changed: ArcTrigger,
    scope: Node,
    requests: AtomicU64,
    failed: Lock<Vec<Id>>,
    reporter: Reporter,
    mistake: Lock<Option<Reported>>,
}

impl<T: Clone + Send + Sync> Nodes<T> {
    /// Call it in the tree's scope.
    pub fn start(shape: Shape<T>) -> Arc<Self> {
        let nodes = Arc::new(Self {
            shape,
            outline: Lock::default(),
            changed: ArcTrigger::new(),
            scope: Node::current(),
            requests: AtomicU64::new(0),
            failed: Lock::default(),
            reporter: Reporter::here(),
            mistake: Lock::default(),
        });
        if !IN_BROWSER {
            untrack(|| nodes.rebuild());
        }
        let rebuilt = nodes.clone();
        live::effect(move || rebuilt.rebuild());
        let restored = nodes.clone();
        live::effect(move || {
            if !restored.scope.runtime.restoring.get() {
                untrack(|| restored.apply_stored());
            }
        });
        nodes
    }

    /// Reads the outline. No code of the app's may run meanwhile. Tracked.
    pub fn with<R>(&self, read: impl FnOnce(&Outline<T>) -> R) -> R {
        track_quietly(&self.changed);
        read(&self.outline.get())
    }

    /// It tracks the roots, and the tree's path, which changes in a recycled row.
    fn rebuild(self: &Arc<Self>) {
        self.scope.path();
        let Some(roots) = self.shape.roots.try_get() else { return };
        drop(self.mistake.get().take());
        *self.outline.get() = Outline::default();
        untrack(|| self.open_all(self.adopt(NodeIndex::ROOT, roots)));
    }

    /// The draft comes back after the tree is built.
    fn apply_stored(self: &Arc<Self>) {
        let Some(home) = self.scope.path() else { return };
        let toggle = |(path, entry): (&Path, &Entry)| {
            let key = path.parent()?.id().filter(|key| *path == home.child(key).child(OPEN))?;
            Some((key, &*entry.json == "true"))
        };
        let toggles: Vec<(Id, bool)> =
            self.scope.runtime.store.get().within(&home).filter_map(toggle).collect();
        for (key, is_open) in toggles {
            let node = self.outline.get().find(&key);
            if let Some(node) = node {
                self.show(node, is_open);
            }
        }
    }

    /// Opens or closes a node, and remembers that.
    pub fn set_open(self: &Arc<Self>, node: NodeIndex, is_open: bool) {
        let Some(item) = self.item(node).filter(|item| self.shape.has_children.of(item)) else { return };
        if let Some(home) = untrack(|| self.scope.path()) {
            let path = home.child(self.shape.key.of(&item)).child(OPEN);
            let entry = Entry { json: is_open.to_string().into(), keep: Keep::Control };
            let entry = Some(entry).filter(|_| is_open != self.shape.starts_open.of(&item));
            self.scope.runtime.write(vec![(path, entry)], Origin::Code(Location::caller()));
        }
        untrack(|| self.show(node, is_open));
    }

    /// Asks for a node's children again.
    pub fn refresh(self: &Arc<Self>, node: NodeIndex) {
        if self.item(node).is_some_and(|item| untrack(|| self.shape.has_children.of(&item))) {
            self.outline.get().make_branch(node);
        }
        self.outline.get().set_lack(node, Lack::Unasked);
        let is_open = self.outline.get().is_open(node);
        untrack(|| self.show(node, is_open));
    }

    fn show(self: &Arc<Self>, node: NodeIndex, is_open: bool) {
        if is_open {
            return self.open_all(vec![node]);
        }
        self.outline.get().set_open(node, false);
        self.changed.notify();
    }

    fn item(&self, node: NodeIndex) -> Option<T> {
        self.outline.get().item(node).cloned()
    }

    fn open_all(self: &Arc<Self>, mut waiting: Vec<NodeIndex>) {
        while let Some(node) = waiting.pop() {
            self.outline.get().set_open(node, true);
            let needs_children =
                matches!(self.outline.get().lack(node), Some(Lack::Unasked | Lack::Failed(_)));
            let Some(item) = self.item(node).filter(|_| needs_children) else { continue };
            match &self.shape.children_of {
                ChildrenOf::AtHand(children_of) => waiting.extend(self.adopt(node, children_of.of(&item))),
                ChildrenOf::Loaded(load) if IN_BROWSER => self.await_children(node, load(item)),
                ChildrenOf::Loaded(_) => {}
            }
        }
        self.changed.notify();
    }

    /// Gives a node its children, and says which of them are to be open.
    fn adopt(&self, parent: NodeIndex, items: Vec<T>) -> Vec<NodeIndex> {
        let home = self.scope.path().unwrap_or_default();
        let mut seeds = Vec::with_capacity(items.len());
        let mut to_open = Vec::new();
        for item in items {
            let key = self.shape.key.of(&item);
            let is_branch = self.shape.has_children.of(&item);
            if is_branch && self.stored(&home, &key).unwrap_or_else(|| self.shape.starts_open.of(&item)) {
                to_open.push(key.clone());
            }
            seeds.push(Seed { key, item, is_branch });
        }
        let doubled = self.outline.get().set_children(parent, seeds);
        if let Some(key) = doubled.into_iter().next() {
            *self.mistake.get() = Some(self.reporter.report(SameKey(key)));
        }
        let outline = self.outline.get();
        let found = to_open.iter().rev().filter_map(|key| outline.find(key));
        found.filter(|node| outline.parent(*node) == parent).collect()
    }

    fn stored(&self, home: &Path, key: &Id) -> Option<bool> {
        Some(&*self.scope.runtime.store.get().get(&home.child(key).child(OPEN))?.json == "true")
    }

    fn await_children(self: &Arc<Self>, node: NodeIndex, coming: Coming<Vec<T>>) {
        let request = Lack::Loading(self.requests.fetch_add(1, Ordering::Relaxed));
        let key = self.outline.get().key(node).clone();
        self.outline.get().set_lack(node, request.clone());
        let nodes = Arc::downgrade(self);
        wasm_bindgen_futures::spawn_local(async move {
            let answer = coming.await;
            let Some(nodes) = nodes.upgrade() else { return };
            // The tree may have been rebuilt, or the node refreshed.
            let node =
                nodes.with(|outline| outline.find(&key).filter(|node| outline.lack(*node) == Some(&request)));
            let Some(node) = node else { return };
            match answer {
                Ok(children) => nodes.open_all(nodes.adopt(node, children)),
                Err(error) => {
                    nodes.outline.get().set_lack(node, Lack::Failed(error.to_string().into()));
                    nodes.failed.get().push(key);
                    nodes.changed.notify();
                }
            }
        });
    }

    /// Asks again wherever a load has failed.
    pub fn retry(self: &Arc<Self>) {
        let failed = std::mem::take(&mut *self.failed.get());
        for key in failed {
            let has_failed = |outline: &Outline<T>, node| matches!(outline.lack(node), Some(Lack::Failed(_)));
            let node =
                untrack(|| self.with(|outline| outline.find(&key).filter(|node| has_failed(outline, *node))));
            if let Some(node) = node {
                self.refresh(node);
            }
        }
    }
}

impl<T: Clone + Send + Sync> Items<T> for Arc<Nodes<T>> {
    fn rows(&self) -> usize {
        self.with(Outline::rows)
    }

    fn get(&self, index: usize) -> Lookup<T> {
        let outline = self.outline.get();
        match outline.line(index) {
            Some(Line::Node(node)) => outline.item(node).cloned().map_or(Lookup::Loading, Lookup::Ready),
            Some(Line::StandIn(parent)) => match outline.lack(parent) {
                Some(Lack::Failed(why)) => Lookup::Failed(why.to_string()),
                _ => Lookup::Loading,
            },
            None => Lookup::Loading,
        }
    }

    /// So that "select all" takes no node that is out of sight in a closed one.
    fn is_filtered(&self) -> bool {
        true
    }

    fn retry(&self) {
        Nodes::retry(self);
    }
}
