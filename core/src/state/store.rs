//! The values that differ from their defaults, by path.
//!
//! A draft layer needs no storage of its own. It is a scope, so its values lie below its
//! path: in the layer `/order/edit`, the value `/order/edit/name` shadows `/order/name`.

use crate::path::Path;
use std::{collections::BTreeMap, panic::Location, sync::Arc};

const LAYER_MARK: &str = "fw:layer";

/// How far a value may travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// What a user entered. It is stored, and offered to the next tab if this one closes.
    View,
    /// How a control stands, such as its scroll position. It is stored, and never offered.
    Control,
    /// View state where that is switched off. It is never stored.
    Memory,
    /// Never stored, logged or traced.
    Secret,
}

/// A value as JSON text. The store never reads it, so one of an outdated type can wait unharmed.
#[derive(Clone, PartialEq, Eq)]
pub struct Entry {
    /// The value.
    pub json: Arc<str>,
    /// How far it may travel.
    pub keep: Keep,
}

impl Entry {
    /// Whether the value goes to the browser's storage.
    pub fn is_stored(&self) -> bool {
        matches!(self.keep, Keep::View | Keep::Control)
    }

    /// Whether a user entered it, which leaves out control state.
    pub fn is_input(&self) -> bool {
        self.keep != Keep::Control
    }

    /// The value as a log or a trace may show it.
    pub fn shown(&self) -> &str {
        if self.keep == Keep::Secret { "(secret)" } else { &self.json }
    }
}

impl std::fmt::Debug for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.shown())
    }
}

/// What caused a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A handler of an `input` or `change` event.
    Typing,
    /// A kept draft.
    Restore,
    /// Data from the server.
    Sync,
    /// The code at this place.
    Code(&'static Location<'static>),
}

/// A path with its new value, or with `None` to go back to the default.
pub type Write = (Path, Option<Entry>);

/// A write that made a difference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// Where.
    pub path: Path,
    /// The value before.
    pub old: Option<Entry>,
    /// The value after.
    pub new: Option<Entry>,
}

impl Change {
    /// Whether it is to what a user entered, and not to control state.
    pub fn is_input(&self) -> bool {
        self.old.iter().chain(&self.new).any(Entry::is_input)
    }
}

/// The paths that `path` shadows, nearest first, given the layers it lies in, innermost first.
pub fn shadowed(path: &Path, layers: &[Path]) -> Vec<Path> {
    let mut below: Vec<Path> = Vec::new();
    for layer in layers {
        let above = below.last().unwrap_or(path);
        below.extend(above.moved(layer, &layer.parent().unwrap_or_default()));
    }
    below
}

/// See the module's description.
#[derive(Default)]
pub struct Store {
    entries: BTreeMap<Path, Entry>,
}

impl Store {
    /// The value at exactly this path.
    pub fn get(&self, path: &Path) -> Option<&Entry> {
        self.entries.get(path)
    }

    /// The values at and below a path.
    pub fn within(&self, scope: &Path) -> impl Iterator<Item = (&Path, &Entry)> + use<'_> {
        let own = self.entries.get_key_value(scope);
        own.into_iter().chain(self.entries.range(scope.descendants()))
    }

    /// The only way to change the store.
    pub fn apply(&mut self, writes: Vec<Write>) -> Vec<Change> {
        let apply = |(path, new): Write| {
            let old = match &new {
                Some(entry) => self.entries.insert(path.clone(), entry.clone()),
                None => self.entries.remove(&path),
            };
            if old == new { None } else { Some(Change { path, old, new }) }
        };
        writes.into_iter().filter_map(apply).collect()
    }

    /// What a user has changed at and below a path, which leaves out control state.
    pub fn input(&self, scope: &Path) -> impl Iterator<Item = (&Path, &Entry)> + use<'_> {
        self.within(scope).filter(|(_, entry)| entry.is_input())
    }

    /// The writes that drop the input at and below a path.
    pub fn discard(&self, scope: &Path) -> Vec<Write> {
        self.input(scope).map(|(path, _)| (path.clone(), None)).collect()
    }

    /// The write that marks a path as a layer while it holds input.
    ///
    /// So it is known as one after its component has gone, as when a dialog was left unanswered.
    pub fn mark_layer(&self, layer: &Path) -> Write {
        let mark = Entry { json: "true".into(), keep: Keep::Control };
        (layer.child(LAYER_MARK), self.input(layer).next().map(|_| mark))
    }

    /// Whether a path lies in a marked layer that lies below `scope`.
    pub(crate) fn is_in_layer_below(&self, path: &Path, scope: &Path) -> bool {
        let mut scopes = std::iter::successors(Some(path.clone()), Path::parent).take_while(|it| it != scope);
        scopes.any(|scope| self.entries.contains_key(&scope.child(LAYER_MARK)))
    }

    /// The writes that move a layer's input into the scope above it. That of an inner layer stays.
    pub fn commit(&self, layer: &Path) -> Vec<Write> {
        let target = layer.parent().unwrap_or_default();
        let moving: Vec<_> =
            self.input(layer).filter(|(path, _)| !self.is_in_layer_below(path, layer)).collect();
        let removals = moving.iter().map(|(path, _)| ((*path).clone(), None));
        let lower =
            |(path, entry): &(&Path, &Entry)| Some((path.moved(layer, &target)?, Some((*entry).clone())));
        removals.chain([(layer.child(LAYER_MARK), None)]).chain(moving.iter().filter_map(lower)).collect()
    }
}
