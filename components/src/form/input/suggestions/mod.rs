//! What an auto-complete and a multi-select share: a search as the user types, and its list of matches.

mod popup;
mod search;

pub(super) use popup::Popup;
pub(super) use search::Search;
