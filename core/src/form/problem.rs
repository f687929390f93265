//! What is wrong with a field.

use crate::path::{Locator, Path};
use litemap::LiteMap;
use serde::{Deserialize, Serialize};
use std::fmt;

/// What is wrong with the value at a path.
///
/// The message is English with `{name}` for each of its values, so that it is a key for translation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Problem {
    /// From the form's root. The root itself means the form as a whole.
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub path: Path,
    /// What the user should do.
    pub message: String,
    /// What fills the message. Numbers and dates are written as in JSON.
    #[serde(default, skip_serializing_if = "LiteMap::is_empty")]
    #[cfg_attr(feature = "openapi", schema(value_type = std::collections::BTreeMap<String, String>))]
    values: LiteMap<String, String>,
}

impl Problem {
    /// A problem at a path such as `lines/7/quantity`, or at `""` for the whole form.
    pub fn new(path: impl Into<Locator>, message: impl Into<String>) -> Self {
        Self { path: path.into().resolve(&Path::root()), message: message.into(), values: LiteMap::new() }
    }

    /// Each name in the message with its value. Numbers and dates are written as in JSON.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The message in English, with its values.
    pub fn text(&self) -> String {
        crate::text::fill(&self.message, &self.values().collect::<Vec<_>>())
    }

    /// Gives a value for `{name}` in the message.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.values.insert(name.into(), value.to_string());
        self
    }
}

/// In English, for a log.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path, self.text())
    }
}

impl std::error::Error for Problem {}
