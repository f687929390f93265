//! What a form's data must be.

use super::{
    Condition, Shape,
    fuel::Fuel,
    rule::{self, Kind, Rule},
};
use crate::{model::TypeInfo, path::Path};
use litemap::LiteMap;
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;

/// A form's rules, by path. It is plain data, which the browser and the server both run.
///
/// In a path, `*` stands for every row of a list. A row is known by its `id` member, unless
/// [`key`](Self::key) names another.
///
/// ```
/// # use formwork_core::form::{Condition, Schema, rule::*};
/// # use serde_json::json;
/// let schema = Schema::new()
///     .field("customer", [required()])
///     .field("lines/*/quantity", [required(), range(1..=999)])
///     .section("shipping", !Condition::filled("collects"))
///     .require(["shipping/street"]);
///
/// let order = json!({"customer": "Ada", "collects": true, "lines": [{"id": 7, "quantity": 0}]});
/// assert_eq!(schema.check(&order)[0].to_string(), "/lines/7/quantity: Enter a number from 1 to 999.");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Schema {
    format: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) required: Vec<Shape>,
    pub(super) fields: Vec<Field>,
    #[serde(skip_serializing_if = "LiteMap::is_empty")]
    groups: LiteMap<String, Vec<Shape>>,
    #[serde(skip)]
    model: Described,
    #[serde(skip)]
    pub(super) fuel: Fuel,
}

/// The type that a schema was made from.
#[derive(Clone, Copy, Debug, Default)]
struct Described(Option<fn() -> TypeInfo>);

/// Schemas are equal as data.
impl PartialEq for Described {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Field {
    pub path: Shape,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<Rule>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<Condition>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    key: Option<String>,
}

/// A schema's JSON cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a form's schema: {0}")]
pub struct SchemaError(String);

impl Default for Schema {
    fn default() -> Self {
        Self {
            format: FORMAT,
            required: Vec::new(),
            fields: Vec::new(),
            groups: LiteMap::new(),
            model: Described(None),
            fuel: Fuel::default(),
        }
    }
}

impl Schema {
    /// A schema with no rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads what serde wrote of a schema, or configuration such as `{"required": ["phone"]}`.
    ///
    /// Code is not in JSON: see [`define`](Self::define) and [`with_patterns`](Self::with_patterns).
    pub fn from_json(json: &str) -> Result<Self, SchemaError> {
        match serde_json::from_str::<Self>(json).map_err(|error| SchemaError(error.to_string()))? {
            schema if schema.format == FORMAT => Ok(schema),
            schema => {
                Err(SchemaError(format!("its format is {}, and this release reads {FORMAT}", schema.format)))
            }
        }
    }

    pub(crate) fn of_model(self, describe: fn() -> TypeInfo) -> Self {
        Self { model: Described(Some(describe)), ..self }
    }

    /// The model that gave this schema, or a part of it.
    pub fn model(&self) -> Option<TypeInfo> {
        self.model.0.map(|describe| describe())
    }

    fn with(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    /// Adds rules for a path.
    #[must_use]
    pub fn field(self, path: impl Into<Shape>, rules: impl IntoIterator<Item = Rule>) -> Self {
        self.with(Field { path: path.into(), rules: rules.into_iter().collect(), ..Field::default() })
    }

    /// Makes each of these paths required.
    #[must_use]
    pub fn require(mut self, paths: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        self.required.extend(paths.into_iter().map(Into::into));
        self
    }

    /// A path, with all below it, is checked and sent only while a condition holds.
    #[must_use]
    pub fn section(self, path: impl Into<Shape>, when: Condition) -> Self {
        self.with(Field { path: path.into(), when: Some(when), ..Field::default() })
    }

    /// Names a path in English, for when no input with a label shows it.
    #[must_use]
    pub fn label(self, path: impl Into<Shape>, label: &str) -> Self {
        self.with(Field { path: path.into(), label: Some(label.into()), ..Field::default() })
    }

    /// The rows of the list at a path are known by this member.
    #[must_use]
    pub fn key(self, list: impl Into<Shape>, member: &str) -> Self {
        self.with(Field { path: list.into(), key: Some(member.into()), ..Field::default() })
    }

    /// Names some paths, with all below them, for a button to check by themselves.
    #[must_use]
    pub fn group(mut self, name: &str, paths: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        self.groups.entry(name.into()).or_default().extend(paths.into_iter().map(Into::into));
        self
    }

    /// Adds all of another schema, such as a site's.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.required.extend(other.required);
        self.fields.extend(other.fields);
        self.model.0 = self.model.0.or(other.model.0);
        other.groups.into_iter().fold(self, |schema, (name, paths)| schema.group(&name, paths))
    }

    /// Gives the code of a custom rule to the rules of its name that came from JSON.
    #[must_use]
    pub fn define(mut self, rule: Rule) -> Self {
        let named = self.rules_mut().filter(|it| it.rule == rule.rule && it.of == rule.of);
        for it in named {
            it.code = rule.code.clone();
        }
        self
    }

    /// Makes the pattern rules that came from JSON work, which adds a regex engine to the app.
    #[must_use]
    pub fn with_patterns(mut self) -> Self {
        for it in self.rules_mut().filter(|it| it.rule == Kind::Pattern) {
            it.code = rule::pattern(&it.of).code;
        }
        self
    }

    pub(super) fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        self.fields.iter_mut().flat_map(|field| &mut field.rules)
    }

    /// The rules for a path. Being read-only comes from above too.
    #[doc(hidden)]
    pub fn rules_at(&self, path: &Path) -> Vec<Rule> {
        let mut rules = Vec::new();
        for field in self.fields.iter().filter(|field| field.path.covers(path)) {
            let fits = field.path.fits(path);
            for rule in field.rules.iter().filter(|rule| fits || rule.is_read_only()) {
                rules.push(rule.clone());
            }
        }
        if self.required.iter().any(|shape| shape.fits(path)) {
            rules.push(rule::required());
        }
        rules
    }

    #[doc(hidden)]
    pub fn is_secret(&self, path: &Path) -> bool {
        self.fields.iter().any(|field| field.rules.iter().any(Rule::is_secret) && field.path.covers(path))
    }

    #[doc(hidden)]
    pub fn has_sections(&self) -> bool {
        self.fields.iter().any(|field| field.when.is_some())
    }

    #[doc(hidden)]
    pub fn label_of(&self, path: &Path) -> Option<&str> {
        self.fields.iter().rev().find_map(|field| field.label.as_deref().filter(|_| field.path.fits(path)))
    }

    #[doc(hidden)]
    pub fn key_of(&self, list: &Path) -> &str {
        self.fields
            .iter()
            .rev()
            .find_map(|field| field.key.as_deref().filter(|_| field.path.fits(list)))
            .unwrap_or("id")
    }

    /// A group that was not named is the path of that name.
    #[doc(hidden)]
    pub fn is_in_group(&self, path: &Path, group: &str) -> bool {
        match self.groups.get(group) {
            Some(shapes) => shapes.iter().any(|shape| shape.covers(path)),
            None => Shape::from(group).covers(path),
        }
    }
}
