//! A control's identity: the ids of the scopes above it, then its own.

use serde::{Deserialize, Serialize};
use std::{borrow::Cow, fmt, ops::Range, sync::Arc};

/// The name of a control, a scope or a row among its siblings. It may hold any text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Id(Arc<str>);

impl Id {
    /// The id as it was given.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

macro_rules! id_from_display {
    ($($source:ty),*) => {$(
        impl From<$source> for Id {
            fn from(value: $source) -> Self {
                Self(value.to_string().into())
            }
        }
    )*};
}
id_from_display!(String, &String, &Id, char, u8, u16, u32, u64, usize, i32, i64);

/// An absolute path such as `/orders/4711/quantity`.
///
/// Its text escapes `%`, `/` and the id `..`, so two different paths never have the same text.
///
/// ```
/// # use formwork_core::path::Path;
/// let path = Path::root().child("files").child("a/b");
/// assert_eq!(path.as_str(), "/files/a%2Fb");
/// assert_eq!(path.ids().count(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Path(String);

impl Path {
    /// The path of no ids, above all others.
    pub fn root() -> Self {
        Self::default()
    }

    /// This path with one more id.
    pub fn child(&self, id: impl Into<Id>) -> Self {
        let mut path = self.clone();
        path.push(&id.into());
        path
    }

    /// This path without its last id, unless it is the root.
    pub fn parent(&self) -> Option<Self> {
        self.0.rfind('/').map(|end| Self(self.0[..end].to_owned()))
    }

    /// The ids, outermost first.
    pub fn ids(&self) -> impl Iterator<Item = Id> + '_ {
        self.0.split('/').skip(1).map(unescape)
    }

    /// The last id, unless this is the root.
    pub fn id(&self) -> Option<Id> {
        self.0.rsplit_once('/').map(|(_, id)| unescape(id))
    }

    /// The number of ids.
    pub fn depth(&self) -> usize {
        self.0.bytes().filter(|byte| *byte == b'/').count()
    }

    /// The escaped text without its first `/`, as a [`Locator`] from the root takes it.
    pub fn relative(&self) -> &str {
        self.0.strip_prefix('/').unwrap_or_default()
    }

    /// Whether this path is `scope` or lies below it.
    pub fn is_within(&self, scope: &Path) -> bool {
        self.below(scope).is_some()
    }

    /// The escaped text, which is empty for the root.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn from_escaped(text: &str) -> Self {
        Self(text.to_owned())
    }

    pub(crate) fn push(&mut self, id: &Id) {
        self.0.push('/');
        self.0.push_str(&escape(id.as_str()));
    }

    /// The same place under `to` as this path has under `from`.
    #[doc(hidden)]
    pub fn moved(&self, from: &Path, to: &Path) -> Option<Path> {
        self.below(from).map(|rest| Self([&to.0, rest].concat()))
    }

    /// The sorted range that holds just the paths below this one: `0` follows `/` in ASCII.
    pub(crate) fn descendants(&self) -> Range<Path> {
        Self([&self.0, "/"].concat())..Self([&self.0, "0"].concat())
    }

    fn below(&self, scope: &Path) -> Option<&str> {
        let rest = self.0.strip_prefix(&scope.0)?;
        if rest.is_empty() || rest.starts_with('/') { Some(rest) } else { None }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_empty() { "/" } else { &self.0 })
    }
}

fn escape(id: &str) -> Cow<'_, str> {
    if id == ".." {
        "%2E%2E".into()
    } else if id.contains(['%', '/']) {
        id.replace('%', "%25").replace('/', "%2F").into()
    } else {
        id.into()
    }
}

fn unescape(text: &str) -> Id {
    if text == "%2E%2E" {
        "..".into()
    } else if text.contains('%') {
        text.replace("%2F", "/").replace("%25", "%").into()
    } else {
        text.into()
    }
}

/// The way from a scope to a path.
///
/// Text is split at `/`. It starts from the root if it begins with `/`, and `..` goes up one
/// scope. For ids that may hold any text, give an array: `["lines", key, "quantity"]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locator {
    absolute: bool,
    /// `None` is a step up.
    steps: Vec<Option<Id>>,
}

impl Locator {
    /// Where this leads from the scope at `from`.
    pub fn resolve(&self, from: &Path) -> Path {
        let mut path = if self.absolute { Path::root() } else { from.clone() };
        for step in &self.steps {
            match step {
                Some(id) => path.push(id),
                None => path = path.parent().unwrap_or_default(),
            }
        }
        path
    }
}

impl From<&str> for Locator {
    fn from(text: &str) -> Self {
        let steps = text.split('/').filter(|step| !step.is_empty());
        Self {
            absolute: text.starts_with('/'),
            steps: steps.map(|step| if step == ".." { None } else { Some(unescape(step)) }).collect(),
        }
    }
}

impl From<String> for Locator {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&Path> for Locator {
    fn from(path: &Path) -> Self {
        Self { absolute: true, steps: path.ids().map(Some).collect() }
    }
}

impl<I: Into<Id>, const N: usize> From<[I; N]> for Locator {
    fn from(ids: [I; N]) -> Self {
        Self { absolute: false, steps: ids.map(|id| Some(id.into())).into() }
    }
}
