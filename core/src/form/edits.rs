//! Input by path, and the data that it makes of a form's value.

use super::{
    ROWS, RowEdit, Schema, arrange,
    document::{children, row_keys},
    is_attachment, value,
};
use crate::path::{Id, Path};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// The input at and below one path, as a tree.
#[derive(Debug, Default)]
pub struct Edits {
    value: Option<Value>,
    /// A control's own default, which counts only where the form's value has nothing.
    default: Option<Value>,
    rows: Vec<RowEdit>,
    children: FxHashMap<Id, Edits>,
}

impl Edits {
    /// Adds a stored value. One that is not JSON, or not what its place needs, is passed over.
    pub fn insert(&mut self, path: &Path, json: &str) {
        match path.parent().filter(|_| path.id().is_some_and(|id| id.as_str() == ROWS)) {
            Some(list) => self.at(&list).rows = RowEdit::read_all(json),
            None => self.at(path).value = serde_json::from_str(json).ok().map(value::reading),
        }
    }

    /// Adds a control's default.
    pub fn insert_default(&mut self, path: &Path, default: Value) {
        self.at(path).default = Some(default);
    }

    fn at(&mut self, path: &Path) -> &mut Self {
        path.ids().fold(self, |edits, id| edits.children.entry(id).or_default())
    }

    fn has_input(&self) -> bool {
        self.value.is_some() || !self.rows.is_empty() || self.children.values().any(Self::has_input)
    }

    /// `base`, which lies at `path` in its form, with this input. Input for a row that has gone is passed over.
    pub fn apply(self, base: Option<Value>, path: &Path, schema: &Schema) -> Value {
        // Defaults alone must not turn a `None` into a `Some` of empty fields.
        let is_none = self.value.as_ref().or(base.as_ref()).is_some_and(Value::is_null)
            && self.rows.is_empty()
            && !self.children.values().any(Self::has_input);
        let Self { value, default, rows, mut children } = self;
        let value = value.or(base).or(default).unwrap_or_default();
        if is_none || (rows.is_empty() && children.is_empty()) {
            return value;
        }
        let mut members = match value {
            Value::Object(members) => members,
            Value::Null if rows.is_empty() => Map::new(),
            Value::Null | Value::Array(_) => {
                let old = if let Value::Array(old) = value { old } else { Vec::new() };
                let keys = row_keys(&old, schema.key_of(path));
                // Rows that share a key both stay, so that the check can report them.
                let mut by_key = FxHashMap::<Id, Vec<Value>>::default();
                for (key, row) in keys.iter().cloned().zip(old).rev() {
                    by_key.entry(key).or_default().push(row);
                }
                let row = |key: Id| {
                    let old = by_key.get_mut(&key).and_then(Vec::pop);
                    match children.remove(&key) {
                        Some(edits) => Some(edits.apply(old, &path.child(key), schema)),
                        None => old,
                    }
                };
                return arrange(keys, &rows).into_iter().filter_map(row).collect();
            }
            _ => return value,
        };
        for (id, edits) in children {
            let old = members.get_mut(id.as_str()).map(Value::take);
            let member = edits.apply(old, &path.child(id.clone()), schema);
            members.insert(id.to_string(), member);
        }
        members.into()
    }

    /// The values to store so that `base` at `path` reads as `wanted`.
    pub fn between(base: Option<&Value>, wanted: &Value, path: &Path, schema: &Schema) -> Vec<(Path, Value)> {
        let is_rows = |value: &Value| value.as_array().is_some_and(|rows| rows.iter().all(Value::is_object));
        let is_list = is_rows(wanted) && base.is_none_or(|base| base.is_null() || is_rows(base));
        let has_parts = (is_list || wanted.is_object()) && !children(wanted, path, schema).is_empty();
        // One input edits all of a field's files.
        let is_files = is_attachment(wanted) || is_attachment(&wanted[0]);
        if !has_parts || is_files {
            let is_same = base.is_some_and(|base| value::same(base, wanted));
            return if is_same { Vec::new() } else { vec![(path.clone(), wanted.clone())] };
        }
        let old = base.map(|base| children(base, path, schema)).unwrap_or_default();
        let new = children(wanted, path, schema);
        let mut writes = Vec::new();
        if is_list && !old.iter().map(|(key, _)| key).eq(new.iter().map(|(key, _)| key)) {
            let order = [RowEdit::Order(new.iter().map(|(key, _)| key.clone()).collect())];
            writes.push((path.child(ROWS), serde_json::to_value(order).unwrap_or_default()));
        }
        // An enum's other variant, or a map with fewer keys, must not keep the old members.
        let is_replaced = wanted.is_object()
            && base.is_some_and(|base| {
                !base.is_null() && !base.is_object()
                    || old.iter().any(|(id, _)| wanted.get(id.as_str()).is_none())
            });
        if is_replaced {
            writes.push((path.clone(), Map::new().into()));
        }
        let old: FxHashMap<_, _> = old.into_iter().filter(|_| !is_replaced).collect();
        for (id, part) in new {
            writes.extend(Self::between(old.get(&id).copied(), part, &path.child(id), schema));
        }
        writes
    }
}
