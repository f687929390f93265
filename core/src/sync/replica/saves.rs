//! What the person does, as batches.

use super::Replica;
use crate::sync::{
    Batch, Known, Queued, Record, Returned,
    protocol::{ABOUT, Edit, LIVE, MAX_DEPTH, MAX_EDIT_BYTES, MAX_EDITS, Mutation, depth, is_id, is_scratch},
};
use serde_json::Value;

/// A mutation ends at the first border between records after this many edits, so a new record is checked whole.
const USUAL_EDITS: usize = 1_000;

/// The levels of a push around an edit.
const WRAPPING: usize = 4;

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
        let (mut groups, mut bytes) = (Vec::<Vec<Edit>>::new(), 0);
        for edit in edits {
            let json = serde_json::to_vec(&edit).ok()?;
            let fits = json.len() <= MAX_EDIT_BYTES && depth(&json) + WRAPPING <= MAX_DEPTH;
            (fits && is_id(&edit.record) && is_id(&edit.field)).then_some(())?;
            bytes += json.len();
            let has_room = |group: &[Edit]| {
                group.len()
                    < if group.last().is_some_and(|last| last.record == edit.record) {
                        MAX_EDITS
                    } else {
                        USUAL_EDITS
                    }
            };
            match groups.last_mut() {
                Some(group) if has_room(group) && bytes <= MAX_EDIT_BYTES => group.push(edit),
                _ => {
                    groups.push(vec![edit]);
                    bytes = json.len();
                }
            }
        }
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
        Edit::new(record, LIVE, self.fields(collection, record).into(), false.into())
    }

    /// The edits that give a returned edit's field this value, and the returned edits that they settle.
    ///
    /// A record that is gone comes back for it, with all else that was refused for that record.
    pub fn settlement(&self, returned: &Returned, value: Value) -> (Vec<Edit>, Vec<String>) {
        let Returned { collection, edit: Edit { record, field, was, .. }, .. } = returned;
        let edit = |field: &str, was: &Value, value: Value| {
            Edit::new(record, field, self.value(collection, record, field).unwrap_or(was).clone(), value)
        };
        if returned.edit.deletes() {
            return (vec![self.deletion(collection, record)], vec![returned.key()]);
        } else if self.is_live(collection, record) {
            return (vec![edit(field, was, value)], vec![returned.key()]);
        }
        let others = self.returned_of(collection, record);
        let again = others.clone().map(|it| &it.edit).filter(|it| it.field != *field && it.field != LIVE);
        let edits = [Edit::overwriting(record, LIVE, true.into())]
            .into_iter()
            .chain(again.map(|it| edit(&it.field, &it.was, it.value.clone())))
            .chain([edit(field, was, value)]);
        (edits.collect(), others.map(Returned::key).collect())
    }

    /// What makes a collection anew from this copy: a batch that clears it, and edits for all its fields.
    ///
    /// Where a server has another value, that is a conflict.
    pub fn anew(&self, known: &Known) -> (Batch, Vec<Edit>) {
        let id = &known.id;
        let mut edits = Vec::new();
        for record in self.records(id) {
            let mut fields = self.fields(id, record);
            let live = fields.remove(LIVE).filter(|_| record != ABOUT);
            edits.extend(live.as_ref().map(|live| match live.as_bool() {
                Some(false) => self.deletion(id, record),
                _ => Edit::new(record, LIVE, Value::Null, true.into()),
            }));
            let edit = |(field, value): (String, Value)| Edit {
                overwrites: is_scratch(id),
                ..Edit::new(record, &field, Value::Null, value)
            };
            edits.extend(fields.into_iter().filter(|_| live != Some(false.into())).map(edit));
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
