//! The values that differ from their defaults, by path.
//!
//! A draft layer needs no storage of its own. It is a scope, so its values lie below its
//! path: in the layer `/order/edit`, the value `/order/edit/name` shadows `/order/name`.

use crate::path::Path;
use std::{collections::BTreeMap, panic::Location, sync::Arc};

/// How far a value may travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// What a person entered. It is stored, and offered to the next tab if this one closes.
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
            (old != new).then_some(Change { path, old, new })
        };
        writes.into_iter().filter_map(apply).collect()
    }

    /// What a person has changed at and below a path, which leaves out control state.
    pub fn input(&self, scope: &Path) -> impl Iterator<Item = (&Path, &Entry)> + use<'_> {
        self.within(scope).filter(|(_, entry)| entry.keep != Keep::Control)
    }

    /// The writes that drop the input at and below a path.
    pub fn discard(&self, scope: &Path) -> Vec<Write> {
        self.input(scope).map(|(path, _)| (path.clone(), None)).collect()
    }

    /// The writes that move a layer's input into the scope above it.
    ///
    /// What lies in one of the `open` layers inside it has not been committed yet, and stays.
    pub fn commit(&self, layer: &Path, is_open: impl Fn(&Path) -> bool) -> Vec<Write> {
        let target = layer.parent().unwrap_or_default();
        let moving: Vec<_> = self.input(layer).filter(|(path, _)| !is_open(path)).collect();
        let removals = moving.iter().map(|(path, _)| ((*path).clone(), None));
        let lower =
            |(path, entry): &(&Path, &Entry)| Some((path.moved(layer, &target)?, Some((*entry).clone())));
        removals.chain(moving.iter().filter_map(lower)).collect()
    }
}
