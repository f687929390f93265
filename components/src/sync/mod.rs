//! Collections that live in the browser, and are shared through a server if there is one.
//!
//! `local` holds and stores the replica, `driver` exchanges it with the server over `http`, and
//! `collections` and `table` are what an app sees. `docs/sync.md` describes the protocol.

mod collections;
mod driver;
mod http;
mod local;
mod status;
mod table;

pub use collections::*;
pub use status::*;
pub use table::{Conflict, SharedTable};

/// Why a collection could not be read or changed. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyncError {
    /// No [`SyncProvider`] is above.
    #[error("there are no collections here: put <SyncProvider> around the app")]
    NoProvider,
    /// This browser knows of no such collection.
    #[error("There is no such table in this browser.")]
    NotFound,
    /// The server has data that this browser needs, and cannot be reached.
    #[error("The table is not in this browser yet, and the server cannot be reached.")]
    Unreachable,
    /// The browser's storage refused, or holds something unreadable.
    #[error("This browser's storage is full, blocked or damaged: {0}.")]
    Storage(String),
    /// A value is past the limit.
    #[error("A value is too large to save. With the one it replaces, it may take 8 MB.")]
    TooLarge,
}

impl From<crate::browser::disk::DiskError> for SyncError {
    fn from(error: crate::browser::disk::DiskError) -> Self {
        Self::Storage(error.0)
    }
}
