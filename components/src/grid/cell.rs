//! What a column's templates are given.

use formwork_core::state::Origin;
use leptos::prelude::*;
use std::panic::Location;

/// The cell that a template is in. It follows its row when that is recycled.
#[derive(Clone, Copy)]
pub struct GridCell {
    pub(super) text: Callback<(), String>,
    pub(super) set: Callback<(String, Origin)>,
}

impl GridCell {
    /// Its text, with any unsaved edit. Reactive.
    pub fn text(self) -> String {
        self.text.try_run(()).unwrap_or_default()
    }

    /// Edits it.
    #[track_caller]
    pub fn set(self, text: &str) {
        self.set.try_run((text.into(), Origin::Code(Location::caller())));
    }
}
