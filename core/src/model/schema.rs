//! Turns a type's description into a schema.

use super::{Member, TypeInfo, ValueKind};
use crate::{
    form::{
        Condition, Schema,
        rule::{self, Rule},
    },
    path::Path,
};
use std::any::TypeId;

/// A type that holds its own kind, as a tree does, has rules down to this depth.
const DEEPEST_NESTING: usize = 4;

pub(super) fn of(describe: fn() -> TypeInfo) -> Schema {
    with_parts(Schema::new().of_model(describe), &describe(), &Path::root(), &[])
}

/// `around` has the structs that `path` lies in.
fn with_parts(mut schema: Schema, info: &TypeInfo, path: &Path, around: &[TypeId]) -> Schema {
    if around.iter().filter(|id| **id == info.id).count() >= DEEPEST_NESTING {
        return schema;
    }
    if let ValueKind::List(item) = info.kind {
        let item = item();
        if let Some(key) = item.key() {
            schema = schema.key(path.relative(), key.name);
        }
        return with_parts(schema, &item, &path.child("*"), around);
    }
    let around = [around, &[info.id]].concat();
    for member in info.members() {
        let info = member.info();
        let path = path.child(member.name);
        schema = schema.label(path.relative(), member.label).field(path.relative(), member.all_rules());
        if let Some(when) = &member.when {
            schema = schema.section(path.relative(), when.clone());
        }
        if info.is_optional && !info.members().is_empty() {
            let is_there = Condition::filled(Path::root().child(member.name).relative());
            schema = schema.section(path.relative(), is_there);
        }
        schema = with_parts(schema, &info, &path, &around);
    }
    schema
}

impl Member {
    /// Its own rules, with those that its type implies.
    #[doc(hidden)]
    pub fn all_rules(&self) -> Vec<Rule> {
        let info = self.info();
        let mut rules = self.rules.clone();
        if self.is_key || self.is_hidden {
            return rules;
        }
        if info.needs_value() {
            rules.insert(0, rule::required());
        }
        if let ValueKind::Integer { is_signed } = info.kind {
            rules.push(rule::places(0));
            if !is_signed {
                rules.push(rule::range(0..));
            }
        }
        rules
    }
}
