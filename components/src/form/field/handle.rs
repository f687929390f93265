//! An input with the type of its value.

use super::InputField;
use crate::state::Storable;
use formwork_core::{
    form::{Schema, value},
    path::Path,
    state::Origin,
};
use leptos::prelude::untrack;
use std::{marker::PhantomData, ops::Deref, panic::Location};

/// What every input can do. Each input's own type, such as [`TextBox`](struct@crate::TextBox), derefs to this.
///
/// The body of an [`input!`](crate::input) is given one.
pub struct Input<T> {
    field: InputField,
    value: PhantomData<fn() -> T>,
}

impl<T> Clone for Input<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Input<T> {}

impl<T> Deref for Input<T> {
    type Target = InputField;

    fn deref(&self) -> &InputField {
        &self.field
    }
}

impl<T: Storable + Default> Input<T> {
    pub(super) fn of(field: InputField) -> Self {
        Self { field, value: PhantomData }
    }

    /// The value. Text that cannot be read gives the empty one. Reactive.
    pub fn get(&self) -> T {
        Schema::new().read(&self.field.json(), &Path::root()).unwrap_or_default()
    }

    /// Sets the value.
    #[track_caller]
    pub fn set(&self, value: T) {
        let value = serde_json::to_value(value).unwrap_or_default();
        self.field.write(&value, &|beneath| value::same(beneath, &value), Origin::Code(Location::caller()));
    }

    /// Stores what the user chose, unless the input is disabled or read-only.
    pub fn choose(&self, value: T) {
        if untrack(|| self.field.is_editable()) {
            self.field.choose_json(serde_json::to_value(value).unwrap_or_default());
        }
    }

    /// The error that shows. Reactive.
    pub fn error(&self) -> Option<String> {
        self.field.error()
    }

    /// Gives it the focus, and says whether it took it.
    pub fn focus(&self) -> bool {
        self.field.focus()
    }
}
