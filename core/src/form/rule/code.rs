//! The rules that need code. Only their constructors name it, so an app carries just what it uses.

use super::{Kind, Rule, judge::Judge};
use crate::{
    form::{Document, Problem, Schema, Values, value},
    path::{Locator, Path},
};
use futures::future::LocalBoxFuture;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::{fmt, pin::Pin, sync::Arc};

/// `Send`, except in the browser, whose futures are not.
#[cfg(not(target_arch = "wasm32"))]
pub trait Portable: Send {}
#[cfg(not(target_arch = "wasm32"))]
impl<T: Send> Portable for T {}
#[cfg(not(target_arch = "wasm32"))]
type Verdict = Pin<Box<dyn Future<Output = Option<Problem>> + Send>>;

/// `Send`, except in the browser, whose futures are not.
#[cfg(target_arch = "wasm32")]
pub trait Portable {}
#[cfg(target_arch = "wasm32")]
impl<T> Portable for T {}
#[cfg(target_arch = "wasm32")]
type Verdict = Pin<Box<dyn Future<Output = Option<Problem>>>>;

type Quick = dyn Fn(&Value, &Around) -> Option<Problem> + Send + Sync;
type Slow = dyn Fn(&Value, &Path) -> Verdict + Send + Sync;
/// Runs all of a form's async rules.
type Sweep =
    for<'a> fn(&'a Schema, &'a Document, &'a dyn Fn(&Path) -> bool) -> LocalBoxFuture<'a, Vec<Problem>>;

#[derive(Clone)]
pub(in crate::form) enum Code {
    BuiltIn(Judge),
    Quick(Arc<Quick>),
    Slow(Arc<Slow>, Sweep),
}

/// For a rule from JSON, which may be of any kind.
impl Default for Code {
    fn default() -> Self {
        Self::BuiltIn(|rule, value, around| rule.rule.judge()(rule, value, around))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Rules are equal as data.
impl PartialEq for Code {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The rest of the form, for a [`custom`] rule.
pub struct Around<'a> {
    pub(in crate::form) path: &'a Path,
    pub(in crate::form) values: &'a dyn Values,
    pub(in crate::form) schema: &'a Schema,
}

impl Around<'_> {
    /// Another field's value, if it fits the type. The path starts beside this field.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Option<T> {
        self.schema.read(&self.value(path), &self.beside(path)).ok()
    }

    pub(super) fn beside(&self, path: &str) -> Path {
        Locator::from(path).resolve(&self.path.parent().unwrap_or_default())
    }

    pub(super) fn value(&self, path: &str) -> Value {
        self.schema.applying(&self.beside(path), self.values, 0)
    }
}

/// Text that matches a regular expression as a whole. The syntax is that of the `regex-lite` crate.
///
/// Give it a [`message`](Rule::message) that says what is wanted.
pub fn pattern(expression: &str) -> Rule {
    let whole = regex_lite::Regex::new(expression)
        .and_then(|_| regex_lite::Regex::new(&format!("^(?:{expression})$")));
    let check = move |value: &Value, around: &Around| match &whole {
        Ok(whole) if value::text(value).is_some_and(|text| whole.is_match(&text)) => None,
        Ok(_) => Some(Problem::new(around.path, "This is not in the expected format.")),
        Err(error) => {
            Some(Problem::new(around.path, "The form's pattern is wrong: {cause}").with("cause", error))
        }
    };
    Rule { code: Code::Quick(Arc::new(check)), ..Rule::new(Kind::Pattern, expression) }
}

/// A rule in code, whose `Err` is the message in English. `name` stands for it in JSON.
///
/// ```
/// # use formwork_core::form::rule::custom;
/// let even = custom("even", |count: u32, _around| match count % 2 {
///     0 => Ok(()),
///     _ => Err("These come in pairs.".into()),
/// });
/// ```
pub fn custom<T: DeserializeOwned>(
    name: &str,
    check: impl Fn(T, &Around) -> Result<(), String> + Send + Sync + 'static,
) -> Rule {
    let check = move |value: &Value, around: &Around| match around.schema.read(value, around.path) {
        Ok(value) => check(value, around).err().map(|message| Problem::new(around.path, message)),
        Err(misfit) => Some(misfit),
    };
    Rule { code: Code::Quick(Arc::new(check)), ..Rule::new(Kind::Custom, name) }
}

/// A rule that takes time, such as asking a server. It runs once the field's other rules hold.
pub fn custom_async<T: DeserializeOwned, Checking>(
    name: &str,
    check: impl Fn(T) -> Checking + Send + Sync + 'static,
) -> Rule
where
    Checking: Future<Output = Result<(), String>> + Portable + 'static,
{
    let check = move |value: &Value, path: &Path| -> Verdict {
        let checking = Schema::new().read(value, path).map(&check);
        let path = path.clone();
        Box::pin(async move {
            match checking {
                Ok(checking) => checking.await.err().map(|message| Problem::new(&path, message)),
                Err(misfit) => Some(misfit),
            }
        })
    };
    Rule { code: Code::Slow(Arc::new(check), Schema::sweep), ..Rule::new(Kind::Custom, name) }
}
