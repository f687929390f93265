//! Shows the form's value to the state of an app's own controls.

use super::Editor;
use crate::state::{Node, Runtime, Underlay, Underlying, track_quietly};
use formwork_core::{
    form::value,
    path::{Id, Path},
};
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

impl Underlay for Arc<Editor> {
    fn follow(&self, node: Node, id: Option<Id>) -> Underlying {
        let editor = self.clone();
        let read = move || {
            let (viewer, here) = editor.viewer(&node)?;
            viewer.beneath(&id.iter().fold(here, |path, id| path.child(id)))
        };
        let beneath: Memo<Value> = Memo::new(move |_| read().unwrap_or_default());
        Arc::new(move || {
            track_quietly(&beneath);
            let value = beneath.try_get_untracked().filter(|value| !value.is_null())?;
            serde_json::to_string(&value).ok()
        })
    }

    fn will_give(&self, runtime: &Arc<Runtime>, stored: &Path, json: &str) -> bool {
        let Some((viewer, path)) = self.viewer_at(runtime, stored) else { return false };
        let beneath = viewer.own_from(&path, 1).unwrap_or_default();
        // While the form is being sent, its value is about to change.
        !viewer.findings(|findings| findings.is_sending)
            && serde_json::from_str(json).is_ok_and(|given| value::same(&value::reading(beneath), &given))
    }
}
