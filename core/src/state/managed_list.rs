//! An ordered collection of mixed types that saves only its differences.

use super::{LoadError, StateManager};
use crate::path::Id;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{
    any::{Any, TypeId, type_name},
    collections::{BTreeMap, BTreeSet},
};

trait Item: StateManager + Any + Send + Sync {}

impl<T: StateManager + Any + Send + Sync> Item for T {}

/// Why a [`ManagedList`] refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ListError {
    /// The id is taken.
    #[error("the list already has an item `{0}`: give the new one another id")]
    Duplicate(Id),
    /// The type has no name to be saved under.
    #[error("the list cannot save a {0}: register it with `ManagedList::kind`")]
    UnknownKind(&'static str),
}

struct Kind {
    name: &'static str,
    of: TypeId,
    make: fn() -> Box<dyn Item>,
}

struct Held {
    id: Id,
    item: Box<dyn Item>,
    /// The name of its kind, if it was inserted after the set-up.
    inserted: Option<String>,
    is_moved: bool,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Saved {
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    removed: BTreeSet<Id>,
    /// Each inserted or moved item in order: its id, the one before it, and its kind if inserted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    placed: Vec<(Id, Option<Id>, Option<String>)>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    edited: BTreeMap<Id, Value>,
}

/// Items of mixed types by id, in order. It saves inserts, removals, moves and edits, and nothing else.
///
/// ```
/// # use formwork_core::state::*;
/// fn questions() -> Result<ManagedList, ListError> {
///     let mut list = ManagedList::new().kind::<Tracked<String>>("text").kind::<Tracked<bool>>("tick");
///     list.push::<Tracked<String>>("name")?;
///     list.track();
///     Ok(list)
/// }
///
/// let mut list = questions()?;
/// list.insert::<Tracked<bool>>(0, "agreed")?.set(true);
///
/// let mut reloaded = questions()?;
/// reloaded.load(list.save().unwrap_or_default())?;
/// assert_eq!(reloaded.get::<Tracked<bool>>("agreed").map(Tracked::get), Some(&true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct ManagedList {
    kinds: Vec<Kind>,
    items: Vec<Held>,
    removed: BTreeSet<Id>,
    is_tracking: bool,
}

impl ManagedList {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the list hold a type. The name is saved with inserted items, so keep it as it is.
    #[must_use]
    pub fn kind<T: StateManager + Default + Send + Sync + 'static>(mut self, name: &'static str) -> Self {
        self.kinds.push(Kind { name, of: TypeId::of::<T>(), make: || Box::new(T::default()) });
        self
    }

    /// The ids, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &Id> {
        self.items.iter().map(|held| &held.id)
    }

    /// An item, if it is of this type.
    pub fn get<T: 'static>(&self, id: impl Into<Id>) -> Option<&T> {
        (&*self.items[self.place(&id.into())?].item as &dyn Any).downcast_ref()
    }

    /// An item to edit, if it is of this type.
    pub fn get_mut<T: 'static>(&mut self, id: impl Into<Id>) -> Option<&mut T> {
        let place = self.place(&id.into())?;
        (&mut *self.items[place].item as &mut dyn Any).downcast_mut()
    }

    /// Adds a default item at a place, or at the end if that is nearer, and returns it to be filled in.
    pub fn insert<T: 'static>(&mut self, place: usize, id: impl Into<Id>) -> Result<&mut T, ListError> {
        let id = id.into();
        let unknown = ListError::UnknownKind(type_name::<T>());
        if self.place(&id).is_some() {
            return Err(ListError::Duplicate(id));
        }
        let kind = self.kinds.iter().find(|kind| kind.of == TypeId::of::<T>()).ok_or(unknown.clone())?;
        let held = self.hold(id.clone(), kind);
        self.items.insert(place.min(self.items.len()), held);
        self.get_mut(id).ok_or(unknown)
    }

    /// Like [`insert`](Self::insert), at the end.
    pub fn push<T: 'static>(&mut self, id: impl Into<Id>) -> Result<&mut T, ListError> {
        self.insert(usize::MAX, id)
    }

    /// Removes an item, and says whether it was there.
    pub fn remove(&mut self, id: impl Into<Id>) -> bool {
        let Some(held) = self.take(&id.into()) else { return false };
        if self.is_tracking && held.inserted.is_none() {
            self.removed.insert(held.id);
        }
        true
    }

    /// Moves an item to a place, and says whether it was there.
    pub fn move_to(&mut self, id: impl Into<Id>, place: usize) -> bool {
        let Some(held) = self.take(&id.into()) else { return false };
        self.items.insert(place.min(self.items.len()), Held { is_moved: self.is_tracking, ..held });
        true
    }

    fn place(&self, id: &Id) -> Option<usize> {
        self.items.iter().position(|held| held.id == *id)
    }

    fn take(&mut self, id: &Id) -> Option<Held> {
        self.place(id).map(|place| self.items.remove(place))
    }

    fn hold(&self, id: Id, kind: &Kind) -> Held {
        let mut item = (kind.make)();
        if self.is_tracking {
            item.track();
        }
        let inserted = if self.is_tracking { Some(kind.name.into()) } else { None };
        Held { id, item, inserted, is_moved: false }
    }
}

impl StateManager for ManagedList {
    fn track(&mut self) {
        self.is_tracking = true;
        for held in &mut self.items {
            held.item.track();
        }
    }

    fn is_tracking(&self) -> bool {
        self.is_tracking
    }

    fn save(&self) -> Option<Value> {
        let mut saved = Saved { removed: self.removed.clone(), ..Saved::default() };
        let mut before = None;
        for held in &self.items {
            if held.is_moved || held.inserted.is_some() {
                saved.placed.push((held.id.clone(), before, held.inserted.clone()));
            }
            saved.edited.extend(held.item.save().map(|value| (held.id.clone(), value)));
            before = Some(held.id.clone());
        }
        if saved == Saved::default() {
            return None;
        }
        serde_json::to_value(saved).ok()
    }

    /// What was saved of an item that is no longer declared is passed over.
    fn load(&mut self, saved: Value) -> Result<(), LoadError> {
        let Saved { removed, placed, edited } = serde_json::from_value(saved)?;
        self.track();
        self.items.retain(|held| !removed.contains(&held.id));
        self.removed = removed;
        let mut placing = Vec::new();
        for (id, before, kind) in placed {
            let declared = self.take(&id).map(|held| Held { is_moved: true, ..held });
            let held = match kind {
                None => declared,
                Some(name) => {
                    let kind = self.kinds.iter().find(|kind| kind.name == name);
                    Some(self.hold(
                        id,
                        kind.ok_or_else(|| LoadError::new(format!("the kind `{name}` is not registered")))?,
                    ))
                }
            };
            placing.extend(held.map(|held| (before, held)));
        }
        for (before, held) in placing {
            let place =
                before.map_or(0, |before| self.place(&before).map_or(self.items.len(), |place| place + 1));
            self.items.insert(place, held);
        }
        for (id, value) in edited {
            if let Some(place) = self.place(&id) {
                self.items[place].item.load(value)?;
            }
        }
        Ok(())
    }
}
