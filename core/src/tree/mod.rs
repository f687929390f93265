//! The live scopes and controls, indexed so that no lookup walks the tree.

mod index;
mod slab;

pub use slab::NodeId;

use crate::path::{Id, Path};
use index::{Index, Name};
use slab::Slab;
use std::{
    any::{Any, TypeId, type_name},
    sync::Arc,
};

/// Why a lookup found no control.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LookupError {
    /// Nothing lives at the path.
    #[error("no control is at `{0}`: check the path, or use `wait_for` if it is built later")]
    NotFound(Path),
    /// A recursive search found nothing.
    #[error("no control below `{scope}` has the id `{id}`: check the id, or search from further up")]
    NoMatch {
        /// Where the search began.
        scope: Path,
        /// What it looked for.
        id: Id,
    },
    /// A recursive search found several equally near controls. These are two of them.
    #[error("`{0}` and `{1}` are equally near: look one up by its path")]
    Ambiguous(Path, Path),
    /// Two live controls have one path.
    #[error("two live controls have the path `{0}`: give one another id, or a scope of its own")]
    Duplicate(Path),
    /// The control is of another type.
    #[error("`{path}` is {found}, not {wanted}: look it up as what it is")]
    WrongType {
        /// Where the control is.
        path: Path,
        /// The type asked for.
        wanted: &'static str,
        /// The type that is there.
        found: &'static str,
    },
    /// No scope above is a control of the type.
    #[error("nothing above `{scope}` is {wanted}: put this control inside one")]
    NoAncestor {
        /// Where the search began.
        scope: Path,
        /// The type asked for.
        wanted: &'static str,
    },
    /// The control or scope has been removed, or its row now shows another item.
    #[error("the control at `{0}` has gone: look it up again once it is shown")]
    Gone(Path),
}

/// What a control offers to those who look it up.
#[derive(Clone)]
pub struct Exposed {
    value: Arc<dyn Any + Send + Sync>,
    kind: TypeId,
    name: &'static str,
}

impl Exposed {
    /// Wraps a control's public face.
    pub fn new<T: Send + Sync + 'static>(value: T) -> Self {
        Self { value: Arc::new(value), kind: TypeId::of::<T>(), name: type_name::<T>() }
    }

    /// The control, if it is a `T`.
    pub fn get<T: Send + Sync + 'static>(&self) -> Option<Arc<T>> {
        self.value.clone().downcast().ok()
    }
}

#[derive(Default)]
struct Node {
    /// Nearest first.
    ancestors: Vec<NodeId>,
    /// A pooled row that shows no item has none, and nothing in it can be found.
    id: Option<Id>,
    is_layer: bool,
    control: Option<Exposed>,
}

/// Every live scope, some of which are controls.
#[derive(Default)]
pub struct Tree {
    nodes: Slab<Node>,
    /// By ancestor, distance from it and id. Distance 1 serves lookup by path.
    named: Index<(NodeId, usize, Name)>,
    typed: Index<(NodeId, TypeId)>,

    depth: usize,
}

impl Tree {
    /// The scope above all others.
    pub const ROOT: NodeId = slab::ROOT;

    /// Adds a scope with no id yet. A layer's values shadow those of the scope above it.
    pub fn insert(&mut self, parent: NodeId, is_layer: bool) -> NodeId {
        let ancestors = [&[parent], self.ancestors(parent)].concat();
        self.depth = self.depth.max(ancestors.len());
        self.nodes.insert(Node { ancestors, is_layer, ..Node::default() })
    }

    /// Gives a scope its id, or takes it away. The cost does not depend on what the scope holds.
    pub fn rename(&mut self, node: NodeId, id: Option<Id>) {
        let Some(entry) = self.nodes.get_mut(&node) else { return };
        for (distance, &above) in (1..).zip(&entry.ancestors) {
            if let Some(old) = &entry.id {
                self.named.remove(&(above, distance, old.into()), node);
            }
            if let Some(new) = &id {
                self.named.insert((above, distance, new.into()), node);
            }
        }
        entry.id = id;
    }

    /// Makes a scope a control, or a plain scope again.
    pub fn expose(&mut self, node: NodeId, control: Option<Exposed>) -> Option<Exposed> {
        let entry = self.nodes.get_mut(&node)?;
        for &above in &entry.ancestors {
            if let Some(old) = &entry.control {
                self.typed.remove(&(above, old.kind), node);
            }
            if let Some(new) = &control {
                self.typed.insert((above, new.kind), node);
            }
        }
        std::mem::replace(&mut entry.control, control)
    }

    /// Removes a scope. Its control is returned so that the caller can drop it outside any lock.
    pub fn remove(&mut self, node: NodeId) -> Option<Exposed> {
        self.rename(node, None);
        let control = self.expose(node, None);
        self.nodes.remove(&node);
        control
    }

    /// The scopes above, nearest first.
    pub fn ancestors(&self, node: NodeId) -> &[NodeId] {
        self.nodes.get(&node).map_or(&[], |entry| &entry.ancestors)
    }

    /// A scope's path, unless it has gone or lies in a pooled row.
    pub fn path(&self, node: NodeId) -> Option<Path> {
        let mut path = Path::root();
        for step in self.ancestors(node).iter().rev().chain([&node]) {
            if *step != Self::ROOT {
                path.push(self.nodes.get(step)?.id.as_ref()?);
            }
        }
        Some(path)
    }

    /// Whether a sibling has this scope's id.
    pub fn has_twin(&self, node: NodeId) -> bool {
        let Some(Node { ancestors, id: Some(id), .. }) = self.nodes.get(&node) else { return false };
        self.named.get(&(ancestors[0], 1, id.into())).nth(1).is_some()
    }

    /// The scope at a path.
    pub fn node_at(&self, path: &Path) -> Result<NodeId, LookupError> {
        let mut node = Self::ROOT;
        for id in path.ids() {
            let mut found = self.named.get(&(node, 1, (&id).into()));
            node = found.next().ok_or_else(|| LookupError::NotFound(path.clone()))?;
            if found.next().is_some() {
                return Err(LookupError::Duplicate(self.path(node).unwrap_or_default()));
            }
        }
        Ok(node)
    }

    /// The control at a path, if it is a `T`.
    pub fn find<T: 'static>(&self, path: &Path) -> Result<&Exposed, LookupError> {
        let control = self.control(self.node_at(path)?);
        control.filter(|control| control.kind == TypeId::of::<T>()).ok_or_else(|| {
            let found = control.map_or("a plain scope", |control| control.name);
            LookupError::WrongType { path: path.clone(), wanted: type_name::<T>(), found }
        })
    }

    /// The path of the nearest scope below `scope` with an id, breadth first.
    pub fn search(&self, scope: NodeId, id: &Id) -> Result<Path, LookupError> {
        for distance in 1..=self.depth {
            let nodes = self.named.get(&(scope, distance, id.into()));
            let mut paths = nodes.filter_map(|node| self.path(node));
            match (paths.next(), paths.next()) {
                (Some(one), Some(two)) if one == two => return Err(LookupError::Duplicate(one)),
                (Some(one), Some(two)) => return Err(LookupError::Ambiguous(one, two)),
                (Some(path), None) => return Ok(path),
                (None, _) => {}
            }
        }
        Err(LookupError::NoMatch { scope: self.path(scope).unwrap_or_default(), id: id.clone() })
    }

    /// The path of the nearest control of a type, from `scope` itself outward.
    pub fn ancestor<T: 'static>(&self, scope: NodeId) -> Result<Path, LookupError> {
        std::iter::once(&scope)
            .chain(self.ancestors(scope))
            .find(|&&node| self.control(node).is_some_and(|it| it.kind == TypeId::of::<T>()))
            .and_then(|&node| self.path(node))
            .ok_or_else(|| LookupError::NoAncestor {
                scope: self.path(scope).unwrap_or_default(),
                wanted: type_name::<T>(),
            })
    }

    /// The paths of all controls of a type below `scope`, oldest first.
    pub fn all<T: 'static>(&self, scope: NodeId) -> Vec<Path> {
        let nodes = self.typed.get(&(scope, TypeId::of::<T>()));
        nodes.filter_map(|node| self.path(node)).collect()
    }

    /// Every live path, with its control's type name if it has one.
    pub fn outline(&self) -> Vec<(Path, Option<&'static str>)> {
        let describe = |&node| Some((self.path(node)?, self.control(node).map(|it| it.name)));
        self.nodes.keys().filter_map(describe).collect()
    }

    /// The live layers that a path lies in, innermost first.
    pub fn layers(&self, path: &Path) -> Vec<Path> {
        let mut layers = Vec::new();
        let mut node = Self::ROOT;
        for id in path.ids() {
            let Some(next) = self.named.get(&(node, 1, (&id).into())).last() else { break };
            node = next;
            if self.nodes.get(&node).is_some_and(|entry| entry.is_layer) {
                layers.extend(self.path(node));
            }
        }
        layers.reverse();
        layers
    }

    fn control(&self, node: NodeId) -> Option<&Exposed> {
        self.nodes.get(&node)?.control.as_ref()
    }
}
