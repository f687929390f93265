//! Shows the form's value to the state of an app's own controls.

use super::Editor;
use crate::state::{Runtime, Underlay};
use formwork_core::{form::value, path::Path};
use std::sync::Arc;

impl Underlay for Arc<Editor> {
    fn json(&self, runtime: &Arc<Runtime>, stored: &Path) -> Option<String> {
        let (viewer, path) = self.viewer_at(runtime, stored)?;
        serde_json::to_string(&viewer.beneath(&path)?).ok()
    }

    fn will_give(&self, runtime: &Arc<Runtime>, stored: &Path, json: &str) -> bool {
        let Some((viewer, path)) = self.viewer_at(runtime, stored) else { return false };
        let beneath = viewer.own_from(&path, 1).unwrap_or_default();
        // While the form is being sent, its value is about to change.
        !viewer.findings(|findings| findings.is_sending)
            && serde_json::from_str(json).is_ok_and(|given| value::same(&value::reading(beneath), &given))
    }
}
