//! Keeps the store through reloads, closed tabs and crashes.
//!
//! `formwork_core::state::draft` describes what is stored, and `docs/drafts.md` what it promises.

mod inheritance;
mod keeper;
mod left;
mod lineage;
mod notice;
mod panic_notice;
mod root;
mod shelf;

pub use crate::browser::storage::persistence::{Persistence, use_persistence};
pub(crate) use keeper::Keeping;
pub use notice::*;
pub use root::*;
pub(crate) use shelf::drafts_name;
