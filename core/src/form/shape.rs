//! A path in which `*` stands for every row.

use crate::path::{Id, Locator, Path};
use serde::{Deserialize, Serialize};

/// Paths such as `lines/*/quantity`, from a form's root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Shape(pub(super) Vec<Option<Id>>);

impl Shape {
    /// Whether a path is one of these.
    #[doc(hidden)]
    pub fn fits(&self, path: &Path) -> bool {
        self.covers(path) && path.depth() == self.0.len()
    }

    /// Whether a path is one of these, or lies below one.
    #[doc(hidden)]
    pub fn covers(&self, path: &Path) -> bool {
        let mut ids = path.ids();
        self.0.iter().all(|step| ids.next().is_some_and(|id| step.as_ref().is_none_or(|step| *step == id)))
    }

    /// Whether each of these is, or lies below, one of another shape.
    #[doc(hidden)]
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.starts_with(&other.0)
    }

    /// With the id `*` for every row.
    #[doc(hidden)]
    pub fn as_path(&self) -> Path {
        self.0.iter().fold(Path::root(), |path, id| path.child(id.clone().unwrap_or_else(|| "*".into())))
    }

    /// The one of these that a path is or lies below.
    pub(super) fn above(&self, path: &Path) -> Option<Path> {
        if self.covers(path) {
            Some(path.ids().take(self.0.len()).fold(Path::root(), |path, id| path.child(id)))
        } else {
            None
        }
    }
}

impl FromIterator<Option<Id>> for Shape {
    fn from_iter<Steps: IntoIterator<Item = Option<Id>>>(steps: Steps) -> Self {
        Self(steps.into_iter().collect())
    }
}

impl From<&str> for Shape {
    fn from(text: &str) -> Self {
        Locator::from(text)
            .resolve(&Path::root())
            .ids()
            .map(|id| if id.as_str() == "*" { None } else { Some(id) })
            .collect()
    }
}

impl From<String> for Shape {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Shape> for String {
    fn from(shape: Shape) -> Self {
        shape.as_path().relative().into()
    }
}
