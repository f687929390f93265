//! A form's data, with its rows indexed by key.

use super::{Schema, Shape, value};
use crate::path::{Id, Path};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use std::borrow::Cow;

/// What rules and conditions read.
pub trait Values {
    /// The value at a path from the form's root, or null.
    fn at(&self, path: &Path) -> Cow<'_, Value>;
}

/// JSON in which a row is found by its key in constant time.
#[derive(Debug, Default)]
pub struct Document {
    value: Value,
    rows: FxHashMap<Path, FxHashMap<Id, usize>>,
    /// The lists in which two rows share a key.
    pub(super) doubled: Vec<Path>,
}

/// The keys of a list's rows. A row that has none is known by its place.
pub fn row_keys(rows: &[Value], key: &str) -> Vec<Id> {
    let key_of =
        |(at, row): (usize, &Value)| value::text(&row[key]).map_or_else(|| at.into(), |key| (*key).into());
    rows.iter().enumerate().map(key_of).collect()
}

/// The members of an object or the rows of a list, by id.
pub(super) fn children<'a>(value: &'a Value, path: &Path, schema: &Schema) -> Vec<(Id, &'a Value)> {
    match value {
        Value::Object(members) => members.iter().map(|(name, member)| (name.into(), member)).collect(),
        Value::Array(rows) => row_keys(rows, schema.key_of(path)).into_iter().zip(rows).collect(),
        _ => Vec::new(),
    }
}

impl Document {
    /// Indexes the lists in `value` by the schema's keys.
    pub fn new(value: Value, schema: &Schema) -> Self {
        let mut document = Self::default();
        document.index(&value, &Path::root(), schema);
        Self { value, ..document }
    }

    fn index(&mut self, value: &Value, path: &Path, schema: &Schema) {
        let has_depth = |value: &Value| value.is_array() || value.is_object();
        if value.as_object().is_some_and(|members| !members.values().any(has_depth)) {
            return;
        }
        let children = children(value, path, schema);
        if value.is_array() {
            let places: FxHashMap<_, _> = children.iter().map(|(key, _)| key.clone()).zip(0..).collect();
            if places.len() < children.len() {
                self.doubled.push(path.clone());
            }
            self.rows.insert(path.clone(), places);
        }
        for (id, child) in children.into_iter().filter(|(_, child)| has_depth(child)) {
            self.index(child, &path.child(id), schema);
        }
    }

    /// The value at a path, if there is one.
    pub fn get(&self, path: &Path) -> Option<&Value> {
        let mut here = Path::root();
        path.ids().try_fold(&self.value, |value, id| {
            let child = match value {
                Value::Array(rows) => rows.get(*self.rows.get(&here)?.get(&id)?),
                _ => value.get(id.as_str()),
            };
            here.push(&id);
            child
        })
    }

    /// The paths of a shape. A missing member counts, and a missing row does not.
    pub(super) fn expand(&self, shape: &Shape, schema: &Schema) -> Vec<Path> {
        self.expand_telling(shape, schema, &mut |_, _| {})
    }

    /// `missed` is told of each list that lacks a row which the shape names.
    pub(super) fn expand_telling(
        &self,
        shape: &Shape,
        schema: &Schema,
        missed: &mut dyn FnMut(&Path, &Id),
    ) -> Vec<Path> {
        shape.0.iter().fold(vec![Path::root()], |paths, step| {
            let below = |path: &Path| match (step, self.get(path)) {
                (Some(id), Some(Value::Array(_))) if self.get(&path.child(id)).is_none() => {
                    missed(path, id);
                    Vec::new()
                }
                (Some(id), _) => vec![path.child(id.clone())],
                (None, Some(list)) => {
                    children(list, path, schema).into_iter().map(|(id, _)| path.child(id)).collect()
                }
                (None, None) => Vec::new(),
            };
            paths.iter().flat_map(below).collect()
        })
    }

    /// The value with the members and rows at these paths taken out.
    pub(super) fn without(&self, paths: &[Path], schema: &Schema) -> Value {
        let gone: FxHashSet<&Path> = paths.iter().collect();
        let above: FxHashSet<Path> =
            paths.iter().flat_map(|path| std::iter::successors(path.parent(), Path::parent)).collect();
        prune(&self.value, &Path::root(), schema, &gone, &above)
    }

    /// All of it.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

impl Values for Document {
    fn at(&self, path: &Path) -> Cow<'_, Value> {
        self.get(path).map_or(Cow::Owned(Value::Null), Cow::Borrowed)
    }
}

fn prune(
    value: &Value,
    path: &Path,
    schema: &Schema,
    gone: &FxHashSet<&Path>,
    above: &FxHashSet<Path>,
) -> Value {
    let keep = |(id, child): (Id, &Value)| {
        let path = path.child(&id);
        if gone.contains(&path) {
            None
        } else {
            Some((id.to_string(), prune(child, &path, schema, gone, above)))
        }
    };
    let kept = || children(value, path, schema).into_iter().filter_map(keep);
    match value {
        Value::Object(_) if above.contains(path) => {
            let mut members = serde_json::Map::new();
            members.extend(kept());
            members.into()
        }
        Value::Array(_) if above.contains(path) => kept().map(|(_, row)| row).collect(),
        _ => value.clone(),
    }
}
