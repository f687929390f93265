//! What the user does, as batches.

use super::Replica;
use crate::sync::{
    Batch, Known, Queued, Record, Returned,
    protocol::{
        ABOUT, Edit, LIVE, MAX_DEPTH, MAX_EDIT_BYTES, MAX_EDITS, Mutation, Refusal, Role, SEEN, depth, is_id,
        is_scratch,
    },
};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A mutation ends at the first border between records after this many edits or bytes, so a new record is checked whole.
const USUAL_EDITS: usize = 1_000;
const USUAL_BYTES: usize = 128 << 10;
/// The same, in a save that needs several anyway. Each is a transaction, and on SQLite all other writers wait for it.
const FEW_EDITS: usize = 200;

/// The levels of a push around an edit.
const WRAPPING: usize = 4;

/// Gives `None` if no request could carry one of them.
fn grouped(edits: Vec<Edit>, usual_edits: usize) -> Option<Vec<Vec<Edit>>> {
    let mut groups = Vec::<Vec<Edit>>::new();
    let mut bytes = 0;
    for edit in edits {
        let json = serde_json::to_vec(&edit).ok()?;
        let fits = json.len() <= MAX_EDIT_BYTES && depth(&json) + WRAPPING <= MAX_DEPTH;
        if !fits || !is_id(&edit.record) || !is_id(&edit.field) {
            return None;
        }
        bytes += json.len();
        let has_room = |group: &[Edit]| {
            if group.last().is_some_and(|last| last.record == edit.record) {
                group.len() < MAX_EDITS && bytes <= MAX_EDIT_BYTES
            } else {
                group.len() < usual_edits && bytes <= USUAL_BYTES
            }
        };
        match groups.last_mut() {
            Some(group) if has_room(group) => group.push(edit),
            _ => {
                groups.push(vec![edit]);
                bytes = json.len();
            }
        }
    }
    Some(groups)
}

impl Replica {
    /// Puts edits in the outbox, as mutations small enough to send. `last` is the client's counter.
    ///
    /// Gives `None` if no request could carry one of them.
    pub fn enqueue(
        &self,
        client: &str,
        last: &mut u64,
        now: u64,
        collection: &str,
        edits: Vec<Edit>,
    ) -> Option<Batch> {
        // Each of a contributor's is a proposal, which someone has to approve.
        let proposes = self.collections.get(collection).is_some_and(|known| known.role == Role::Contributor);
        let usual_edits = if edits.len() > USUAL_EDITS && !proposes { FEW_EDITS } else { USUAL_EDITS };
        let groups = grouped(edits, usual_edits)?;
        // The clock orders edits between tabs, and the outbox guards against a clock set back.
        let first = self.outbox.values().next_back().map_or(now, |queued| now.max(queued.order + 1));
        let queue = |(order, edits)| {
            *last += 1;
            Record::Queued(Queued {
                order,
                client: client.into(),
                collection: collection.into(),
                mutation: Mutation { number: *last, edits },
            })
        };
        Some((first..).zip(groups).map(queue).collect())
    }

    /// The edit that deletes a record as it is seen now.
    pub fn deletion(&self, collection: &str, record: &str) -> Edit {
        let mut seen = self.fields(collection, record);
        if let Some(snapshot) = self.snapshot(collection) {
            seen.insert(SEEN.into(), snapshot.version.into());
        }
        Edit::new(record, LIVE, seen.into(), false.into())
    }

    /// The value that stands where a returned edit was to go.
    pub fn theirs<'a>(&'a self, returned: &'a Returned) -> &'a Value {
        let Returned { collection, edit, refusal, .. } = returned;
        let answered = match refusal {
            Refusal::Conflict { theirs } if !edit.deletes() => theirs,
            _ => &edit.was,
        };
        self.value(collection, &edit.record, &edit.field).unwrap_or(answered)
    }

    /// Whether the record of some returned edits does not exist.
    fn is_gone(&self, collection: &str, record: &str) -> bool {
        if self.snapshot(collection).is_none() || self.value(collection, record, LIVE).is_some() {
            return !self.is_live(collection, record);
        }
        // Only the snapshot's parts know, so this goes by what came back.
        self.returned_of(collection, record).any(|it| it.edit.field == LIVE || it.refusal == Refusal::Deleted)
    }

    /// The edits that give a returned edit's field this value, and the returned edits that they settle.
    ///
    /// A record that is gone comes back for it, with all else that was refused for that record.
    pub fn settlement(&self, returned: &Returned, value: Value) -> (Vec<Edit>, Vec<String>) {
        let Returned { collection, edit: Edit { record, field, .. }, .. } = returned;
        let edit =
            |it: &Returned, value: Value| Edit::new(record, &it.edit.field, self.theirs(it).clone(), value);
        if returned.edit.deletes() {
            return (vec![self.deletion(collection, record)], vec![returned.key()]);
        }
        if !self.is_gone(collection, record) {
            return (vec![edit(returned, value)], vec![returned.key()]);
        }
        let others = self.returned_of(collection, record);
        let again = others.clone().filter(|it| it.edit.field != *field && it.edit.field != LIVE);
        let edits = [Edit::overwriting(record, LIVE, true.into())]
            .into_iter()
            .chain(again.map(|it| edit(it, it.edit.value.clone())))
            .chain([edit(returned, value)]);
        (edits.collect(), others.map(Returned::key).collect())
    }

    /// What makes a collection anew from this copy: a batch that clears it, and edits for all its fields.
    ///
    /// `folded` has the records of its snapshot's parts. Where a server has another value, that is a conflict.
    pub fn anew(&self, known: &Known, folded: Vec<(String, Map<String, Value>)>) -> (Batch, Vec<Edit>) {
        let id = &known.id;
        let mut records = BTreeMap::<String, Map<String, Value>>::new();
        records.extend(folded);
        for record in self.records(id) {
            records.entry(record.into()).or_default().extend(self.fields(id, record));
        }
        let mut edits = Vec::new();
        for (record, mut fields) in records {
            match fields.remove(LIVE).filter(|_| record != ABOUT) {
                Some(Value::Bool(false)) => {
                    edits.push(Edit::new(&record, LIVE, fields.into(), false.into()));
                    continue;
                }
                Some(_) => edits.push(Edit::new(&record, LIVE, Value::Null, true.into())),
                None => {}
            }
            for (field, value) in fields {
                edits.push(Edit {
                    overwrites: is_scratch(id),
                    ..Edit::new(&record, &field, Value::Null, value)
                });
            }
        }
        let remove =
            self.outbox.values().filter(|queued| queued.collection == *id).map(Queued::key).collect();
        (
            Batch {
                forget: vec![id.clone()],
                remove,
                put: vec![Record::Collection(Known {
                    role: known.role,
                    ..Known::new(id, known.manifest.clone())
                })],
            },
            edits,
        )
    }

    /// Drops all that the replica holds now.
    pub fn emptied(&self) -> Batch {
        Batch {
            forget: self.collections.keys().cloned().collect(),
            remove: self.outbox.keys().chain(self.returned.keys()).cloned().collect(),
            put: Vec::new(),
        }
    }

    /// Drops a collection with all that waits for it.
    pub fn dropped(&self, id: &str) -> Batch {
        let queued = self.outbox.values().filter(|queued| queued.collection == id).map(Queued::key);
        let returned = self.returned().filter(|returned| returned.collection == id).map(Returned::key);
        Batch { forget: vec![id.into()], remove: queued.chain(returned).collect(), put: Vec::new() }
    }
}
