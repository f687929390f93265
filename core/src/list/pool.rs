//! Decides which element shows which item.

use crate::path::Id;
use rustc_hash::FxHashMap;

/// An item that should be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wanted {
    /// Its key. A stand-in for an item that is still loading has none.
    pub key: Option<Id>,
    /// Only an element built for the same kind can show it.
    pub kind: u32,
}

/// An element that shows nothing that is wanted at its old place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occupant {
    /// The item that it shows or last showed.
    pub shows: Wanted,
    /// False if the user has touched it, so that it may hold their input.
    pub is_reusable: bool,
}

/// How an item gets its element. Numbers are places among the occupants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    /// This element shows the item already.
    Keep(usize),
    /// This element is bound to the item.
    Reuse(usize),
    /// A new element is built.
    Build,
}

/// One assignment for each wanted item. An element always follows its own key first.
pub fn assign(occupants: &[Occupant], wanted: &[Wanted]) -> Vec<Assignment> {
    let mut by_key = FxHashMap::default();
    for (at, occupant) in occupants.iter().enumerate() {
        if let Some(key) = &occupant.shows.key {
            by_key.insert((key, occupant.shows.kind), at);
        }
    }
    let mut is_free: Vec<bool> = occupants.iter().map(|occupant| occupant.is_reusable).collect();
    let mut assignments = vec![Assignment::Build; wanted.len()];
    for (item, assignment) in wanted.iter().zip(&mut assignments) {
        if let Some(at) = item.key.as_ref().and_then(|key| by_key.remove(&(key, item.kind))) {
            is_free[at] = false;
            *assignment = Assignment::Keep(at);
        }
    }
    for (item, assignment) in wanted.iter().zip(&mut assignments) {
        if *assignment == Assignment::Build
            && let Some(at) =
                (0..occupants.len()).find(|&at| is_free[at] && occupants[at].shows.kind == item.kind)
        {
            is_free[at] = false;
            *assignment = Assignment::Reuse(at);
        }
    }
    assignments
}
