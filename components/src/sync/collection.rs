//! A collection of the app's own type.

use super::{Collections, Saving, SyncError};
use crate::{
    browser::ordered_id,
    context::Listeners,
    source::Source,
    state::{Storable, track_quietly},
};
use formwork_core::{
    path::Id,
    sync::{
        Replica,
        protocol::{ABOUT, Edit, LIVE, private_id},
    },
};
use leptos::{logging, prelude::*};
use serde_json::{Map, Value};
use std::{any::type_name, sync::Arc};

/// A record with its key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Keyed<T> {
    /// Never changes.
    pub key: Id,
    /// The record.
    pub value: T,
}

/// A record was made, changed or deleted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change<T> {
    /// The record's key.
    pub key: Id,
    /// `None` if it is new.
    pub old: Option<T>,
    /// `None` if it is deleted.
    pub new: Option<T>,
    /// Whether this tab has just done it, and not another tab, the server or a refusal.
    pub is_own: bool,
}

type Listener<T> = Arc<dyn Fn(&Change<T>) + Send + Sync>;

/// Records of type `T`, by key. Each member of `T` is a field, and changes to different fields merge.
///
/// A change shows at once, and is stored and sent whether or not its [`Saving`] is awaited.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
/// struct Task { title: String, is_done: bool }
///
/// #[component]
/// fn Tasks() -> impl IntoView {
///     let tasks = use_collections().private::<Task>("tasks");
///     view! {
///         <button on:click=move |_| _ = tasks.create(&Task::default())>"Add"</button>
///         <VirtualList id="tasks" source=tasks key=|task| task.key.clone() let:task>
///             <button on:click=move |_| _ = tasks.update(task.key(), |task| task.is_done = true)>"Done"</button>
///         </VirtualList>
///     }
/// }
/// ```
pub struct Collection<T: Storable> {
    collections: Collections,
    id: StoredValue<String>,
    /// By key.
    records: RwSignal<Vec<Keyed<T>>>,
    listeners: StoredValue<Listeners<Listener<T>>>,
}

impl<T: Storable> Clone for Collection<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Storable> Copy for Collection<T> {}

impl Collections {
    /// The account's own collection of a name, which is the same on all its devices. It lasts as long as the current owner.
    pub fn private<T: Storable>(self, name: &str) -> Collection<T> {
        let account = self.connection().map(|it| it.account.clone()).unwrap_or_default();
        self.shared(&private_id(&name.replace('%', "%25").replace('~', "%7E"), &account))
    }

    /// The collection with an id from [`create`](Self::create) or [`list`](Self::list). It lasts as long as the current owner.
    pub fn shared<T: Storable>(self, id: &str) -> Collection<T> {
        let collection = Collection {
            collections: self,
            id: StoredValue::new(id.into()),
            records: RwSignal::default(),
            listeners: StoredValue::default(),
        };
        if let Ok(local) = self.local() {
            let keys: Vec<String> =
                local.replica.borrow().records(id).into_iter().map(String::from).collect();
            collection.refresh(keys.iter(), false);
            let id = id.to_owned();
            local.listeners.add(Arc::new(move |touched, is_own| {
                collection.refresh(
                    touched.iter().filter(|(collection, _)| *collection == id).map(|(_, key)| key),
                    is_own,
                );
            }));
        }
        collection
    }
}

fn fields_of<T: Storable>(record: &T) -> Result<Map<String, Value>, SyncError> {
    match serde_json::to_value(record) {
        Ok(Value::Object(fields)) => Ok(fields),
        _ => Err(SyncError::NotARecord(type_name::<T>())),
    }
}

/// An edit for each field that differs. `seen` is what is stored, which lacks the fields that have their serde default.
fn edits(
    key: &Id,
    seen: &Map<String, Value>,
    old: &Map<String, Value>,
    new: &Map<String, Value>,
) -> Vec<Edit> {
    let value = |fields: &Map<String, Value>, name: &str| fields.get(name).cloned().unwrap_or_default();
    let names = new.keys().chain(old.keys().filter(|name| !new.contains_key(*name)));
    let edit = |name: &String| Edit::new(key.as_str(), name, value(seen, name), value(new, name));
    names.filter(|name| old.get(*name) != new.get(*name)).map(edit).collect()
}

fn read<T: Storable>(replica: &Replica, id: &str, key: &str) -> Option<T> {
    let mut fields = Some(replica.fields(id, key)).filter(|_| key != ABOUT && replica.is_live(id, key))?;
    fields.retain(|name, value| name != LIVE && !value.is_null());
    let record = serde_json::from_value(fields.into()).ok();
    if record.is_none() {
        logging::warn!(
            "formwork: the record `{key}` of `{id}` is not {}, so it is left out. It is kept.",
            type_name::<T>()
        );
    }
    record
}

impl<T: Storable> Collection<T> {
    fn refresh<'a>(self, keys: impl Iterator<Item = &'a String>, is_own: bool) {
        let id = self.id();
        let mut changes = Vec::new();
        for key in keys {
            let new = untrack(|| self.collections.read(|replica| read::<T>(replica, &id, key)));
            let key = Id::from(key);
            self.records.try_maybe_update(|records| {
                let place = records.binary_search_by(|record| record.key.cmp(&key));
                let old = place.ok().map(|at| records[at].value.clone());
                let differs = old.as_ref().map(fields_of) != new.as_ref().map(fields_of);
                match (place, new.clone()) {
                    (Ok(at), Some(value)) => records[at].value = value,
                    (Ok(at), None) => drop(records.remove(at)),
                    (Err(at), Some(value)) => records.insert(at, Keyed { key: key.clone(), value }),
                    (Err(_), None) => {}
                }
                if differs {
                    changes.push(Change { key, old, new, is_own });
                }
                (differs, ())
            });
        }
        let listeners = self.listeners.try_with_value(Listeners::all).unwrap_or_default();
        for change in &changes {
            for listener in &listeners {
                listener(change);
            }
        }
    }

    /// What [`SyncServer`](super::SyncServer) and [`ConflictList`](super::ConflictList) take.
    pub fn id(self) -> String {
        self.id.try_get_value().unwrap_or_default()
    }

    /// Whether the records in this browser have been read. Until then a list of them shows that it is loading. Reactive.
    pub fn is_loaded(self) -> bool {
        self.collections.local().map_or(crate::browser::IN_BROWSER, |local| local.is_loaded.get())
    }

    /// The record with a key. Reactive.
    pub fn get(self, key: impl Into<Id>) -> Option<T> {
        let key = key.into();
        track_quietly(&self.records);
        self.records.try_with_untracked(|all| {
            Some(all[all.binary_search_by(|it| it.key.cmp(&key)).ok()?].value.clone())
        })?
    }

    /// All records, by key. Those from [`create`](Self::create) are oldest first.
    pub fn records(self) -> Signal<Vec<Keyed<T>>> {
        self.records.into()
    }

    /// Calls a function with each change, until the current owner is cleaned up. Loading counts as changes too.
    pub fn on_change(self, listener: impl Fn(&Change<T>) + Send + Sync + 'static) {
        self.listeners.try_with_value(|listeners| listeners.add(Arc::new(listener)));
    }

    /// Adds a record under a new key, which the future gives.
    pub fn create(self, record: &T) -> Saving<Id> {
        let key = Id::from(ordered_id());
        self.insert(key.clone(), record).giving(key)
    }

    /// Adds a record under a key of the app's.
    pub fn insert(self, key: impl Into<Id>, record: &T) -> Saving {
        let key = key.into();
        let new = fields_of(record);
        self.save(move |replica, id| {
            if replica.is_live(id, key.as_str()) {
                return Err(SyncError::Exists);
            }
            let mut old = replica.fields(id, key.as_str());
            old.remove(LIVE);
            Ok([vec![Edit::overwriting(key.as_str(), LIVE, true.into())], edits(&key, &old, &old, &new?)]
                .concat())
        })
    }

    /// Changes a record as it is now.
    pub fn update(self, key: impl Into<Id>, change: impl FnOnce(&mut T) + 'static) -> Saving {
        self.change(key.into(), Box::new(change))
    }

    fn change(self, key: Id, change: Box<dyn FnOnce(&mut T)>) -> Saving {
        let Some(old) = untrack(|| self.get(&key)) else {
            let (saving, end) = Saving::new();
            wasm_bindgen_futures::spawn_local(async move {
                let is_there =
                    self.collections.loaded().await.is_ok() && untrack(|| self.get(&key)).is_some();
                end(if is_there { self.change(key, change).await } else { Err(SyncError::NotFound) });
            });
            return saving;
        };
        // Not inside the save, so that it may save too.
        let mut new = old.clone();
        change(&mut new);
        self.save(move |replica, id| {
            Ok(edits(&key, &replica.fields(id, key.as_str()), &fields_of(&old)?, &fields_of(&new)?))
        })
    }

    /// Saves how `new` differs from `seen`, as after editing in a form. A field that has changed since is a conflict.
    pub fn replace(self, key: impl Into<Id>, seen: &T, new: &T) -> Saving {
        let key = key.into();
        let both = fields_of(seen).and_then(|seen| Ok((seen, fields_of(new)?)));
        self.save(move |_, _| both.map(|(seen, new)| edits(&key, &seen, &seen, &new)))
    }

    /// Deletes a record. If someone has changed it meanwhile, that is a conflict.
    pub fn delete(self, key: impl Into<Id>) -> Saving {
        let key = key.into();
        self.save(move |replica, id| {
            if replica.is_live(id, key.as_str()) {
                Ok(vec![replica.deletion(id, key.as_str())])
            } else {
                Err(SyncError::NotFound)
            }
        })
    }

    fn save(self, decide: impl FnOnce(&Replica, &str) -> Result<Vec<Edit>, SyncError> + 'static) -> Saving {
        let id = self.id();
        self.collections.save(&self.id(), move |replica| decide(replica, &id))
    }
}

impl<T: Storable> From<Collection<T>> for Source<Keyed<T>> {
    fn from(collection: Collection<T>) -> Self {
        let records = collection.records.into();
        let is_loaded = Memo::new(move |_| collection.is_loaded());
        Self::switch(move || if is_loaded.get() { records } else { Self::loading() })
    }
}
