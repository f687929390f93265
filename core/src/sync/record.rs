//! The records that make up a replica, as the browser stores them.

use super::protocol::{Changed, Edit, Manifest, Mutation, Refusal};
use crate::path::Path;
use serde::{Deserialize, Serialize};

const FORMAT: u32 = 1;

/// Where a collection lives beside this browser.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Home {
    /// Nowhere yet. It is published when a server is found.
    Local,
    /// In the database with this epoch.
    Shared(String),
}

/// A collection that this browser knows of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Known {
    /// The collection's id.
    pub id: String,
    /// Its name and base.
    pub manifest: Manifest,
    /// Where else it lives.
    pub home: Home,
    /// The version up to which all changes have been pulled.
    pub pulled: u64,
    /// The server is another one, or has been rolled back. Nothing is exchanged with it.
    pub detached: bool,
}

/// A mutation in the outbox.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Queued {
    /// Its place among the mutations of all clients in this browser.
    pub order: u64,
    /// The page load that made it.
    pub client: String,
    /// The mutation.
    pub mutation: Mutation,
}

/// An edit that the server did not apply, kept until its author settles it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Returned {
    /// The collection's id.
    pub collection: String,
    /// What the author wanted.
    pub edit: Edit,
    /// Why they did not get it.
    pub refusal: Refusal,
}

/// One stored fact.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Record {
    /// A collection.
    Collection(Known),
    /// A collection's id, and a field as the server has committed it.
    Field(String, Changed),
    /// A mutation that the server has not answered.
    Queued(Queued),
    /// An edit that came back.
    Returned(Returned),
}

/// A stored record that this release cannot read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stored data is damaged, or was written by a later release")]
pub struct UnreadableRecord;

impl Record {
    /// A record replaces the one with the same key. The outbox's keys sort in sending order.
    pub fn key(&self) -> String {
        let of = |kind: &str, ids: &[&String]| {
            ids.iter().fold(Path::root().child(kind), |path, &id| path.child(id)).to_string()
        };
        match self {
            Self::Collection(known) => of("collection", &[&known.id]),
            Self::Field(collection, it) => of("field", &[collection, &it.record, &it.field]),
            Self::Queued(it) => of("outbox", &[&format!("{:020}", it.order), &it.client]),
            Self::Returned(it) => of("returned", &[&it.collection, &it.edit.record, &it.edit.field]),
        }
    }

    /// The stored text: the format's version and the record, as a JSON pair.
    pub fn encode(&self) -> String {
        serde_json::to_string(&(FORMAT, self)).unwrap_or_default()
    }

    /// The reverse of [`Self::encode`].
    pub fn decode(text: &str) -> Result<Self, UnreadableRecord> {
        match serde_json::from_str(text) {
            Ok((FORMAT, record)) => Ok(record),
            _ => Err(UnreadableRecord),
        }
    }
}

/// Changes to a replica that are stored in one transaction, and then applied in every tab.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Batch {
    /// The keys of the records to remove, first.
    pub remove: Vec<String>,
    /// The records to add or replace.
    pub put: Vec<Record>,
}

impl FromIterator<Record> for Batch {
    fn from_iter<I: IntoIterator<Item = Record>>(records: I) -> Self {
        Self { remove: Vec::new(), put: records.into_iter().collect() }
    }
}
