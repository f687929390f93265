//! The description of a type, which the derive writes.

use crate::{
    form::{Condition, rule::Rule, value},
    path::Path,
    table::Kind,
    text::DateOrder,
};
use serde_json::{Map, Value};
use std::any::TypeId;

/// A type as a form sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeInfo {
    /// Templates are found by this. An `Option` has that of what it holds.
    pub id: TypeId,
    /// What it is in JSON.
    pub kind: ValueKind,
    /// Whether it is an `Option`.
    pub is_optional: bool,
}

/// What a value is in JSON, which chooses its input and its column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ValueKind {
    /// A string.
    Text,
    /// A whole number.
    Integer {
        /// Whether it can be negative.
        is_signed: bool,
    },
    /// A number that may have a fraction.
    Number,
    /// `true` or `false`.
    Tick,
    /// Like `2026-12-31`.
    Date,
    /// Like `14:30:00`.
    Time,
    /// Like `2026-12-31T14:30:00`.
    DateTime,
    /// Like `2026-12-31T14:30:00Z`. It is shown in the user's time zone.
    Instant,
    /// An [`Attachment`](crate::form::Attachment).
    File,
    /// The name of one of these.
    Choice(Vec<Variant>),
    /// An object.
    Struct(Vec<Member>),
    /// An array. It holds a function, since a type may list its own kind.
    List(fn() -> TypeInfo),
}

/// A variant of an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    /// Its name in JSON.
    pub name: &'static str,
    /// What users call it, in English.
    pub label: &'static str,
}

/// A field of a struct, with what its `#[model(…)]` says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Member {
    /// Its name in JSON, which is also its input's and its column's id.
    pub name: &'static str,
    /// What users call it, in English.
    pub label: &'static str,
    /// Help below its input, in English.
    pub hint: Option<&'static str>,
    /// The rules that it was given. Those that its type implies are not among them.
    pub rules: Vec<Rule>,
    /// The height of its input, for text of several lines.
    pub lines: Option<u32>,
    /// Whether it tells records apart. A key has no input, and never changes.
    pub is_key: bool,
    /// Whether it has neither an input nor a column.
    pub is_hidden: bool,
    /// Whether it has no column.
    pub is_unlisted: bool,
    /// For a field of an enum's variant: when that is the chosen one.
    pub when: Option<Condition>,
    /// The struct that declares it.
    pub owner: TypeId,
    describe: fn() -> TypeInfo,
}

impl Member {
    /// A field of `Owner`, with no rules.
    #[doc(hidden)]
    pub fn new<Owner: 'static>(name: &'static str, label: &'static str, describe: fn() -> TypeInfo) -> Self {
        Self {
            name,
            label,
            hint: None,
            rules: Vec::new(),
            lines: None,
            is_key: false,
            is_hidden: false,
            is_unlisted: false,
            when: None,
            owner: TypeId::of::<Owner>(),
            describe,
        }
    }

    /// Makes it a field of the variants with these names, in an enum with this tag.
    #[doc(hidden)]
    pub fn only_in(&mut self, tag: &str, variants: &[&str]) {
        let tag = Path::root().child(tag);
        let is_chosen = variants.iter().map(|name| Condition::equals(tag.relative(), *name));
        self.when = is_chosen.reduce(Condition::or);
    }

    /// Its type.
    pub fn info(&self) -> TypeInfo {
        (self.describe)()
    }

    /// Whether its rules call it a secret, which is shown in no list or view.
    pub fn is_secret(&self) -> bool {
        self.rules.iter().any(Rule::is_secret)
    }

    /// Whether a list has a column for it, unless the app chooses others.
    pub fn is_listed(&self) -> bool {
        let is_shown = !self.is_hidden && !self.is_unlisted && !self.is_secret();
        is_shown && self.lines.is_none() && self.info().is_single()
    }
}

impl TypeInfo {
    /// Says that a `T` is of this kind.
    pub fn of<T: 'static>(kind: ValueKind) -> Self {
        Self { id: TypeId::of::<T>(), kind, is_optional: false }
    }

    /// The fields, if it is a struct.
    pub fn members(&self) -> &[Member] {
        match &self.kind {
            ValueKind::Struct(members) => members,
            _ => &[],
        }
    }

    /// The field with a name.
    pub fn member(&self, name: &str) -> Option<&Member> {
        self.members().iter().find(|member| member.name == name)
    }

    /// The field that tells records apart.
    pub fn key(&self) -> Option<&Member> {
        self.members().iter().find(|member| member.is_key)
    }

    /// The variants, if it is a choice or a list of choices.
    pub fn variants(&self) -> Vec<Variant> {
        match &self.kind {
            ValueKind::Choice(variants) => variants.clone(),
            ValueKind::List(item) => item().variants(),
            _ => Vec::new(),
        }
    }

    /// The type at a path below this one. Any id stands for a list's row.
    pub fn at(self, path: &Path) -> Option<Self> {
        path.ids().try_fold(self, |info, id| match info.kind {
            ValueKind::List(item) => Some(item()),
            _ => info.member(id.as_str()).map(Member::info),
        })
    }

    /// Whether it is one value, as a database's column holds.
    pub fn is_single(&self) -> bool {
        !matches!(self.kind, ValueKind::Struct(_) | ValueKind::List(_) | ValueKind::File)
    }

    /// Whether it needs a value to be read at all, as a number or a date does.
    #[doc(hidden)]
    pub fn needs_value(&self) -> bool {
        let has_empty_value = matches!(
            self.kind,
            ValueKind::Text | ValueKind::Tick | ValueKind::Struct(_) | ValueKind::List(_)
        );
        !self.is_optional && !has_empty_value
    }

    /// A value with nothing entered, such as for a new row.
    pub fn blank(&self) -> Value {
        match &self.kind {
            _ if self.is_optional => Value::Null,
            ValueKind::Text => "".into(),
            ValueKind::Tick => false.into(),
            ValueKind::List(_) => Value::Array(Vec::new()),
            ValueKind::Struct(members) => {
                let mut blank = Map::new();
                for member in members {
                    blank.insert(member.name.into(), member.info().blank());
                }
                blank.into()
            }
            _ => Value::Null,
        }
    }

    /// How its [texts](Self::cell_text) sort and compare.
    pub fn column_kind(&self) -> Kind {
        match &self.kind {
            ValueKind::Integer { .. } | ValueKind::Number => Kind::Number('.'),
            ValueKind::Tick => Kind::Tick,
            ValueKind::Date | ValueKind::DateTime | ValueKind::Instant => Kind::Date(DateOrder::YearFirst),
            ValueKind::Choice(variants) => {
                Kind::Choice(variants.iter().map(|variant| variant.label.into()).collect())
            }
            _ => Kind::Text,
        }
    }

    /// A value of this type as plain text, for a cell. A choice gives its English label.
    pub fn cell_text(&self, value: &Value) -> String {
        let joined = |texts: Vec<String>| {
            let filled: Vec<String> = texts.into_iter().filter(|text| !text.is_empty()).collect();
            filled.join(", ")
        };
        let text = value::text(value).unwrap_or_default();
        match &self.kind {
            ValueKind::Choice(variants) => {
                let chosen = variants.iter().find(|variant| variant.name == text);
                chosen.map_or(&*text, |variant| variant.label).into()
            }
            ValueKind::File => value["name"].as_str().unwrap_or_default().into(),
            ValueKind::List(item) => {
                let item = item();
                joined(value.as_array().into_iter().flatten().map(|value| item.cell_text(value)).collect())
            }
            ValueKind::Struct(members) if value.is_object() => {
                let shown = members.iter().filter(|it| !it.is_key && !it.is_hidden && !it.is_secret());
                joined(shown.map(|member| member.info().cell_text(&value[member.name])).collect())
            }
            _ => text.into(),
        }
    }
}
