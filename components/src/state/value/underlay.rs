//! Data that lies beneath the view state in a scope, as a form's value does.

use crate::state::Runtime;
use formwork_core::path::Path;
use std::sync::Arc;

/// As an `Arc<dyn Underlay>` in the context, it takes the place of the defaults of the view state below.
pub(crate) trait Underlay: Send + Sync {
    /// What it has for a path in the store. Tracked.
    fn json(&self, runtime: &Arc<Runtime>, stored: &Path) -> Option<String>;

    /// Whether the path reads as this with nothing stored there.
    fn will_give(&self, runtime: &Arc<Runtime>, stored: &Path, json: &str) -> bool;
}
