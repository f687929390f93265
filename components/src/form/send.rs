//! Submits a form.

use super::{Viewer, editor::Place, submission::BeforeSending};
use formwork_core::{path::Path, state::Keep};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;

pub(super) struct Sending {
    pub place: Place,
    pub group: Option<String>,
    pub keep: Keep,
    pub before_sending: Option<BeforeSending>,
}

impl Sending {
    /// Does nothing while the form is being sent already.
    pub fn start(self, delivery: Option<Delivery>) {
        let Some((viewer, _)) = self.place.viewer_untracked() else { return };
        if untrack(|| viewer.findings(|findings| findings.is_sending)) {
            return;
        }
        viewer.update_findings(|findings| {
            findings.is_sending = true;
            findings.message = None;
        });
        viewer.runtime.typing.get().take();
        wasm_bindgen_futures::spawn_local(async move {
            viewer.runtime.restored().await;
            // The form's value may have come meanwhile. If the form has gone, its defaults and rules have too.
            if let Some((now, _)) = self.place.viewer_untracked().filter(|(now, _)| now.lens == viewer.lens) {
                match delivery {
                    Some(delivery) => delivery(&self, &now).await,
                    None => _ = now.check(&untrack(|| now.document()), &|path| self.holds(&now, path)).await,
                }
            }
            viewer.update_findings(|findings| findings.is_sending = false);
        });
    }

    /// Whether a path is among those that are checked and cleared.
    pub fn holds(&self, viewer: &Viewer, path: &Path) -> bool {
        self.group.as_ref().is_none_or(|group| viewer.schema.is_in_group(path, group))
    }
}

pub(super) type Delivery = Box<dyn for<'a> FnOnce(&'a Sending, &'a Viewer) -> LocalBoxFuture<'a, ()>>;
