//! Reads and writes a form's data from one place in it.

use super::{Claim, Editor};
use crate::{
    list::VirtualList,
    state::{Node, Runtime, track_quietly},
};
use formwork_core::{
    form::{Document, Edits, Lens, Schema, Shape, Values, value},
    path::Path,
    state::{Entry, Keep, Write},
};
use leptos::prelude::*;
use serde_json::Value;
use std::{borrow::Cow, sync::Arc};

/// It holds paths and no component, so async work can keep it. Its reads are tracked.
#[derive(Clone)]
pub(crate) struct Viewer {
    pub editor: Arc<Editor>,
    pub runtime: Arc<Runtime>,
    pub lens: Lens,
    pub(super) layers: Vec<Path>,
    pub schema: Arc<Schema>,
    pub base: Arc<Document>,
}

pub(crate) fn stored_entry(value: &Value, keep: Keep) -> Entry {
    Entry { json: serde_json::to_string(value).unwrap_or_default().into(), keep }
}

/// A claim with where it stands now.
pub(super) struct Claimed {
    pub claim: Claim,
    pub path: Path,
    /// The path, with `*` for its row in a virtual list, whose other rows may not be built.
    pub shape: Shape,
    /// The outermost such list.
    pub list: Option<Path>,
}

impl Viewer {
    /// Where a write to a path goes.
    pub fn stored(&self, path: &Path) -> Path {
        self.lens.stored(path).next().unwrap_or_default()
    }

    /// What is stored at a path, with its typed text, or else lies beneath. Input below the path is left out.
    pub fn own(&self, path: &Path) -> Option<Value> {
        self.own_from(path, 0)
    }

    /// As [`own`](Self::own), were the topmost `skipped` places empty.
    pub fn own_from(&self, path: &Path, skipped: usize) -> Option<Value> {
        let entry = self
            .lens
            .stored(path)
            .skip(skipped)
            .find_map(|stored| self.runtime.read_exactly(&stored).filter(Entry::is_input));
        entry.and_then(|entry| serde_json::from_str(&entry.json).ok()).or_else(|| self.beneath(path))
    }

    pub(super) fn beneath(&self, path: &Path) -> Option<Value> {
        for above in std::iter::successors(path.parent(), Path::parent) {
            for stored in self.lens.stored(&above) {
                self.runtime.read_exactly(&stored);
            }
        }
        self.lens.beneath(&self.runtime.store.get(), &self.base, path, &self.schema)
    }

    pub fn track_within(&self, path: &Path) {
        for scope in &self.lens.scopes(path) {
            self.runtime.track_within(scope);
        }
    }

    /// The data at a path, with all input. The inputs' own defaults fill its gaps if `with_defaults`.
    pub fn merged(&self, path: &Path, with_defaults: bool) -> Value {
        self.track_within(path);
        let beneath = self.beneath(path);
        let mut edits = self.lens.edits(&self.runtime.store.get(), path);
        if with_defaults {
            // To a rule, an empty default is the same as none.
            let is_whole = *path == Path::root();
            let has_default = |claim: &Claim| {
                is_whole || claim.field.as_ref().is_some_and(|field| !value::is_empty(&field.default()))
            };
            for claimed in self.claims_where(&has_default).iter().filter(|claimed| claimed.list.is_none()) {
                if let Some((below, field)) =
                    claimed.path.moved(path, &Path::root()).zip(claimed.claim.field.as_ref())
                {
                    edits.insert_default(&below, field.default());
                }
            }
        }
        edits.apply(beneath, path, &self.schema)
    }

    /// The writes that make the data at a path `wanted`, and leave no other input there.
    pub fn writes_for(&self, path: &Path, wanted: &Value, keep: Keep) -> Vec<Write> {
        let store = self.runtime.store.get();
        let held = self.lens.input(&store, path);
        let own = self.lens.scopes(path).into_iter().next().unwrap_or_default();
        let cleared = held
            .values()
            .filter(|(stored, _)| stored.is_within(&own))
            .map(|(stored, _)| (stored.clone(), None));
        let mut writes = std::collections::BTreeMap::new();
        writes.extend(cleared);
        // What shows once the topmost layer's input has gone.
        let lower = self.lens.below_top().map(|lens| lens.edits(&store, path)).unwrap_or_default();
        let lower =
            lower.apply(self.lens.beneath(&store, &self.base, path, &self.schema), path, &self.schema);
        let changes = Edits::between(Some(&lower), wanted, path, &self.schema);
        drop(store);
        writes.extend(self.to_writes(changes, keep));
        writes.into_iter().collect()
    }

    /// The writes for values by their path in the form. What the schema, an input or the store calls a secret stays one.
    pub fn to_writes(&self, values: Vec<(Path, Value)>, keep: Keep) -> Vec<Write> {
        let secrets = untrack(|| {
            self.claims_where(&|claim| claim.field.as_ref().is_some_and(|field| field.is_secret()))
        });
        let write = |(path, value): (Path, Value)| {
            let stored = self.stored(&path);
            // The same member of another row is as secret.
            let is_secret = self.schema.is_secret(&path)
                || secrets.iter().any(|it| it.path.id() == path.id() && it.path.depth() == path.depth())
                || self.runtime.store.get().get(&stored).is_some_and(|entry| entry.keep == Keep::Secret);
            (stored, Some(stored_entry(&value, if is_secret { Keep::Secret } else { keep })))
        };
        values.into_iter().map(write).collect()
    }

    /// Whether [`own`](Self::own) is the form's value there, which can then be read without a copy.
    pub fn is_base(&self, path: &Path) -> bool {
        let mut above = std::iter::successors(Some(path.clone()), Path::parent);
        above.all(|above| {
            self.lens
                .stored(&above)
                .all(|stored| self.runtime.read_exactly(&stored).is_none_or(|entry| !entry.is_input()))
        })
    }

    /// The claims in this viewer's layers. Those in an open dialog are not the form's yet.
    pub(super) fn claims(&self) -> Vec<Claimed> {
        self.claims_where(&|_| true)
    }

    pub(super) fn claims_where(&self, is_wanted: &dyn Fn(&Claim) -> bool) -> Vec<Claimed> {
        track_quietly(&self.editor.claims_changed);
        let locate = |claim: Claim| {
            let here = untrack(|| claim.node.path())?;
            let tree = self.runtime.tree.get();
            if !Arc::ptr_eq(&claim.node.runtime, &self.runtime) {
                return None;
            }
            if tree.layers(&here).first().is_some_and(|layer| !self.layers.contains(layer)) {
                return None;
            }
            let path = self.lens.in_form(&claim.id.iter().fold(here, |path, id| path.child(id.clone())))?;
            let mut above = Path::root();
            let mut list = None;
            let step = |id| {
                let is_row = self.lens.stored(&above).any(|stored| tree.find::<VirtualList>(&stored).is_ok());
                if is_row && list.is_none() {
                    list = Some(above.clone());
                }
                above = above.child(&id);
                if is_row { None } else { Some(id) }
            };
            let shape = path.ids().map(step).collect();
            Some(Claimed { claim, path, shape, list })
        };
        self.editor.claims.all().into_iter().filter(is_wanted).filter_map(locate).collect()
    }
}

impl Values for Viewer {
    fn at(&self, path: &Path) -> Cow<'_, Value> {
        // Looking through the claims costs time, and a value that is there needs no default.
        Cow::Owned(match self.merged(path, false) {
            Value::Null | Value::Object(_) => self.merged(path, true),
            value => value,
        })
    }
}

impl Editor {
    /// The data as a scope sees it, with that scope's path in the form. Tracked.
    pub fn viewer(self: &Arc<Self>, node: &Node) -> Option<(Viewer, Path)> {
        self.viewer_at(&node.runtime, &node.path()?)
    }

    pub(super) fn viewer_at(self: &Arc<Self>, runtime: &Arc<Runtime>, here: &Path) -> Option<(Viewer, Path)> {
        let root = self.root.as_ref().map_or(Some(Path::root()), Node::path)?;
        let layers = runtime.tree.get().layers(here);
        let (schema, base) = match self.given {
            Some(given) => {
                crate::state::track_quietly(&given);
                given.try_get_untracked()?
            }
            None => Default::default(),
        };
        let lens = Lens::new(&root, &layers);
        let path = lens.in_form(here)?;
        Some((Viewer { editor: self.clone(), runtime: runtime.clone(), lens, layers, schema, base }, path))
    }
}
