//! Edits that name a file which is not uploaded yet. They wait in the outbox, so no other browser sees a file with no address.

use super::Replica;
use crate::{
    form::{Attachment, FILE_MARK, QUEUED_URL, is_attachment},
    sync::{
        Batch, Queued, Record, Returned,
        protocol::{Edit, MAX_EDITS, Refusal},
    },
};
use serde_json::Value;
use std::collections::BTreeMap;

fn is_queued_file(value: &Value, id: &str) -> bool {
    value[FILE_MARK] == id && value["url"] == QUEUED_URL
}

fn has_queued_file(value: &Value) -> bool {
    match value {
        _ if is_attachment(value) => value["url"] == QUEUED_URL,
        Value::Array(items) => items.iter().any(has_queued_file),
        Value::Object(members) => members.values().any(has_queued_file),
        _ => false,
    }
}

pub(super) fn waits_for_file(queued: &Queued) -> bool {
    queued.mutation.edits.iter().any(|edit| has_queued_file(&edit.was) || has_queued_file(&edit.value))
}

fn queued_files(edit: &Edit) -> impl Iterator<Item = Attachment> {
    [&edit.was, &edit.value].into_iter().flat_map(Attachment::all_in).filter(Attachment::is_queued)
}

/// Gives a queued file its address. With none, it takes the file out.
fn resolve_in(value: &mut Value, id: &str, url: Option<&str>) {
    if is_queued_file(value, id) {
        match url {
            Some(url) => value["url"] = url.into(),
            None => *value = Value::Null,
        }
    } else if let Value::Array(items) = value {
        items.retain(|item| url.is_some() || !is_queued_file(item, id));
        for item in items {
            resolve_in(item, id, url);
        }
    } else if let Value::Object(members) = value {
        for member in members.values_mut() {
            resolve_in(member, id, url);
        }
    }
}

fn resolved(edit: &Edit, id: &str, url: Option<&str>) -> Edit {
    let mut edit = edit.clone();
    resolve_in(&mut edit.was, id, url);
    if url.is_none() && is_queued_file(&edit.value, id) {
        // The file that it was to replace stays.
        edit.value = edit.was.clone();
    } else {
        resolve_in(&mut edit.value, id, url);
    }
    edit
}

impl Replica {
    /// The files that the outbox waits for. One may be there several times.
    pub fn queued_files(&self) -> Vec<Attachment> {
        self.outbox.values().flat_map(|queued| &queued.mutation.edits).flat_map(queued_files).collect()
    }

    /// Whether a queued file's bytes are still needed: by the outbox, or by an edit that came back and may be saved again.
    pub fn needs_file(&self, id: &str) -> bool {
        let returned = self.returned().flat_map(|returned| queued_files(&returned.edit));
        returned.chain(self.queued_files()).any(|file| file.id == id)
    }

    /// Puts a file's address wherever it was waited for.
    pub fn file_arrived(&self, id: &str, url: &str) -> Batch {
        let mut batch = self.outbox_resolved(id, Some(url));
        for returned in self.returned() {
            let edit = resolved(&returned.edit, id, Some(url));
            if edit != returned.edit {
                batch.put.push(Record::Returned(Returned { edit, ..returned.clone() }));
            }
        }
        batch
    }

    /// Lets the outbox go on without a file. Each field's last edit that had the file also comes back to its author.
    pub fn file_refused(&self, id: &str, why: &str) -> Batch {
        let mut by_field = BTreeMap::new();
        for queued in self.outbox.values() {
            for (place, edit) in queued.mutation.edits.iter().enumerate() {
                let without = resolved(edit, id, None);
                if without.value == edit.value {
                    continue;
                }
                let returned = Returned {
                    // A place of its own, since the server may refuse the rest of the edit too.
                    order: (queued.order, MAX_EDITS + place),
                    collection: queued.collection.clone(),
                    edit: Edit { was: without.value, ..edit.clone() },
                    refusal: Refusal::Invalid { message: why.into() },
                };
                by_field.insert((&queued.collection, &edit.record, &edit.field), returned);
            }
        }
        let mut batch = self.outbox_resolved(id, None);
        // An edit that came back for another file has this one too.
        let new = by_field.into_values().filter(|returned| !self.returned.contains_key(&returned.key()));
        batch.put.extend(new.map(Record::Returned));
        batch
    }

    fn outbox_resolved(&self, id: &str, url: Option<&str>) -> Batch {
        let mut batch = Batch::default();
        for queued in self.outbox.values().filter(|queued| waits_for_file(queued)) {
            let mut changed = queued.clone();
            changed.mutation.edits =
                queued.mutation.edits.iter().map(|edit| resolved(edit, id, url)).collect();
            if changed != *queued {
                batch.put.push(Record::Queued(changed));
            }
        }
        batch
    }
}
