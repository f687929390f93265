//! Collections, and their bases.

use super::Role;

/// The id of an account's private collection. `name` must hold no `~`.
pub fn private_id(name: &str, account: &str) -> String {
    format!("~{name}~{account}")
}

/// The name and the account in the id of a private collection.
pub fn private_parts(id: &str) -> Option<(&str, &str)> {
    id.strip_prefix('~').map(|rest| rest.split_once('~').unwrap_or((rest, "")))
}

/// Whether a collection is the library's own, for drafts or session keys. It has no history.
#[doc(hidden)]
pub fn is_scratch(id: &str) -> bool {
    id.starts_with("~fw:")
}

messages! {
    /// A column of a collection's base.
    pub struct Field {
        /// Never changes.
        pub id: String,
        /// What users see.
        pub title: String,
        /// What it holds, until its members say otherwise.
        #[serde(default)]
        #[cfg_attr(feature = "openapi", schema(value_type = Value))]
        pub kind: crate::table::Kind,
    }

    /// A collection's first name, and its base. A base row's record key is its number, from 0.
    #[derive(Default)]
    pub struct Manifest {
        /// What users see, until it is renamed.
        pub name: String,
        /// The base's columns, in the chunks' order.
        pub fields: Vec<Field>,
        /// The number of rows in each chunk.
        pub chunks: Vec<u32>,
    }

    /// A point in a collection's history.
    #[derive(Copy, Default)]
    pub struct Mark {
        /// The number of revisions.
        pub version: u64,
        /// When it was made, in microseconds since 1970. After a rollback, the same version has another.
        pub stamp: u64,
    }

    /// A collection that an account can read.
    pub struct Published {
        /// Chosen by the client that made it.
        pub id: String,
        /// Its name and base.
        pub manifest: Manifest,
        /// Its latest revision.
        pub mark: Mark,
        /// The account's role.
        pub role: Role,
    }

    /// All that a server holds for an account.
    pub struct Listing {
        /// Names the database, so that a client can tell when it meets another.
        pub epoch: String,
        /// The collections.
        pub collections: Vec<Published>,
        /// The ids of those that were deleted, or that the account was taken out of.
        pub ended: Vec<String>,
    }

    /// An event in the stream. It is only a hint, and a pull is the truth.
    pub struct Hint {
        /// The collection that moved. With none, list them all again.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub collection: Option<String>,
    }
}

impl Manifest {
    /// The number of rows in the base.
    pub fn rows(&self) -> u64 {
        self.chunks.iter().copied().map(u64::from).sum()
    }

    /// The number of the chunk that holds a base row, and the row's place in it.
    #[doc(hidden)]
    pub fn locate(&self, row: u64) -> Option<(usize, usize)> {
        let mut rest = row;
        let chunk = self
            .chunks
            .iter()
            .position(|rows| rest.checked_sub((*rows).into()).map(|less| rest = less).is_none())?;
        Some((chunk, rest as usize))
    }
}

/// The number of the base row that a record's key names, in a base of `rows`.
#[doc(hidden)]
pub fn base_row(record: &str, rows: u64) -> Option<u64> {
    record.parse().ok().filter(|row: &u64| *row < rows && row.to_string() == record)
}
