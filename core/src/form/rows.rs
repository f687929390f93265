//! Adding, removing and moving a list's rows.
//!
//! These are kept as steps and not as the list that results. So they are small in a list of any
//! length, and still hold when the list beneath them changes. A row is never added twice.

use crate::path::Id;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// The id, below a list's path, at which its steps are stored.
pub const ROWS: &str = "fw:rows";

/// One step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

/// A list's keys after the steps.
pub fn arrange(mut keys: Vec<Id>, steps: &[RowEdit]) -> Vec<Id> {
    let mut present: FxHashSet<Id> =
        if steps.is_empty() { Default::default() } else { keys.iter().cloned().collect() };
    for step in steps {
        match step {
            RowEdit::Add(key) => keys.extend(present.insert(key.clone()).then(|| key.clone())),
            RowEdit::Remove(key) => _ = present.remove(key).then(|| keys.retain(|other| other != key)),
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
