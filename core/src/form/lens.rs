//! A form's data as it is seen from inside draft layers.

use super::{Document, Edits, Schema};
use crate::{
    path::Path,
    state::{Entry, Store, shadowed},
};
use serde_json::Value;
use std::collections::BTreeMap;

/// Maps between paths in a form and paths in the store.
///
/// In the form `/order`, seen from the dialog `/order/edit`, `name` is stored at
/// `/order/edit/name` or else at `/order/name`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    /// Each layer and then what lies beneath all: its path in the store, and in the form.
    sheets: Vec<(Path, Path)>,
}

impl Lens {
    /// `layers` are those of the place that looks, innermost first. They may lie in the form or around it.
    pub fn new(form: &Path, layers: &[Path]) -> Self {
        let flat = |path: &Path| shadowed(path, layers).pop().unwrap_or_else(|| path.clone());
        let root = flat(form);
        let sheet = |layer: &Path| match root.moved(&flat(layer), layer) {
            Some(stored) => Some((stored, Path::root())),
            None => Some((layer.clone(), flat(layer).moved(&root, &Path::root())?)),
        };
        Self { sheets: layers.iter().filter_map(sheet).chain([(root.clone(), Path::root())]).collect() }
    }

    /// The same without the innermost layer, if there is one.
    pub fn below_top(&self) -> Option<Self> {
        if self.sheets.len() > 1 { Some(Self { sheets: self.sheets[1..].to_vec() }) } else { None }
    }

    /// The part of the form that the innermost layer covers.
    pub fn covered(&self) -> &Path {
        &self.sheets[0].1
    }

    /// The path in the form of one in the store.
    pub fn in_form(&self, stored: &Path) -> Option<Path> {
        self.sheets.iter().find_map(|(sheet, covered)| stored.moved(sheet, covered))
    }

    /// Where a path's value may be stored, topmost first. A write goes to the first.
    pub fn stored<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = Path> + 'a {
        self.sheets.iter().filter_map(|(sheet, covered)| path.moved(covered, sheet))
    }

    /// Where all input at and below a path is stored, topmost first.
    pub fn scopes(&self, path: &Path) -> Vec<Path> {
        self.sheets.iter().filter_map(|(sheet, covered)| scope_in(sheet, covered, path)).collect()
    }

    /// The input at and below a path, by its path in the form, with where it is stored.
    ///
    /// That of a layer which the viewer is not in, such as an unanswered dialog's, is left out.
    pub fn input(&self, store: &Store, path: &Path) -> BTreeMap<Path, (Path, Entry)> {
        let mut input = BTreeMap::new();
        self.each_input(store, path, &mut |below, stored, entry| {
            input.insert(below, (stored.clone(), entry.clone()));
        });
        input
    }

    /// Lowest layer first, so a path may come again with the entry that wins.
    fn each_input(&self, store: &Store, path: &Path, take: &mut dyn FnMut(Path, &Path, &Entry)) {
        for (sheet, covered) in self.sheets.iter().rev() {
            let Some(scope) = scope_in(sheet, covered, path) else { continue };
            for (stored, entry) in store.input(&scope) {
                if let Some(below) =
                    stored.moved(sheet, covered).filter(|_| !store.is_in_layer_below(stored, sheet))
                {
                    take(below, stored, entry);
                }
            }
        }
    }

    /// What a path holds before the input at and below it: a value stored whole further up, or else `base`.
    pub fn beneath(&self, store: &Store, base: &Document, path: &Path, schema: &Schema) -> Option<Value> {
        let whole = std::iter::successors(path.parent(), Path::parent).find_map(|above| {
            let entry =
                self.stored(&above).find_map(|stored| store.get(&stored).filter(|entry| entry.is_input()))?;
            Some((above, serde_json::from_str(&entry.json).ok()?))
        });
        match whole {
            Some((above, whole)) => {
                Document::new(whole, schema).get(&path.moved(&above, &Path::root())?).cloned()
            }
            None => base.get(path).cloned(),
        }
    }

    /// The input at and below a path, as a tree from there.
    pub fn edits(&self, store: &Store, path: &Path) -> Edits {
        let mut edits = Edits::default();
        self.each_input(store, path, &mut |below, _, entry| {
            if let Some(below) = &below.moved(path, &Path::root()) {
                edits.insert(below, &entry.json);
            }
        });
        edits
    }
}

fn scope_in(sheet: &Path, covered: &Path, path: &Path) -> Option<Path> {
    match path.moved(covered, sheet) {
        None if covered.is_within(path) => Some(sheet.clone()),
        moved => moved,
    }
}
