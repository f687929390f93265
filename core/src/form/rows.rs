//! Adding, removing and moving a list's rows.
//!
//! These are kept as steps and not as the list that results. So they are small in a list of any
//! length, and still hold when the list beneath them changes. A row is never added twice.

use crate::path::Id;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::Value;

/// The id, below a list's path, at which its steps are stored.
pub const ROWS: &str = "fw:rows";

/// One step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum RowEdit {
    /// A row at the end. Its values are ordinary state below its key.
    Add(Id),
    /// Takes a row out.
    Remove(Id),
    /// Puts a row before another, or at the end.
    Move(Id, Option<Id>),
    /// Keeps just these rows, in this order.
    Order(Vec<Id>),
}

impl RowEdit {
    /// The steps that are stored as this JSON. One that is no step is passed over.
    pub fn read_all(json: &str) -> Vec<Self> {
        match serde_json::from_str(json) {
            Ok(Value::Array(steps)) => steps.iter().filter_map(Self::read).collect(),
            _ => Vec::new(),
        }
    }

    fn read(step: &Value) -> Option<Self> {
        let id = |id: &Value| id.as_str().map(Id::from);
        let (name, of) = step.as_object()?.iter().next()?;
        Some(match name.as_str() {
            "add" => Self::Add(id(of)?),
            "remove" => Self::Remove(id(of)?),
            "move" => Self::Move(id(&of[0])?, id(&of[1])),
            "order" => Self::Order(of.as_array()?.iter().filter_map(id).collect()),
            _ => return None,
        })
    }
}

/// A list's keys after the steps.
pub fn arrange(mut keys: Vec<Id>, steps: &[RowEdit]) -> Vec<Id> {
    let mut present: FxHashSet<Id> =
        if steps.is_empty() { Default::default() } else { keys.iter().cloned().collect() };
    for step in steps {
        match step {
            RowEdit::Add(key) => {
                if present.insert(key.clone()) {
                    keys.push(key.clone());
                }
            }
            RowEdit::Remove(key) => {
                if present.remove(key) {
                    keys.retain(|other| other != key);
                }
            }
            RowEdit::Move(key, before) if present.contains(key) && before.as_ref() != Some(key) => {
                keys.retain(|other| other != key);
                let place = keys.iter().position(|other| Some(other) == before.as_ref());
                keys.insert(place.unwrap_or(keys.len()), key.clone());
            }
            RowEdit::Move(..) => {}
            RowEdit::Order(order) => (keys, present) = (order.clone(), order.iter().cloned().collect()),
        }
    }
    keys
}
