//! The drafts that this tab's present one descends from, in `sessionStorage`.
//!
//! There is one, unless the tab was reloaded before it had copied that. A duplicated tab
//! inherits the list, and so starts from the original's draft.

use super::shelf::Shelf;
use crate::browser::storage::WebStorage;
use formwork_core::state::draft;
use serde::Serialize;
use serde_json::Value;

#[derive(Clone, Serialize)]
pub(super) struct Ancestor {
    pub id: String,
    /// Its page has been left. Without this it may be another tab's, or have crashed.
    pub left: bool,
}

fn key(shelf: &Shelf) -> String {
    format!("{}tab", shelf.prefix)
}

/// Oldest first.
pub(super) fn read(shelf: &Shelf) -> Vec<Ancestor> {
    let body = WebStorage::Session.get(&key(shelf)).and_then(|text| draft::decode(&text).ok());
    let ancestor = |it: &Value| Some(Ancestor { id: it["id"].as_str()?.into(), left: it["left"].as_bool()? });
    body.as_ref()
        .and_then(Value::as_array)
        .map_or(&[][..], Vec::as_slice)
        .iter()
        .filter_map(ancestor)
        .collect()
}

/// If this is refused, the next page load is offered the draft as a closed tab's.
pub(super) fn write(shelf: &Shelf, ancestors: &[Ancestor]) {
    _ = WebStorage::Session.set(&key(shelf), &draft::encode(&ancestors));
}
