//! Collections that live in the browser, and are shared through a server if there is one.
//!
//! `provider` follows the account, `local` holds that account's replica, and `driver` exchanges it
//! over a transport such as `http`, in the tab that has the `lead`. The other files are what an app sees. See `docs/sync.md`.

mod account;
mod action;
mod collection;
mod collections;
mod conflict;
mod conflict_list;
mod driver;
mod follow;
mod http;
mod lead;
pub(crate) mod local;
#[cfg(feature = "tables")]
pub(crate) mod pieces;
mod provider;
mod saving;
mod status;
mod upload;

pub use collection::{Change, Collection, Keyed};
pub use conflict::{Cause, Conflict};
pub use http::{SyncServer, use_server};
pub use saving::Saving;
pub use {collections::*, conflict_list::*, follow::*, provider::*, status::*, upload::*};

use formwork_core::sync::Failure;

/// Why a collection could not be read or changed. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyncError {
    /// No [`SyncProvider`] is above.
    #[error("there are no collections here: put <SyncProvider> around the app")]
    NoProvider,
    /// This browser knows of no such collection or record.
    #[error("This is not in this browser. It may have been deleted, or may need you to sign in.")]
    NotFound,
    /// A record has the key already.
    #[error("There is a record with this key already.")]
    Exists,
    /// The server is needed, and did not help.
    #[error(transparent)]
    Server(#[from] Failure),
    /// The browser's storage refused, or holds something unreadable.
    #[error("This browser's storage is full, blocked or damaged: {0}.")]
    Storage(String),
    /// The browser has lost rows of a table that it never sent to a server.
    #[error("This browser has lost rows of this table, and no server has them. Import its file again.")]
    RowsMissing,
    /// A value or a key is past a limit.
    #[error(
        "This cannot be saved. A value may take 8 MB with the one it replaces and be nested 59 deep, and a key may take 200 bytes."
    )]
    TooLarge,
    /// A table has as many columns as it may.
    #[error("A table can have at most 1,000 columns. Delete one first.")]
    TooManyColumns,
    /// The type is not written as a JSON object.
    #[error("a record must be a struct or a map with text keys, and `{0}` is not")]
    NotARecord(&'static str),
}

impl SyncError {
    pub(crate) fn in_words(&self, culture: crate::culture::Culture) -> String {
        match self {
            Self::Storage(cause) => {
                culture.fill("This browser's storage is full, blocked or damaged: {0}.", &[("0", cause)])
            }
            _ => culture.text(&self.to_string()),
        }
    }
}

impl From<crate::browser::storage::DiskError> for SyncError {
    fn from(error: crate::browser::storage::DiskError) -> Self {
        Self::Storage(error.0)
    }
}
