//! Paths that the compiler checks.

use super::{Member, ModelType};
use crate::{
    form::Shape,
    path::{Id, Locator, Path},
};
use std::{marker::PhantomData, ops::Deref};

/// The field of type `T` in the model `M`, such as `Student::NAME`. It goes wherever a text id does.
///
/// Where a `&str` is wanted, as by a rule that compares two fields, write `&Student::NAME`.
pub struct FieldOf<M, T> {
    name: &'static str,
    types: PhantomData<fn(M) -> T>,
}

/// The way from a model `M` down to a `T`. It goes wherever a text path does.
pub struct PathOf<M, T> {
    /// `*` stands for every row.
    path: Path,
    types: PhantomData<fn(M) -> T>,
}

impl<M, T> FieldOf<M, T> {
    #[doc(hidden)]
    pub const fn new(name: &'static str) -> Self {
        Self { name, types: PhantomData }
    }

    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        self.name
    }

    fn path(self) -> PathOf<M, T> {
        PathOf { path: Path::root().child(self.name), types: PhantomData }
    }

    /// A field of the struct that this one holds, as in `Student::ADDRESS.then(Address::TOWN)`.
    pub fn then<Inner, U>(self, field: FieldOf<Inner, U>) -> PathOf<M, U>
    where
        Option<Inner>: From<T>,
    {
        self.path().then(field)
    }
}

impl<M: ModelType, T: ModelType> FieldOf<M, T> {
    /// Its label, rules and type.
    pub fn member(self) -> Member {
        let declared = M::describe().member(self.name).cloned();
        declared.unwrap_or_else(|| Member::new::<M>(self.name, self.name, T::describe))
    }
}

impl<M, Row> FieldOf<M, Vec<Row>> {
    /// A field of every row, for a rule.
    pub fn each<U>(self, field: FieldOf<Row, U>) -> PathOf<M, U> {
        self.path().each(field)
    }

    /// A field of the row with a key.
    pub fn row<U>(self, key: impl Into<Id>, field: FieldOf<Row, U>) -> PathOf<M, U> {
        self.path().row(key, field)
    }
}

impl<M, T> PathOf<M, T> {
    /// See [`FieldOf::then`].
    pub fn then<Inner, U>(self, field: FieldOf<Inner, U>) -> PathOf<M, U>
    where
        Option<Inner>: From<T>,
    {
        PathOf { path: self.path.child(field.name), types: PhantomData }
    }
}

impl<M, Row> PathOf<M, Vec<Row>> {
    /// See [`FieldOf::each`].
    pub fn each<U>(self, field: FieldOf<Row, U>) -> PathOf<M, U> {
        self.row("*", field)
    }

    /// See [`FieldOf::row`].
    pub fn row<U>(self, key: impl Into<Id>, field: FieldOf<Row, U>) -> PathOf<M, U> {
        PathOf { path: self.path.child(key).child(field.name), types: PhantomData }
    }
}

impl<M, T> Clone for FieldOf<M, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M, T> Copy for FieldOf<M, T> {}

impl<M, T> Deref for FieldOf<M, T> {
    type Target = str;

    fn deref(&self) -> &str {
        self.name
    }
}

impl<M, T> From<FieldOf<M, T>> for Id {
    fn from(field: FieldOf<M, T>) -> Self {
        field.name.into()
    }
}

impl<M, T> From<FieldOf<M, T>> for Locator {
    fn from(field: FieldOf<M, T>) -> Self {
        field.path().into()
    }
}

impl<M, T> From<FieldOf<M, T>> for Shape {
    fn from(field: FieldOf<M, T>) -> Self {
        field.path().into()
    }
}

impl<M, T> From<PathOf<M, T>> for Locator {
    fn from(path: PathOf<M, T>) -> Self {
        path.path.relative().into()
    }
}

impl<M, T> From<PathOf<M, T>> for Shape {
    fn from(path: PathOf<M, T>) -> Self {
        path.path.relative().into()
    }
}
