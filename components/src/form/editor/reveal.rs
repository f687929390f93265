//! Brings a field into view, through closed sections and rows that are not built.

use super::Viewer;
use crate::list::VirtualList;
use formwork_core::{list::Align, path::Path};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;

/// Each tab or list on the way needs a turn to build what is in it.
const TURNS: usize = 8;

/// The sections of this many problems are opened. The summary's links open the rest.
const OPENED: usize = 50;

impl Viewer {
    /// Opens the sections of several paths, and goes to the first.
    pub(super) fn reveal_all(&self, paths: &[Path]) {
        // Last first, so that tabs and steps end on the first.
        for path in paths.iter().take(OPENED).rev() {
            self.open(path);
        }
        if let Some(path) = &paths.first() {
            self.reveal(path);
        }
    }

    fn open(&self, path: &Path) {
        untrack(|| {
            for open in &self.editor.openers.all() {
                open(path);
            }
        });
    }

    /// Focuses the input for a path. If there is none that can take it, the summary gets the focus.
    pub fn reveal(&self, path: &Path) {
        let viewer = self.clone();
        let path = path.clone();
        wasm_bindgen_futures::spawn_local(async move {
            let focused = document().active_element();
            for _ in 0..TURNS {
                // The user has gone on by themselves.
                if document().active_element() != focused && !crate::browser::focus_is_lost() {
                    return;
                }
                viewer.open(&path);
                viewer.scroll_to(&path);
                TimeoutFuture::new(0).await;
                if path != Path::root() && viewer.focus_within(&path) {
                    return;
                }
            }
            viewer.focus_summary();
        });
    }

    /// Says whether an input at or below a path took the focus.
    pub fn focus_within(&self, path: &Path) -> bool {
        let mut claims = untrack(|| self.claims()).into_iter().filter(|it| it.path.is_within(path));
        claims.any(|it| it.claim.field.as_ref().is_some_and(|field| field.focus()))
    }

    fn scroll_to(&self, path: &Path) {
        let mut above = Path::root();
        for id in path.ids() {
            let find =
                |stored| self.runtime.tree.get().find::<VirtualList>(&stored).ok()?.get::<VirtualList>();
            let list = self.lens.stored(&above).find_map(find);
            if let Some(list) = &list {
                list.scroll_to_key(id.clone(), Align::Nearest);
            }
            above = above.child(id);
        }
    }

    pub fn summary_id(&self) -> String {
        format!("{}-summary-{}", self.editor.element_id.as_deref().unwrap_or("fw"), self.layers.len())
    }

    fn focus_summary(&self) {
        if let Some(summary) = document().get_element_by_id(&self.summary_id()) {
            _ = wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(summary).focus();
        }
    }
}
