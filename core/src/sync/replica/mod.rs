//! The browser's copy of the collections.
//!
//! Only [`Replica::apply`] changes it. `saves` turns what the user does into a [`Batch`], and
//! `replies` does so for what the server says. The driver stores each batch, and tells other tabs.

mod files;
mod replies;
mod saves;

use super::{
    Batch, Home, Known, Queued, Record, Returned,
    protocol::{ABOUT, Changed, Mark, NAME, base_row, is_live},
};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};
use std::collections::{BTreeMap, BTreeSet};

/// By collection, record and field.
type Overlay<T> = FxHashMap<String, FxHashMap<String, FxHashMap<String, T>>>;

/// The collection and key of each record that a batch may have changed.
pub type Touched = BTreeSet<(String, String)>;

fn record_of<'a, T>(
    overlay: &'a mut Overlay<T>,
    collection: &str,
    record: &str,
) -> &'a mut FxHashMap<String, T> {
    overlay.entry(collection.into()).or_default().entry(record.into()).or_default()
}

fn field_of<'a, T>(overlay: &'a Overlay<T>, collection: &str, record: &str, field: &str) -> Option<&'a T> {
    overlay.get(collection)?.get(record)?.get(field)
}

/// See the module's description.
#[derive(Default)]
pub struct Replica {
    collections: BTreeMap<String, Known>,
    confirmed: Overlay<(u64, Value)>,
    outbox: BTreeMap<String, Queued>,
    /// The outbox's last word on each field.
    pending: Overlay<Value>,
    returned: BTreeMap<String, Returned>,
}

fn show(pending: &mut Overlay<Value>, queued: &Queued) {
    for edit in &queued.mutation.edits {
        record_of(pending, &queued.collection, &edit.record).insert(edit.field.clone(), edit.value.clone());
    }
}

fn touched_by(queued: &Queued) -> impl Iterator<Item = (String, String)> {
    queued.mutation.edits.iter().map(|edit| (queued.collection.clone(), edit.record.clone()))
}

fn is_only_here(known: &Known) -> bool {
    known.home == Home::Local || known.trouble.is_some()
}

impl Replica {
    /// Takes in a batch, from this tab or another.
    pub fn apply(&mut self, batch: Batch) -> Touched {
        let mut touched = Touched::new();
        let mut is_reordered = false;
        for id in batch.forget {
            self.collections.remove(&id);
            touched.extend(
                self.confirmed.remove(&id).into_iter().flatten().map(|(record, _)| (id.clone(), record)),
            );
        }
        for key in &batch.remove {
            self.returned.remove(key);
            if let Some(queued) = self.outbox.remove(key) {
                touched.extend(touched_by(&queued));
                is_reordered = true;
            }
        }
        for record in batch.put {
            match record {
                // Another tab may have read this before it was published.
                Record::Collection(known)
                    if known.home == Home::Local
                        && self.collections.get(&known.id).is_some_and(|it| it.home != Home::Local) => {}
                Record::Collection(known) => _ = self.collections.insert(known.id.clone(), known),
                Record::Returned(returned) => _ = self.returned.insert(returned.key(), returned),
                Record::Field(collection, changed) if self.is_news(&collection, &changed) => {
                    record_of(&mut self.confirmed, &collection, &changed.record)
                        .insert(changed.field, (changed.version, changed.value));
                    touched.insert((collection, changed.record));
                }
                Record::Field(..) => {}
                Record::Queued(queued) => {
                    let key = queued.key();
                    is_reordered |= self.outbox.last_key_value().is_some_and(|(last, _)| *last > key);
                    touched.extend(touched_by(&queued));
                    show(&mut self.pending, &queued);
                    self.outbox.insert(key, queued);
                }
            }
        }
        if is_reordered {
            self.pending.clear();
            for queued in self.outbox.values() {
                show(&mut self.pending, queued);
            }
        }
        touched
    }

    fn is_news(&self, collection: &str, changed: &Changed) -> bool {
        field_of(&self.confirmed, collection, &changed.record, &changed.field)
            .is_none_or(|(version, _)| *version <= changed.version)
    }

    /// The collections, by id.
    pub fn collections(&self) -> &BTreeMap<String, Known> {
        &self.collections
    }

    /// The mark of the snapshot that a table's copy began with.
    pub fn snapshot(&self, collection: &str) -> Option<Mark> {
        match self.collections.get(collection)?.home {
            Home::Folded(_, mark) => Some(mark),
            _ => None,
        }
    }

    /// What users call a collection now.
    pub fn name<'a>(&'a self, known: &'a Known) -> &'a str {
        self.value(&known.id, ABOUT, NAME).and_then(Value::as_str).unwrap_or(&known.manifest.name)
    }

    /// A field's value where it differs from the base: the outbox's, or else the server's.
    pub fn value(&self, collection: &str, record: &str, field: &str) -> Option<&Value> {
        field_of(&self.pending, collection, record, field)
            .or_else(|| field_of(&self.confirmed, collection, record, field).map(|(_, value)| value))
    }

    /// A record's fields that differ from the base.
    pub fn fields(&self, collection: &str, record: &str) -> Map<String, Value> {
        let confirmed =
            self.confirmed.get(collection).and_then(|records| records.get(record)).into_iter().flatten();
        let pending =
            self.pending.get(collection).and_then(|records| records.get(record)).into_iter().flatten();
        confirmed
            .map(|(field, (_, value))| (field, value))
            .chain(pending)
            .map(|(field, value)| (field.clone(), value.clone()))
            .collect()
    }

    /// Whether a record exists.
    pub fn is_live(&self, collection: &str, record: &str) -> bool {
        let rows = self.collections.get(collection).map_or(0, |known| known.manifest.rows());
        is_live(record, &self.fields(collection, record), base_row(record, rows).is_some())
    }

    /// The keys of the records that have changed fields, deleted ones too.
    pub fn records(&self, collection: &str) -> BTreeSet<&str> {
        let confirmed = self.confirmed.get(collection).into_iter().flat_map(|records| records.keys());
        confirmed
            .chain(self.pending.get(collection).into_iter().flat_map(|records| records.keys()))
            .map(String::as_str)
            .collect()
    }

    /// Whether the outbox holds the mutation with a key.
    pub fn is_queued(&self, key: &str) -> bool {
        self.outbox.contains_key(key)
    }

    /// The edits that came back and are not settled.
    pub fn returned(&self) -> impl Iterator<Item = &Returned> + Clone {
        self.returned.values()
    }

    /// Those of one record.
    pub fn returned_of<'a>(
        &'a self,
        collection: &str,
        record: &str,
    ) -> impl Iterator<Item = &'a Returned> + Clone + use<'a> {
        let prefix = Returned::prefix(collection, record);
        self.returned
            .range(prefix.clone()..)
            .take_while(move |(key, _)| key.starts_with(&prefix))
            .map(|(_, it)| it)
    }

    /// The collections that no server has yet, and none has refused.
    pub fn unpublished(&self) -> impl Iterator<Item = &Known> {
        self.collections.values().filter(|known| known.home == Home::Local && known.trouble.is_none())
    }

    /// The collections with mutations that can be sent now.
    pub fn unsent(&self) -> impl Iterator<Item = &str> {
        self.pending.keys().map(String::as_str).filter(|id| self.attached(id).is_some())
    }

    /// The number of edits in those mutations.
    pub fn unsent_edits(&self) -> usize {
        let sendable = self.outbox.values().filter(|queued| self.attached(&queued.collection).is_some());
        sendable.map(|queued| queued.mutation.edits.len()).sum()
    }

    /// Whether anything here is not on a server: a collection, an edit that waits, or one that came back.
    pub fn has_own_data(&self) -> bool {
        !self.outbox.is_empty() || !self.returned.is_empty() || self.collections.values().any(is_only_here)
    }

    /// The same, of one collection.
    pub fn has_own_data_in(&self, id: &str) -> bool {
        self.pending.contains_key(id)
            || self.returned().any(|returned| returned.collection == id)
            || self.collections.get(id).is_some_and(is_only_here)
    }

    fn attached(&self, id: &str) -> Option<&Known> {
        self.collections.get(id).filter(|known| known.home != Home::Local && known.trouble.is_none())
    }
}
