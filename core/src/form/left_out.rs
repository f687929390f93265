//! Finds the values in a form's data that a type would drop in silence.
//!
//! A plain struct says so as it is read. A flattened struct or a tagged enum first takes all that
//! it is given, and drops some of that later. So each such value is tried: in its place the type
//! is given what nothing can read, and if it is still content, it never looked. A type that
//! swallows errors, as a flattened `Option` does, seems not to look either.

use super::{
    Schema, Shape,
    read::{Watch, read},
    value,
};
use crate::path::Path;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::cell::RefCell;

/// No more than this many fields are reported as ignored, and as many are tried. A list's column is one.
const MOST_FIELDS: usize = 200;

/// A field with a longer path, in bytes, is no input's.
const LONGEST_PATH: usize = 400;

/// All the readings together take no more than this much [`weight`].
const MOST_WEIGHT: usize = 1_000_000;

/// A text or a path of this many bytes weighs as much as a value.
const BYTES_A_VALUE: usize = 64;

#[derive(Default)]
struct Survey {
    ignored: RefCell<Vec<Shape>>,
    untyped: RefCell<Vec<Shape>>,
}

fn note(shapes: &RefCell<Vec<Shape>>, shape: Shape) {
    let mut shapes = shapes.borrow_mut();
    if shapes.len() >= MOST_FIELDS || shapes.contains(&shape) {
        return;
    }
    // A type that ignores the whole, such as `IgnoredAny`, means to.
    let path = shape.as_path();
    if path != Path::root() && path.as_str().len() <= LONGEST_PATH {
        shapes.push(shape);
    }
}

impl Watch for Survey {
    fn ignored(&self, shape: Shape, value: &Value) {
        if !value::is_empty(value) {
            note(&self.ignored, shape);
        }
    }

    fn spoils_untyped(&self, shape: Shape, value: &Value) -> bool {
        if !value::is_empty(value) {
            note(&self.untyped, shape);
        }
        false
    }
}

struct Trial<'a>(&'a Shape);

impl Watch for Trial<'_> {
    fn ignored(&self, _: Shape, _: &Value) {}

    fn spoils_untyped(&self, shape: Shape, _: &Value) -> bool {
        shape == *self.0
    }
}

/// What one reading costs, counted in small values.
fn weight(value: &Value, path_bytes: usize) -> usize {
    let inside: usize = match value {
        Value::Array(rows) => rows.iter().map(|row| weight(row, path_bytes + 1)).sum(),
        Value::Object(members) => {
            members.iter().map(|(name, member)| weight(member, path_bytes + 1 + name.len())).sum()
        }
        Value::String(text) => text.len() / BYTES_A_VALUE,
        _ => 0,
    };
    1 + path_bytes / BYTES_A_VALUE + inside
}

impl Schema {
    /// The fields that hold something, and that a `T` has no member for.
    #[doc(hidden)]
    pub fn left_out<T: DeserializeOwned>(&self, value: &Value) -> Vec<Shape> {
        left_out(value, &|watch| read::<T>(value, &Path::root(), self, Some(watch)).is_ok())
    }
}

fn left_out(value: &Value, is_readable: &dyn Fn(&dyn Watch) -> bool) -> Vec<Shape> {
    let most_readings = MOST_WEIGHT / weight(value, 0);
    let survey = Survey::default();
    if most_readings == 0 || !is_readable(&survey) {
        return Vec::new();
    }
    let mut found = survey.ignored.into_inner();

    for shape in survey.untyped.into_inner().into_iter().take(most_readings - 1) {
        if is_readable(&Trial(&shape)) {
            found.push(shape);
        }
    }
    found
}
