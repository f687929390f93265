//! An input, as lookups find it.

use super::Field;
use crate::state::Storable;
use formwork_core::{
    form::{Schema, value},
    path::Path,
    state::Origin,
};
use std::{marker::PhantomData, panic::Location};

/// What every input can do. Each input's own type, such as [`TextBox`](struct@crate::TextBox), derefs to this.
pub struct Input<T>(pub(in crate::form) Field, pub(in crate::form) PhantomData<fn() -> T>);

impl<T> Clone for Input<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Input<T> {}

impl<T: Storable + Default> Input<T> {
    /// The value. Text that cannot be read gives the empty one. Reactive.
    pub fn get(&self) -> T {
        Schema::new().read(&self.0.value(), &Path::root()).unwrap_or_default()
    }

    /// Sets the value.
    #[track_caller]
    pub fn set(&self, value: T) {
        let value = serde_json::to_value(value).unwrap_or_default();
        self.0.write(&value, &|beneath| value::same(beneath, &value), Origin::Code(Location::caller()));
    }

    /// The error that shows. Reactive.
    pub fn error(&self) -> Option<String> {
        self.0.error()
    }

    /// Gives it the focus, and says whether it took it.
    pub fn focus(&self) -> bool {
        self.0.focus()
    }
}
