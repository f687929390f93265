//! Collections, as one user may see and change them.
//!
//! Every method starts in `access`, which is the one place that knows a user's role.

mod access;
mod answers;
mod base;
mod changes;
mod decide;
mod delete;
#[cfg(feature = "uploads")]
mod files;
mod history;
mod judge;
mod list;
mod members;
mod overlay;
mod prune;
mod publish;
mod pull;
mod push;
mod quota;
mod revision;
mod rules;
mod stamps;
mod tables;
mod verdict;

pub use access::Client;
pub(crate) use quota::usage;
pub(crate) use tables::{CellChange, Folder, RowChoice};
