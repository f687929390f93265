//! Finds the values in a form's data that a type would drop in silence.
//!
//! A plain struct says so as it is read. A flattened struct or a tagged enum first takes all that
//! it is given, and drops some of that later. So each such value is tried: in its place the type
//! is given what nothing can read, and if it is still content, it never looked.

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

/// All the trials together read no more values than this.
const MOST_VALUES: usize = 1_000_000;

#[derive(Default)]
struct Survey {
    ignored: RefCell<Vec<Shape>>,
    untyped: RefCell<Vec<Shape>>,
}

fn note(shapes: &RefCell<Vec<Shape>>, shape: Shape) {
    let mut shapes = shapes.borrow_mut();
    if shapes.len() < MOST_FIELDS && !shapes.contains(&shape) {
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

fn count_values(value: &Value) -> usize {
    let below: usize = match value {
        Value::Array(rows) => rows.iter().map(count_values).sum(),
        Value::Object(members) => members.values().map(count_values).sum(),
        _ => 0,
    };
    below + 1
}

impl Schema {
    /// The fields that hold something, and that a `T` has no member for.
    #[doc(hidden)]
    pub fn left_out<T: DeserializeOwned>(&self, value: &Value) -> Vec<Shape> {
        left_out(value, &|watch| read::<T>(value, &Path::root(), self, Some(watch)).is_ok())
    }
}

fn left_out(value: &Value, is_readable: &dyn Fn(&dyn Watch) -> bool) -> Vec<Shape> {
    let survey = Survey::default();
    if !is_readable(&survey) {
        return Vec::new();
    }
    let mut found = survey.ignored.into_inner();
    let most_trials = MOST_VALUES / count_values(value);
    for shape in survey.untyped.into_inner().into_iter().take(most_trials) {
        if is_readable(&Trial(&shape)) {
            found.push(shape);
        }
    }
    found
}
