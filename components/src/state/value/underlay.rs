//! Data that lies beneath the view state in a scope, as a form's value does.

use crate::state::{Node, Runtime};
use formwork_core::path::{Id, Path};
use std::sync::Arc;

/// Gives JSON, if there is any. It is tracked, and wakes its readers only when that has changed.
pub(crate) type Underlying = Arc<dyn Fn() -> Option<String> + Send + Sync>;

/// As an `Arc<dyn Underlay>` in the context, it takes the place of the defaults of the view state below.
pub(crate) trait Underlay: Send + Sync {
    /// What it has for a scope, or for an id in it, until the current owner is cleaned up.
    fn follow(&self, node: Node, id: Option<Id>) -> Underlying;

    /// Whether a path in the store reads as this with nothing stored there.
    fn will_give(&self, runtime: &Arc<Runtime>, stored: &Path, json: &str) -> bool;
}
