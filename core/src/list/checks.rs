//! Which nodes of a tree are checked.

use super::outline::{NodeIndex, Outline};
use crate::path::Path;
use std::collections::BTreeSet;

/// A node's checkbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// Neither it nor any below it.
    Off,
    /// Some below it.
    Mixed,
    /// It and all below it.
    On,
}

/// The topmost checked nodes, each by its keys from the top, such as `europe/norway`.
///
/// A path says where its node lies, so a closed node is known to be mixed with nothing loaded below it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checks(BTreeSet<Path>);

impl Checks {
    /// Reads what [`texts`](Self::texts) gave.
    pub fn from_texts(texts: &[String]) -> Self {
        Self(texts.iter().map(|text| Path::from_escaped(&format!("/{text}"))).collect())
    }

    /// The paths, in order.
    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(|path| path.relative().into()).collect()
    }

    /// A node's checkbox.
    pub fn of<T>(&self, outline: &Outline<T>, node: NodeIndex) -> Check {
        if self.0.is_empty() {
            return Check::Off;
        }
        let path = outline.path(node);
        if self.0.range(path.descendants()).next().is_some() && !self.covers(&path) {
            return Check::Mixed;
        }
        if self.covers(&path) { Check::On } else { Check::Off }
    }

    fn covers(&self, path: &Path) -> bool {
        std::iter::successors(Some(path.clone()), Path::parent).any(|above| self.0.contains(&above))
    }

    /// Checks a node and all below it or, if they are checked, clears them.
    pub fn toggle<T>(&mut self, outline: &Outline<T>, node: NodeIndex) {
        if self.of(outline, node) == Check::On {
            self.clear(outline, node);
        } else {
            self.check(outline, node);
        }
    }

    fn check<T>(&mut self, outline: &Outline<T>, node: NodeIndex) {
        for step in outline.upward(node) {
            let path = outline.path(step);
            self.0.retain(|other| !other.is_within(&path));
            self.0.insert(path);
            if !siblings(outline, step).all(|sibling| self.0.contains(&sibling)) {
                return;
            }
        }
    }

    /// A checked node above gives way to those beside the way down.
    fn clear<T>(&mut self, outline: &Outline<T>, node: NodeIndex) {
        for step in outline.upward(node) {
            let path = outline.path(step);
            let is_inherited = path.parent().is_some_and(|parent| self.covers(&parent));
            if step == node {
                self.0.retain(|other| !other.is_within(&path));
            }
            if is_inherited {
                self.0.extend(siblings(outline, step));
            }
            self.0.remove(&path);
            if !is_inherited {
                return;
            }
        }
    }
}

/// With the node's own.
fn siblings<T>(outline: &Outline<T>, node: NodeIndex) -> impl Iterator<Item = Path> {
    let parent = outline.parent(node);
    let above = outline.path(parent);
    outline.children(parent).iter().map(move |child| above.child(outline.key(*child)))
}
