//! The records that make up a replica, as the browser stores them.

use super::protocol::{Changed, Edit, Manifest, Mark, Mutation, Refusal, Role};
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
    /// The same, and this copy began at the snapshot with this mark. Earlier changes are in its parts, and are no fields here.
    ///
    /// A tab of the first release cannot read this, and so never shows the table without them.
    Folded(String, Mark),
}

impl Home {
    pub(super) fn is_in(&self, epoch: &str) -> bool {
        matches!(self, Self::Shared(own) | Self::Folded(own, _) if own == epoch)
    }
}

/// Why nothing is sent for a collection until the user acts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trouble {
    /// The server is another one, or has been rolled back.
    Detached,
    /// The server would not take the collection, for this reason.
    Refused(String),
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
    /// This account's role.
    pub role: Role,
    /// The version up to which all changes have been pulled.
    pub pulled: u64,
    /// The latest revision heard of, which a push can take past `pulled`.
    pub seen: Option<Mark>,
    /// The number of proposals that wait.
    pub proposals: u64,
    /// What stops its sync.
    pub trouble: Option<Trouble>,
}

impl Known {
    /// A collection that is made here.
    pub fn new(id: &str, manifest: Manifest) -> Self {
        Self {
            id: id.into(),
            manifest,
            home: Home::Local,
            role: Role::Owner,
            pulled: 0,
            seen: None,
            proposals: 0,
            trouble: None,
        }
    }
}

/// A mutation in the outbox.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Queued {
    /// Its place among the mutations of all clients in this browser.
    pub order: u64,
    /// The page load that made it.
    pub client: String,
    /// The collection's id.
    pub collection: String,
    /// The mutation.
    pub mutation: Mutation,
}

/// An edit that the server did not apply, kept until its author settles it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Returned {
    /// Its mutation's place in the outbox, and its own in that.
    pub order: (u64, usize),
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

fn key(kind: &str, ids: &[&str]) -> String {
    ids.iter().fold(Path::root().child(kind), |path, &id| path.child(id)).to_string()
}

impl Queued {
    /// The outbox's keys sort in sending order.
    pub fn key(&self) -> String {
        key("outbox", &[&format!("{:020}", self.order), &self.client])
    }
}

impl Returned {
    /// What the keys of one record's returned edits start with.
    pub(super) fn prefix(collection: &str, record: &str) -> String {
        key("returned", &[collection, record]) + "/"
    }

    /// One field's keys sort in the order of its edits.
    pub fn key(&self) -> String {
        key(
            "returned",
            &[
                &self.collection,
                &self.edit.record,
                &self.edit.field,
                &format!("{:020}.{:05}", self.order.0, self.order.1),
            ],
        )
    }
}

impl Record {
    /// A record replaces the one with the same key.
    pub fn key(&self) -> String {
        match self {
            Self::Collection(known) => key("collection", &[&known.id]),
            Self::Field(collection, it) => key("field", &[collection, &it.record, &it.field]),
            Self::Queued(it) => it.key(),
            Self::Returned(it) => it.key(),
        }
    }

    /// What forgetting a collection removes: its own key, and the prefix of its fields'.
    pub fn keys_of(collection: &str) -> (String, String) {
        (key("collection", &[collection]), key("field", &[collection]) + "/")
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

/// Changes to a replica that are stored in one transaction, and applied in every tab.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Batch {
    /// The collections to drop with their fields, first. One that is not put back loses its chunks too.
    pub forget: Vec<String>,
    /// The keys of the queued and returned records to remove, next.
    pub remove: Vec<String>,
    /// The records to add or replace.
    pub put: Vec<Record>,
}

impl Batch {
    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.forget.is_empty() && self.remove.is_empty() && self.put.is_empty()
    }

    /// Adds all of another.
    pub fn append(&mut self, other: Self) {
        self.forget.extend(other.forget);
        self.remove.extend(other.remove);
        self.put.extend(other.put);
    }
}

impl FromIterator<Record> for Batch {
    fn from_iter<I: IntoIterator<Item = Record>>(records: I) -> Self {
        Self { put: records.into_iter().collect(), ..Self::default() }
    }
}
