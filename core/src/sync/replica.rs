//! The browser's copy of the collections, and what to send next.
//!
//! Only [`Replica::apply`] changes it. The other methods answer with a [`Batch`], which the
//! driver stores first, so nothing is shown or sent that a crash could take back.

use super::{
    Batch, Home, Known, Queued, Record, Returned,
    protocol::{
        Changed, Edit, Listing, MAX_EDIT_BYTES, MAX_EDITS, MAX_MUTATIONS, Mutation, Pulled, Push, Pushed,
    },
};
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::collections::BTreeMap;

/// An edit that no request could carry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// By collection, record and field.
type Overlay<T> = FxHashMap<String, FxHashMap<String, FxHashMap<String, T>>>;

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

fn weight(edit: &Edit) -> usize {
    serde_json::to_string(edit).map_or(0, |json| json.len())
}

/// See the module's description.
#[derive(Default)]
pub struct Replica {
    collections: BTreeMap<String, Known>,
    confirmed: Overlay<(u64, Value)>,
    /// The highest version seen of each collection, which a push can take past `pulled`.
    seen: FxHashMap<String, u64>,
    outbox: BTreeMap<String, Queued>,
    /// The outbox's last word on each field.
    pending: Overlay<Value>,
    returned: BTreeMap<String, Returned>,
}

impl Replica {
    /// Takes in a stored batch, from this tab or another.
    pub fn apply(&mut self, batch: Batch) {
        let mut outbox_changed = false;
        for key in &batch.remove {
            outbox_changed |= self.outbox.remove(key).is_some();
            self.returned.remove(key);
        }
        for record in batch.put {
            let key = record.key();
            match record {
                // Another tab may have read this before it was published.
                Record::Collection(known)
                    if known.home == Home::Local && self.collections.contains_key(&known.id) => {}
                Record::Collection(known) => _ = self.collections.insert(known.id.clone(), known),
                Record::Returned(returned) => _ = self.returned.insert(key, returned),
                Record::Field(collection, changed) => self.confirm(collection, changed),
                Record::Queued(queued) => {
                    self.outbox.insert(key, queued);
                    outbox_changed = true;
                }
            }
        }
        if outbox_changed {
            self.pending.clear();
            for Queued { mutation, .. } in self.outbox.values() {
                for edit in &mutation.edits {
                    record_of(&mut self.pending, &mutation.collection, &edit.record)
                        .insert(edit.field.clone(), edit.value.clone());
                }
            }
        }
    }

    fn confirm(&mut self, collection: String, changed: Changed) {
        let seen = self.seen.entry(collection.clone()).or_default();
        *seen = changed.version.max(*seen);
        if self.is_news(&collection, &changed) {
            record_of(&mut self.confirmed, &collection, &changed.record)
                .insert(changed.field, (changed.version, changed.value));
        }
    }

    fn is_news(&self, collection: &str, changed: &Changed) -> bool {
        field_of(&self.confirmed, collection, &changed.record, &changed.field)
            .is_none_or(|(version, _)| *version <= changed.version)
    }

    /// The collections, by id.
    pub fn collections(&self) -> &BTreeMap<String, Known> {
        &self.collections
    }

    /// A field's value where it differs from the base: the outbox's, or else the server's.
    pub fn value(&self, collection: &str, record: &str, field: &str) -> Option<&Value> {
        field_of(&self.pending, collection, record, field)
            .or_else(|| field_of(&self.confirmed, collection, record, field).map(|(_, value)| value))
    }

    /// The edits that came back and are not settled.
    pub fn returned(&self) -> impl Iterator<Item = &Returned> {
        self.returned.values()
    }

    /// Whether the server has yet to get a collection, or to answer an edit.
    pub fn has_unsent(&self) -> bool {
        self.unpublished().next().is_some() || self.outbox.values().any(|queued| self.is_attached(queued))
    }

    /// Puts edits in the outbox, as mutations small enough to send. `last` is the client's counter.
    pub fn enqueue(
        &self,
        client: &str,
        last: &mut u64,
        now: u64,
        collection: &str,
        edits: Vec<Edit>,
    ) -> Result<Batch, TooLarge> {
        let mut groups: Vec<Vec<Edit>> = Vec::new();
        let mut bytes = 0;
        for edit in edits {
            let weight = weight(&edit);
            if weight > MAX_EDIT_BYTES {
                return Err(TooLarge);
            }
            bytes += weight;
            match groups.last_mut() {
                Some(group) if group.len() < MAX_EDITS && bytes <= MAX_EDIT_BYTES => group.push(edit),
                _ => {
                    groups.push(vec![edit]);
                    bytes = weight;
                }
            }
        }
        // The clock orders edits between tabs, and the outbox guards against a clock set back.
        let first = self.outbox.values().next_back().map_or(now, |queued| now.max(queued.order + 1));
        let queue = |(order, edits)| {
            *last += 1;
            let mutation = Mutation { number: *last, collection: collection.into(), edits };
            Record::Queued(Queued { order, client: client.into(), mutation })
        };
        Ok((first..).zip(groups).map(queue).collect())
    }

    /// Learns of new collections, and detaches those that this server does not hold as we know them.
    pub fn listed(&self, listing: &Listing) -> Batch {
        let home = Home::Shared(listing.epoch.clone());
        let versions: FxHashMap<_, _> = listing.collections.iter().map(|it| (&it.id, it.version)).collect();
        let new =
            listing.collections.iter().filter(|it| !self.collections.contains_key(&it.id)).map(|it| Known {
                id: it.id.clone(),
                manifest: it.manifest.clone(),
                home: home.clone(),
                pulled: 0,
                detached: false,
            });
        let revise = |known: &Known| {
            let seen = known.pulled.max(self.seen.get(&known.id).copied().unwrap_or(0));
            let revised = match (&known.home, versions.get(&known.id)) {
                (Home::Local, None) => return None,
                (Home::Local, Some(_)) => Known { home: home.clone(), ..known.clone() },
                // A database that was rolled back may pass our version again, with other changes.
                (ours, Some(&version)) if *ours == home => {
                    Known { detached: known.detached || version < seen, ..known.clone() }
                }
                _ => Known { detached: true, ..known.clone() },
            };
            (revised != *known).then_some(revised)
        };
        self.collections.values().filter_map(revise).chain(new).map(Record::Collection).collect()
    }

    /// The collections that no server has yet.
    pub fn unpublished(&self) -> impl Iterator<Item = &Known> {
        self.collections.values().filter(|known| known.home == Home::Local)
    }

    /// The oldest run of one client's mutations, whether or not that client still lives.
    pub fn next_push(&self, epoch: &str) -> Option<Push> {
        let mut waiting = self.outbox.values().filter(|queued| self.is_attached(queued)).peekable();
        let client = waiting.peek()?.client.clone();
        let mut bytes = 0;
        let fits = |queued: &&Queued| {
            let had_room = bytes < MAX_EDIT_BYTES;
            bytes += queued.mutation.edits.iter().map(weight).sum::<usize>();
            had_room && queued.client == client
        };
        let mutations =
            waiting.take(MAX_MUTATIONS).take_while(fits).map(|queued| queued.mutation.clone()).collect();
        Some(Push { epoch: epoch.into(), client, mutations })
    }

    /// Moves each answered edit out of the outbox: to the confirmed fields, or back to its author.
    pub fn pushed(&self, push: &Push, reply: &Pushed) -> Batch {
        let mut batch = Batch::default();
        for (key, Queued { client, mutation, .. }) in &self.outbox {
            let outcome = reply
                .outcomes
                .iter()
                .find(|outcome| *client == push.client && outcome.number == mutation.number);
            let Some(outcome) = outcome else { continue };
            batch.remove.push(key.clone());
            for (place, edit) in mutation.edits.iter().cloned().enumerate() {
                let collection = mutation.collection.clone();
                if let Some((_, refusal)) = outcome.refused.iter().find(|(at, _)| *at == place) {
                    batch.put.push(Record::Returned(Returned { collection, edit, refusal: refusal.clone() }));
                    continue;
                }
                let changed = Changed {
                    record: edit.record,
                    field: edit.field,
                    value: edit.value,
                    version: outcome.version,
                };
                if self.is_news(&collection, &changed) {
                    batch.put.push(Record::Field(collection, changed));
                }
            }
        }
        batch
    }

    /// Takes in a page of changes. The outbox still shows over them.
    pub fn pulled(&self, collection: &str, page: Pulled) -> Batch {
        let home = Home::Shared(page.epoch);
        let Some(known) =
            self.collections.get(collection).filter(|known| known.home == home && !known.detached)
        else {
            return Batch::default();
        };
        let news = page.changes.into_iter().filter(|changed| self.is_news(collection, changed));
        let cursor = Record::Collection(Known { pulled: page.version, ..known.clone() });
        news.map(|changed| Record::Field(collection.into(), changed)).chain([cursor]).collect()
    }

    fn is_attached(&self, queued: &Queued) -> bool {
        self.collections
            .get(&queued.mutation.collection)
            .is_some_and(|known| known.home != Home::Local && !known.detached)
    }
}
