//! An action's answer to a form.

use super::{Problem, Shape};
use crate::path::{Locator, Path};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::BTreeMap;

/// What an action answers. With no problem in it, the form was accepted and its draft is cleared.
///
/// ```
/// # use formwork_core::form::Reply;
/// let refused = Reply::new().error("customer", "There is no such customer.");
/// let accepted = Reply::new().set("number", 4711).stale("orders").say("Thank you.");
/// assert!(accepted.problems.is_empty() && !refused.problems.is_empty());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Reply {
    /// Values for the form, by path. One for a field that was changed meanwhile is left out.
    #[cfg_attr(feature = "openapi", schema(value_type = Object))]
    pub patch: BTreeMap<Path, Value>,
    /// Shown on their fields.
    pub problems: Vec<Problem>,
    /// The topics whose cached data and `UpdatePanel`s are out of date.
    pub stale: Vec<String>,
    /// Shown as the form's status.
    pub message: Option<String>,
    /// The form was not accepted for good, so its draft stays.
    pub keeps_draft: bool,
    /// The fields that the action's type has no member for. What was typed there stays in the draft.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<String>))]
    pub left_out: Vec<Shape>,
}

impl Reply {
    /// Accepts the form.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the value at a path from the form's root.
    #[must_use]
    pub fn set(mut self, path: impl Into<Locator>, value: impl Serialize) -> Self {
        let path = path.into().resolve(&Path::root());
        match serde_json::to_value(value) {
            Ok(value) => _ = self.patch.insert(path, value),
            Err(error) => self.problems.push(Problem::new(&path, error.to_string())),
        }
        self
    }

    /// Refuses the form, with a message on a field, or on `""` for the whole.
    #[must_use]
    pub fn error(mut self, path: impl Into<Locator>, message: impl Into<String>) -> Self {
        self.problems.push(Problem::new(path, message));
        self
    }

    /// Marks a topic stale.
    #[must_use]
    pub fn stale(mut self, topic: impl Into<String>) -> Self {
        self.stale.push(topic.into());
        self
    }

    /// Gives the form a status to show.
    #[must_use]
    pub fn say(mut self, message: impl Into<String>) -> Self {
        self.message = Some(message.into());
        self
    }

    /// Keeps the draft, as after a price check.
    #[must_use]
    pub fn keep_draft(mut self) -> Self {
        self.keeps_draft = true;
        self
    }
}

impl From<()> for Reply {
    fn from((): ()) -> Self {
        Self::new()
    }
}

impl From<Vec<Problem>> for Reply {
    fn from(problems: Vec<Problem>) -> Self {
        Self { problems, ..Self::new() }
    }
}
