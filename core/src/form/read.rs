//! Reads a form's data as the caller's type, and says at which field it does not fit.
//!
//! Inputs do not know that type, so this is lenient where serde_json is not: text may be a
//! number and a number text, and an empty field is `None`, `""`, `false` or an empty list.
//! It never takes a spelling that the rules would judge as another value, such as `"false"`.

use super::{Problem, Schema, Shape, check::unreadable, document::children, value};
use crate::path::{Id, Path};
use serde::de::{
    self, DeserializeOwned, Deserializer, IntoDeserializer, Visitor,
    value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer},
};
use serde_json::Value;
use std::fmt;

const REQUIRED: &str = "This is required.";
const NO_NUMBER: &str = "Enter a number.";

/// Not UTF-8, so no text takes it. Serde still holds it back for a flattened struct or a tagged enum.
const UNREADABLE: &[u8] = &[0xff];

/// Looks on while a value is read.
pub(super) trait Watch {
    /// The type has no member for a value.
    fn ignored(&self, shape: Shape, value: &Value);

    /// The type takes a text or a number without saying which. With `true` it gets what nothing can read.
    fn spoils_untyped(&self, shape: Shape, value: &Value) -> bool;
}

pub(super) fn read<T: DeserializeOwned>(
    value: &Value,
    path: &Path,
    schema: &Schema,
    watch: Option<&dyn Watch>,
) -> Result<T, Problem> {
    let root = Place { id: None, is_row: false, above: None, root: path };
    T::deserialize(Reader { value, place: root, schema, watch }).map_err(|misfit| misfit.at(&root).0)
}

/// With whether its path is known yet. Until then, the path is one from the value being read.
#[derive(Debug)]
struct Misfit(Problem, bool);

impl Misfit {
    fn new(message: &str) -> Self {
        Self(Problem::new("", message), false)
    }

    fn at(self, place: &Place) -> Self {
        let Self(mut problem, is_placed) = self;
        if !is_placed {
            problem.path = problem.path.ids().fold(place.path(), |path, id| path.child(id));
        }
        Self(problem, true)
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Misfit {}

/// Serde's own messages quote the value, which may be a secret, and are not for people.
impl de::Error for Misfit {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::new("This value does not fit here.")
    }

    fn missing_field(name: &'static str) -> Self {
        Self(Problem::new([name], REQUIRED), false)
    }

    fn unknown_variant(name: &str, _: &[&str]) -> Self {
        Self::new(if name.is_empty() { REQUIRED } else { "Choose one from the list." })
    }
}

/// A path that is spelled out only for a misfit or a list.
#[derive(Clone, Copy)]
struct Place<'a> {
    id: Option<&'a str>,
    is_row: bool,
    above: Option<&'a Place<'a>>,
    root: &'a Path,
}

impl Place<'_> {
    fn path(&self) -> Path {
        self.above.zip(self.id).map_or_else(|| self.root.clone(), |(above, id)| above.path().child(id))
    }

    /// From the value being read.
    fn shape(&self) -> Shape {
        let Some(above) = self.above else { return Shape::default() };
        let mut shape = above.shape();
        shape.0.push(self.id.filter(|_| !self.is_row).map(Id::from));
        shape
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    value: &'a Value,
    place: Place<'a>,
    schema: &'a Schema,
    watch: Option<&'a dyn Watch>,
}

impl<'a> Reader<'a> {
    fn below<'b>(&'b self, id: &'b str, value: &'b Value) -> Reader<'b> {
        let is_row = self.value.is_array();
        let place = Place { id: Some(id), is_row, above: Some(&self.place), root: self.place.root };
        Reader { value, place, ..*self }
    }

    fn is_spoilt(&self) -> bool {
        self.watch.is_some_and(|watch| watch.spoils_untyped(self.place.shape(), self.value))
    }

    fn placed<T>(&self, read: impl FnOnce() -> Result<T, Misfit>) -> Result<T, Misfit> {
        let unread = unreadable(self.value, &Path::root()).map(|problem| Misfit(problem, false));
        unread.map_or_else(read, Err).map_err(|misfit| misfit.at(&self.place))
    }

    fn whole(&self, min: i128, max: i128) -> Result<i128, Misfit> {
        let Some(number) = value::number(self.value).map(|number| number.normalize()) else {
            return Err(Misfit::new(if value::is_empty(self.value) { REQUIRED } else { NO_NUMBER }));
        };
        // As a key, `7.0` would be another row to the rules, and the same row to the caller.
        let list = self.place.above.and_then(|row| row.above);
        if value::text(self.value)
            .is_some_and(|text| self.value.as_i64().is_none() && text != number.to_string())
            && list.is_some_and(|list| Some(self.schema.key_of(&list.path())) == self.place.id)
        {
            return Err(de::Error::custom(""));
        }
        let problem = |message| Problem::new("", message);
        match number.mantissa() {
            _ if number.scale() > 0 => Err(Misfit::new("Enter a whole number.")),
            whole if whole < min => Err(Misfit(problem("Enter {min} or more.").with("min", min), false)),
            whole if whole > max => Err(Misfit(problem("Enter {max} or less.").with("max", max), false)),
            whole => Ok(whole),
        }
    }
}

impl<'de> IntoDeserializer<'de, Misfit> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! whole_numbers {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
            self.placed(|| visitor.$visit(self.whole(<$type>::MIN.into(), <$type>::MAX.into())? as $type))
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.value {
            Value::Array(_) => self.deserialize_seq(visitor),
            Value::Object(_) => self.deserialize_map(visitor),
            Value::Null => self.placed(|| visitor.visit_unit::<Misfit>().map_err(|_| Misfit::new(REQUIRED))),
            Value::Bool(truth) => self.placed(|| visitor.visit_bool(*truth)),
            _ if self.is_spoilt() => visitor.visit_bytes(UNREADABLE),
            Value::String(text) => self.placed(|| visitor.visit_str(text)),
            Value::Number(number) => {
                self.placed(|| number.deserialize_any(visitor).map_err(de::Error::custom))
            }
        }
    }

    whole_numbers!(
        deserialize_i8 visit_i8 i8, deserialize_i16 visit_i16 i16, deserialize_i32 visit_i32 i32, deserialize_i64 visit_i64 i64,
        deserialize_u8 visit_u8 u8, deserialize_u16 visit_u16 u16, deserialize_u32 visit_u32 u32, deserialize_u64 visit_u64 u64
    );

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let read = value::number(self.value)
            .and_then(|number| serde_json::from_str(&number.to_string()).ok())
            .or(self.value.as_f64());
        let misfit = || Misfit::new(if value::is_empty(self.value) { REQUIRED } else { NO_NUMBER });
        self.placed(|| visitor.visit_f64(read.ok_or_else(misfit)?))
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if self.value.is_null() {
            self.placed(|| visitor.visit_bool(false))
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match value::text(self.value).filter(|_| !self.value.is_boolean()) {
            _ if value::is_empty(self.value) && !self.value.is_boolean() && !self.value.is_array() => {
                let blank = self.value.as_str().unwrap_or_default();
                self.placed(|| visitor.visit_str::<Misfit>(blank).map_err(|_| Misfit::new(REQUIRED)))
            }
            Some(text) => self.placed(|| visitor.visit_str(&text)),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if self.value.is_null() || self.value == "" {
            visitor.visit_none()
        } else {
            self.placed(|| visitor.visit_some(self))
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Misfit> {
        self.placed(|| visitor.visit_newtype_struct(self))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let rows: Vec<(Id, &Value)> = children(self.value, &self.place.path(), self.schema);
        self.placed(|| match self.value {
            Value::Null | Value::Array(_) => {
                SeqDeserializer::new(rows.iter().map(|(key, row)| self.below(key.as_str(), row)))
                    .deserialize_any(visitor)
            }
            _ => Err(de::Error::custom("")),
        })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let members = self.value.as_object().into_iter().flatten();
        let names: Vec<Value> = members.clone().map(|(name, _)| name.as_str().into()).collect();
        let pairs = names.iter().zip(members).map(|(key, (name, member))| {
            (Reader { watch: None, ..self.below(name, key) }, self.below(name, member))
        });
        self.placed(|| match self.value {
            Value::Null | Value::Object(_) => visitor.visit_map(MapDeserializer::new(pairs)),
            _ => Err(de::Error::custom("")),
        })
    }

    /// Serde would take a list for a struct, whose members no rule had then looked at.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        self.placed(|| {
            match self
                .value
                .as_object()
                .filter(|members| members.len() == 1 && !members.values().any(Value::is_null))
            {
                Some(members) => {
                    let pairs =
                        members.iter().map(|(name, member)| (name.as_str(), self.below(name, member)));
                    visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(pairs)))
                }
                None => visitor.visit_enum(value::text(self.value).unwrap_or_default().into_deserializer()),
            }
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if let Some(watch) = self.watch {
            watch.ignored(self.place.shape(), self.value);
        }
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! { i128 u128 char bytes byte_buf unit unit_struct tuple tuple_struct identifier }
}
