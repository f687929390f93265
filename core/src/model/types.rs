//! The types that a model knows without being taught.

use super::{ModelType, TypeInfo, ValueKind, kind};
use crate::{
    form::Attachment,
    path::Id,
    text::{Date, DateTime, Decimal, Time},
};
use rustc_hash::FxHashMap;

macro_rules! known {
    ($marker:ident, $kind:expr; $($type:ty),*) => {$(
        impl ModelType for $type {
            type Kind = kind::$marker;

            fn describe() -> TypeInfo {
                TypeInfo::of::<Self>($kind)
            }
        }
    )*};
}

known!(Text, ValueKind::Text; String);
known!(Tick, ValueKind::Tick; bool);
known!(Number, ValueKind::Integer { is_signed: true }; i8, i16, i32, i64, isize);
known!(Number, ValueKind::Integer { is_signed: false }; u8, u16, u32, u64, usize);
known!(Number, ValueKind::Number; f32, f64, Decimal);
known!(Date, ValueKind::Date; Date);
known!(Time, ValueKind::Time; Time);
known!(DateTime, ValueKind::DateTime; DateTime);
known!(File, ValueKind::File; Attachment);

#[cfg(feature = "chrono")]
mod of_chrono {
    use super::*;

    known!(Date, ValueKind::Date; chrono::NaiveDate);
    known!(Time, ValueKind::Time; chrono::NaiveTime);
    known!(DateTime, ValueKind::DateTime; chrono::NaiveDateTime);
    known!(DateTime, ValueKind::Instant; chrono::DateTime<chrono::Utc>);
}

// Its other types have a form of their own in JSON, which no input writes.
#[cfg(feature = "time")]
known!(Date, ValueKind::Date; time::Date);

#[cfg(feature = "uuid")]
known!(Text, ValueKind::Text; uuid::Uuid);

impl<T: ModelType> ModelType for Option<T> {
    type Kind = T::Kind;

    fn describe() -> TypeInfo {
        TypeInfo { is_optional: true, ..T::describe() }
    }

    fn take_unwritten(&mut self, saved: &Self) {
        if let Some((own, saved)) = self.as_mut().zip(saved.as_ref()) {
            own.take_unwritten(saved);
        }
    }
}

impl<T: ModelType> ModelType for Box<T> {
    type Kind = T::Kind;

    fn describe() -> TypeInfo {
        T::describe()
    }

    fn take_unwritten(&mut self, saved: &Self) {
        T::take_unwritten(self, saved);
    }
}

impl<T: ModelType> ModelType for Vec<T> {
    type Kind = kind::List<T::Kind>;

    fn describe() -> TypeInfo {
        TypeInfo::of::<Self>(ValueKind::List(T::describe))
    }

    /// A row with no key is known by its place, as in a form.
    fn take_unwritten(&mut self, saved: &Self) {
        let key = |place: usize, row: &T| row.row_key().unwrap_or_else(|| place.into());
        let by_key: FxHashMap<Id, &T> =
            saved.iter().enumerate().map(|(place, row)| (key(place, row), row)).collect();
        for (place, row) in self.iter_mut().enumerate() {
            if let Some(saved) = by_key.get(&key(place, row)) {
                row.take_unwritten(saved);
            }
        }
    }
}
