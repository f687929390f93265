//! The fields of a `reactive_stores` store, wherever a signal goes.

use super::Bind;
use crate::{source::Source, state::Storable};
use leptos::prelude::*;
use reactive_stores::{Field, Subfield};

impl<T: Storable> From<Field<T>> for Bind<T> {
    fn from(field: Field<T>) -> Self {
        Self::new(move || field.get(), move |value| _ = field.try_set(value))
    }
}

impl<Inner, Outer, T: Storable> From<Subfield<Inner, Outer, T>> for Bind<T>
where
    Field<T>: From<Subfield<Inner, Outer, T>>,
{
    fn from(field: Subfield<Inner, Outer, T>) -> Self {
        Field::from(field).into()
    }
}

impl<T: Clone + Send + Sync + 'static> From<Field<Vec<T>>> for Source<T> {
    fn from(field: Field<Vec<T>>) -> Self {
        Self::of_list(field)
    }
}

impl<Inner, Outer, T: Clone + Send + Sync + 'static> From<Subfield<Inner, Outer, Vec<T>>> for Source<T>
where
    Field<Vec<T>>: From<Subfield<Inner, Outer, Vec<T>>>,
{
    fn from(field: Subfield<Inner, Outer, Vec<T>>) -> Self {
        Field::from(field).into()
    }
}
