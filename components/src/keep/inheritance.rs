//! Reads the drafts that a page load continues.

use super::{lineage::Ancestor, shelf::Shelf};
use crate::browser::{presence, storage::DiskError};
use formwork_core::state::draft::Draft;
use leptos::logging;

/// What a page load gets from the drafts before it.
pub(super) struct Inheritance {
    pub draft: Draft,
    /// False if one of them could not be read. That one is left alone.
    pub is_whole: bool,
    /// The ids of those that this page load's draft makes needless.
    pub superseded: Vec<String>,
}

impl Inheritance {
    /// `own` is the id of this page load's draft.
    pub async fn read(shelf: &Shelf, own: &str, ancestors: &[Ancestor]) -> Self {
        let mut is_whole = true;
        let mut draft = Draft::default();
        let mut superseded = Vec::new();
        let asks = presence::is_exclusive() && ancestors.iter().any(|it| !it.left);
        let live = if asks { presence::claimed().await } else { Vec::new() };
        // Only locks that work prove that a tab has gone: a busy one misses a roll call, and still needs its draft.
        let is_live = |id: &str| live.contains(&shelf.lock_name(id));
        let has_crashed = |id: &str| is_live(own) && !is_live(id);
        for Ancestor { id, left } in ancestors {
            match shelf.read(id, &mut draft).await {
                Ok(_) if *left || has_crashed(id) => superseded.push(id.clone()),
                Ok(_) => {}
                Err(DiskError(error)) => {
                    logging::warn!("formwork: a kept draft cannot be read: {error}");
                    is_whole = false;
                    // Where only the database is out of order, the journal still has it all.
                    draft.header.folded = 0;
                    _ = shelf.pages(id).and_then(|pages| draft.replay(pages));
                }
            }
        }
        Self { draft, is_whole, superseded }
    }
}
