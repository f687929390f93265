//! Edits that the server did not apply.

use super::{Collections, Saving};
use formwork_core::sync::{
    Replica, Returned,
    protocol::{LIVE, Refusal},
};
use serde_json::Value;

/// Why an edit came back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Someone else changed the field first.
    Changed,
    /// The edit deletes a record that someone else changed first.
    ChangedBeforeDeletion,
    /// Someone else deleted the record.
    Deleted,
    /// The server gave this reason.
    Refused(String),
}

/// An edit that the server did not apply. It is kept until it is [settled](Collections::settle).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The collection's id.
    pub collection: String,
    /// The record's key.
    pub record: String,
    /// The field's id.
    pub field: String,
    /// The value that was saved here.
    pub mine: Value,
    /// The value that the field has instead.
    pub theirs: Value,
    /// Why.
    pub cause: Cause,
    pub(super) returned: Returned,
}

fn conflict(replica: &Replica, returned: &Returned) -> Conflict {
    let Returned { collection, edit, refusal, .. } = returned;
    let cause = match refusal {
        Refusal::Invalid { message } => Cause::Refused(message.clone()),
        Refusal::Deleted => Cause::Deleted,
        _ if edit.deletes() => Cause::ChangedBeforeDeletion,
        _ => Cause::Changed,
    };
    let theirs = replica.theirs(returned).clone();
    let record = edit.record.clone();
    let field = edit.field.clone();
    let mine = edit.value.clone();
    Conflict {
        collection: collection.clone(),
        record,
        field,
        mine,
        theirs,
        cause,
        returned: returned.clone(),
    }
}

/// Making a record, and placing it, come back with its values, and are settled with them.
fn is_companion(returned: &Returned) -> bool {
    returned.edit.field.starts_with("fw:") && !(returned.edit.field == LIVE && returned.edit.deletes())
}

fn of_same_record(a: &Returned, b: &Returned) -> bool {
    (&a.collection, &a.edit.record) == (&b.collection, &b.edit.record)
}

impl Collections {
    /// The edits that came back, in all collections. Reactive.
    pub fn conflicts(self) -> Vec<Conflict> {
        self.read(|replica| {
            let all: Vec<&Returned> = replica.returned().collect();
            let shown = all.chunk_by(|a, b| of_same_record(a, b)).flat_map(|of_record| {
                let has_values = !of_record.iter().all(|it| is_companion(it));
                of_record.iter().filter(move |it| !has_values || !is_companion(it)).take(if has_values {
                    usize::MAX
                } else {
                    1
                })
            });
            shown.map(|returned| conflict(replica, returned)).collect()
        })
    }

    /// Ends a conflict by saving a value, such as `mine`, or with `None` by leaving theirs.
    ///
    /// A value for a record that is deleted brings that back.
    pub fn settle(self, conflict: &Conflict, value: Option<Value>) -> Saving {
        let returned = conflict.returned.clone();
        let decide = move |replica: &Replica| {
            let others = || replica.returned_of(&returned.collection, &returned.edit.record);
            Ok(match value {
                // It was settled with another of its record, or in another tab.
                _ if others().all(|it| *it != returned) => Default::default(),
                Some(value) => replica.settlement(&returned, value),
                None if others().all(|it| *it == returned || is_companion(it)) => {
                    (Vec::new(), others().map(Returned::key).collect())
                }
                None => (Vec::new(), vec![returned.key()]),
            })
        };
        self.local().map_or_else(Saving::refused, |local| local.save(&conflict.collection, decide))
    }
}
