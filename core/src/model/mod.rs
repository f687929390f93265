//! A Rust type that knows its paths, and each one's kind, label and rules. It needs no Leptos.
//!
//! ```
//! use formwork_core::model::Model;
//!
//! #[derive(Clone, serde::Serialize, serde::Deserialize, Model)]
//! struct Student {
//!     id: u32,
//!     #[model(required, length = ..=80)]
//!     name: String,
//! }
//!
//! # futures::executor::block_on(async {
//! let problems = Student { id: 7, name: String::new() }.check().await.unwrap_err();
//! assert_eq!(problems[0].path.relative(), Student::NAME.name());
//! # });
//! ```
//!
//! The derive writes only a description, a [`TypeInfo`], and a [`FieldOf`] for each field. The rest is here.

mod changes;
mod field;
mod info;
pub mod kind;
mod merge;
mod schema;
mod sql;
mod types;

pub use changes::RecordChanges;
pub use field::{FieldOf, PathOf};
pub use formwork_derive::CoreModel as Model;
pub use info::{Member, TypeInfo, ValueKind, Variant};
pub use sql::{GroupsSql, QueryError, Sql};

use crate::{
    form::{Problem, Schema, rule::Portable, value},
    path::Id,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

/// A type that a model's field can have. `#[derive(Model)]` implements it, and so can an app.
///
/// ```
/// # use formwork_core::model::{ModelType, TypeInfo, ValueKind, kind};
/// /// Serde writes it as `"#336699"`.
/// struct Colour([u8; 3]);
///
/// impl ModelType for Colour {
///     type Kind = kind::Text;
///
///     fn describe() -> TypeInfo {
///         TypeInfo::of::<Self>(ValueKind::Text)
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "a model cannot have a field of the type `{Self}`",
    note = "derive `Model` for it, implement `ModelType`, or mark the field `#[model(skip)]`"
)]
pub trait ModelType: 'static {
    /// One of [`kind`], which says at compile time what inputs can edit it.
    type Kind;

    /// What it is in JSON.
    fn describe() -> TypeInfo;

    /// Takes from an earlier state of itself the fields that serde skips, which a trip through JSON has lost.
    #[doc(hidden)]
    fn take_unwritten(&mut self, _saved: &Self) {}

    /// What tells it from the other rows of a list.
    #[doc(hidden)]
    fn row_key(&self) -> Option<Id> {
        None
    }
}

/// A struct that gives forms, columns and screens. Derive it.
pub trait Model: ModelType + Serialize + DeserializeOwned + Clone + Send + Sync {
    /// One member as JSON, or null if there is none of that name.
    fn member_value(&self, name: &str) -> Value;

    /// The name of the member that tells records apart: the one marked `key`, or else `id`.
    fn key_name() -> Option<&'static str>;

    /// The key as text. It is empty for a model that has none.
    fn record_key(&self) -> Id {
        let key = Self::key_name().map(|name| self.member_value(name)).unwrap_or_default();
        Id::from(&*value::text(&key).unwrap_or_default())
    }

    /// Its rules, labels and keys, for a form.
    fn schema() -> Schema {
        schema::of(Self::describe)
    }

    /// Runs all its rules, as a server must before it stores a new record.
    fn check(&self) -> impl Future<Output = Result<(), Vec<Problem>>> + Portable {
        let value = to_json(self);
        async move { Self::schema().accept::<Value>(value.clone(), &value).await.map(drop) }
    }
}

fn to_json(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_default()
}

/// What the derive's code names.
#[doc(hidden)]
pub mod derived {
    pub use crate::{form::rule, path::Id};
    pub use serde_json::Value;

    pub fn json(value: &impl serde::Serialize) -> Value {
        super::to_json(value)
    }
}
