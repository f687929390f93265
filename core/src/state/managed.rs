//! State that an app's own type saves by itself.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

/// Saved state does not fit the type that it was given to.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the saved state does not fit: {0}")]
pub struct LoadError(String);

impl LoadError {
    /// An error with this cause.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}

impl From<serde_json::Error> for LoadError {
    /// Serde's own message would quote the value, which may be a secret.
    fn from(_: serde_json::Error) -> Self {
        Self::new("it is of another type")
    }
}

/// A type that knows what has changed in it since its set-up, and saves only that.
///
/// ```
/// # use {formwork_core::state::*, serde_json::Value};
/// #[derive(Default)]
/// struct Column {
///     title: String,       // declared by the app, and never saved
///     width: Tracked<u32>, // saved once the person changes it
/// }
///
/// impl StateManager for Column {
///     fn track(&mut self) { self.width.track() }
///     fn is_tracking(&self) -> bool { self.width.is_tracking() }
///     fn save(&self) -> Option<Value> { self.width.save() }
///     fn load(&mut self, saved: Value) -> Result<(), LoadError> { self.width.load(saved) }
/// }
///
/// let mut column = Column::default();
/// column.width.set(100);
/// column.track();
/// assert_eq!(column.save(), None);
/// column.width.set(140);
/// assert_eq!(column.save(), Some(140.into()));
/// ```
pub trait StateManager {
    /// Ends the set-up. Changes from now on are saved.
    fn track(&mut self);

    /// Whether the set-up has ended.
    fn is_tracking(&self) -> bool;

    /// What has changed since the set-up, if anything has.
    fn save(&self) -> Option<Value>;

    /// Applies what [`save`](Self::save) gave to a value that has just been set up. It stays changed.
    fn load(&mut self, saved: Value) -> Result<(), LoadError>;
}

/// One value, as a [`StateManager`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tracked<T> {
    declared: T,
    changed: Option<T>,
    is_tracking: bool,
}

impl<T: PartialEq> Tracked<T> {
    /// A value that is being set up.
    pub fn new(value: T) -> Self {
        Self { declared: value, changed: None, is_tracking: false }
    }

    /// The value.
    pub fn get(&self) -> &T {
        self.changed.as_ref().unwrap_or(&self.declared)
    }

    /// Sets the default during the set-up, and makes a change after it.
    pub fn set(&mut self, value: T) {
        if self.is_tracking {
            self.changed = if value == self.declared { None } else { Some(value) };
        } else {
            self.declared = value;
        }
    }
}

impl<T: Serialize + DeserializeOwned> StateManager for Tracked<T> {
    fn track(&mut self) {
        self.is_tracking = true;
    }

    fn is_tracking(&self) -> bool {
        self.is_tracking
    }

    fn save(&self) -> Option<Value> {
        serde_json::to_value(self.changed.as_ref()?).ok()
    }

    fn load(&mut self, saved: Value) -> Result<(), LoadError> {
        self.changed = Some(serde_json::from_value(saved)?);
        Ok(())
    }
}
