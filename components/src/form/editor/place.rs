//! A place in a form, from which its data can be reached later.

use super::{Editor, Viewer};
use crate::state::Node;
use formwork_core::path::Path;
use leptos::prelude::*;
use std::sync::Arc;

/// A scope's way to its form's data.
#[derive(Clone, Copy)]
pub(crate) struct Place(StoredValue<(Arc<Editor>, Node)>);

impl Place {
    pub fn here() -> Self {
        Self(StoredValue::new((Editor::current(), Node::current())))
    }

    /// See [`Editor::viewer`]. A scope that has gone has none.
    pub fn viewer(self) -> Option<(Viewer, Path)> {
        let (editor, node) = self.0.try_get_value()?;
        editor.viewer(&node)
    }

    pub fn viewer_untracked(self) -> Option<(Viewer, Path)> {
        untrack(|| self.viewer())
    }
}
