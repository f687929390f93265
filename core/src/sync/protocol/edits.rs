//! Push and pull.

use super::Mark;
use serde_json::{Map, Value};

/// The field that creates a record with `true`, and deletes it with `false`.
pub const LIVE: &str = "fw:live";
/// The record that describes its collection. It always exists.
pub const ABOUT: &str = "fw:about";
/// In [`ABOUT`], the name that replaces the manifest's.
pub const NAME: &str = "name";
/// In [`ABOUT`], a schema that each changed record must pass.
pub const RULES: &str = "rules";
/// In a deletion's `was`, a version. The author saw each field that has not been changed since.
pub const SEEN: &str = "fw:seen";

messages! {
    /// A new value for one field of one record.
    pub struct Edit {
        /// The record's key.
        pub record: String,
        /// The field's id.
        pub field: String,
        /// The value that the author saw. For a deletion, an object of the changed fields that they saw.
        #[serde(default, skip_serializing_if = "Value::is_null")]
        pub was: Value,
        /// The value that they want.
        pub value: Value,
        /// Replaces whatever is there, with no conflict.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub overwrites: bool,
    }

    /// Edits that commit together.
    pub struct Mutation {
        /// Its place among its client's mutations.
        pub number: u64,
        /// The edits, in order.
        pub edits: Vec<Edit>,
    }

    /// Mutations from one client for one collection, in order.
    pub struct Push {
        /// The page load that made them.
        pub client: String,
        /// The latest revision that the sender knows of.
        #[serde(default)]
        pub seen: Option<Mark>,
        /// The mutations.
        pub mutations: Vec<Mutation>,
    }

    /// Why an edit was not applied.
    #[serde(tag = "kind", rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum Refusal {
        /// Someone else changed the field, or the record that was to be deleted, first.
        Conflict {
            /// Their value, or null once a reply holds 16 MB of such. A pull always has it.
            theirs: Value,
        },
        /// The record has been deleted, or was never made.
        Deleted,
        /// The server cannot take the edit.
        Invalid {
            /// Why not, for the user to read.
            message: String,
        },
    }

    /// An edit that was not applied.
    pub struct Refused {
        /// Its place in its mutation.
        pub place: usize,
        /// Why.
        pub refusal: Refusal,
    }

    /// What became of a mutation. A retry gets the same answer.
    pub struct Outcome {
        /// The mutation's number.
        pub number: u64,
        /// The collection's latest revision after it.
        pub mark: Mark,
        /// It is a proposal, and waits for an editor.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub is_proposed: bool,
        /// The edits that were not taken. The others were.
        pub refused: Vec<Refused>,
    }

    /// The answer to a push, sent once it has committed.
    pub struct Pushed {
        /// One for each mutation.
        pub outcomes: Vec<Outcome>,
    }

    /// A field of the overlay.
    pub struct Changed {
        /// The record's key.
        pub record: String,
        /// The field's id.
        pub field: String,
        /// Its value.
        pub value: Value,
        /// The version that gave it this value.
        pub version: u64,
    }

    /// A page of what changed since a version.
    pub struct Pulled {
        /// The revision that this page reaches, and the next one starts from.
        pub mark: Mark,
        /// Whether there is a next page.
        pub more: bool,
        /// The number of proposals that wait.
        pub proposals: u64,
        /// The fields, oldest first.
        pub changes: Vec<Changed>,
    }
}

/// Whether a record with these changed fields exists.
pub fn is_live(record: &str, fields: &Map<String, Value>, is_base_row: bool) -> bool {
    record == ABOUT || fields.get(LIVE).and_then(Value::as_bool).unwrap_or(is_base_row)
}

impl Edit {
    /// An edit from the value that its author saw.
    pub fn new(record: &str, field: &str, was: Value, value: Value) -> Self {
        Self { record: record.into(), field: field.into(), was, value, overwrites: false }
    }

    /// An edit that conflicts with nothing.
    pub fn overwriting(record: &str, field: &str, value: Value) -> Self {
        Self { overwrites: true, ..Self::new(record, field, Value::Null, value) }
    }

    /// Whether it deletes its record.
    pub fn deletes(&self) -> bool {
        self.field == LIVE && self.value == false
    }

    /// Why this cannot be applied to a record with these changed fields.
    ///
    /// A field that was never changed has the base's value, which everyone has seen.
    pub fn refusal(&self, fields: &Map<String, Value>, is_base_row: bool) -> Option<Refusal> {
        let is_live = is_live(&self.record, fields, is_base_row);
        if self.field == LIVE && !self.deletes() {
            let revives_unseen =
                fields.get(LIVE).is_some_and(|live| live == false) && self.was != false && !self.overwrites;
            return if revives_unseen { Some(Refusal::Deleted) } else { None };
        } else if self.field == LIVE {
            let is_unseen = |(field, value): (&String, &Value)| field != LIVE && self.was[field] != *value;
            let conflicts = is_live && !self.overwrites && fields.iter().any(is_unseen);
            return if conflicts { Some(Refusal::Conflict { theirs: true.into() }) } else { None };
        }
        match fields.get(&self.field) {
            _ if !is_live => Some(Refusal::Deleted),
            Some(now) if !self.overwrites && *now != self.was && *now != self.value => {
                Some(Refusal::Conflict { theirs: now.clone() })
            }
            _ => None,
        }
    }
}
