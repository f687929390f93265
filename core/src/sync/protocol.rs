//! What the browser and the server send each other. See `docs/sync.md`.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The protocol's version.
pub const FORMAT: u32 = 1;
/// The largest request body.
pub const MAX_BODY_BYTES: usize = 32 << 20;
/// The most mutations in a push.
pub const MAX_MUTATIONS: usize = 100;
/// The most edits in a mutation.
pub const MAX_EDITS: usize = 1_000;
/// The largest edit, as JSON.
pub const MAX_EDIT_BYTES: usize = 8 << 20;
/// The longest id of a collection, client, record or field.
pub const MAX_ID_BYTES: usize = 200;

/// A message with the protocol's version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Envelope<T> {
    /// See [`FORMAT`].
    pub format: u32,
    /// The message, whose fields stand beside `format`.
    #[serde(flatten)]
    pub body: T,
}

impl<T> Envelope<T> {
    /// Wraps a message in the current version.
    pub fn new(body: T) -> Self {
        Self { format: FORMAT, body }
    }
}

/// A column of a collection's base.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    /// Never changes.
    pub id: String,
    /// What people see.
    pub title: String,
}

/// A collection's name and base. A base row's record key is its number, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manifest {
    /// What people see.
    pub name: String,
    /// The base's columns, in the chunks' order.
    pub fields: Vec<Field>,
    /// The number of rows in each chunk.
    pub chunks: Vec<u32>,
}

/// A published collection.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Published {
    /// Chosen by the browser that made it.
    pub id: String,
    /// Its name and base.
    pub manifest: Manifest,
    /// The number of mutations that have changed it.
    pub version: u64,
}

/// All that a server holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing {
    /// Names the database, so that a client can tell when it meets another.
    pub epoch: String,
    /// The collections.
    pub collections: Vec<Published>,
}

/// A new value for one field of one record.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// The record's key.
    pub record: String,
    /// The field's id.
    pub field: String,
    /// The value that the author saw when they began.
    pub was: Value,
    /// The value that they want.
    pub value: Value,
}

impl Edit {
    /// Whether this would overwrite a value that its author never saw.
    pub fn conflicts_with(&self, current: &Value) -> bool {
        *current != self.was && *current != self.value
    }
}

/// Edits to one collection that commit together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mutation {
    /// Its place among its client's mutations.
    pub number: u64,
    /// The collection's id.
    pub collection: String,
    /// The edits, in order.
    pub edits: Vec<Edit>,
}

/// Mutations from one client, in order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Push {
    /// The database that they are meant for.
    pub epoch: String,
    /// The page load that made them.
    pub client: String,
    /// The mutations.
    pub mutations: Vec<Mutation>,
}

/// Why an edit was not applied.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Refusal {
    /// Someone else changed the field first.
    Conflict {
        /// Their value.
        theirs: Value,
    },
    /// The server cannot take the edit.
    Invalid {
        /// Why not, for the person to read.
        message: String,
    },
}

/// What became of a mutation. A retry gets the same answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    /// The mutation's number.
    pub number: u64,
    /// The collection's version after it.
    pub version: u64,
    /// The edits that were not applied, by their place in the mutation.
    pub refused: Vec<(usize, Refusal)>,
}

/// The answer to a [`Push`], sent once it has committed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pushed {
    /// One for each mutation.
    pub outcomes: Vec<Outcome>,
}

/// A field of the overlay.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pulled {
    /// See [`Listing::epoch`].
    pub epoch: String,
    /// The version that this page reaches, and the next one starts from.
    pub version: u64,
    /// Whether there is a next page.
    pub more: bool,
    /// The fields, oldest first.
    pub changes: Vec<Changed>,
}
