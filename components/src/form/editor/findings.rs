//! What the checks of a form have found, and whether it is being sent.

use formwork_core::{form::Problem, path::Path};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

#[derive(Default)]
pub(crate) struct Findings {
    /// The fields that were left or checked. Only their problems show.
    pub seen: FxHashSet<Path>,
    /// What the last check found, for the summary.
    pub found: Vec<Path>,
    pub(super) verdicts: Verdicts,
    pub is_sending: bool,
    /// What the last action said.
    pub message: Option<String>,
}

pub(super) type Verdicts = FxHashMap<Path, Verdict>;

/// A problem that cannot be worked out again at once.
#[derive(Clone)]
pub(super) struct Verdict {
    /// It holds while its field has this value.
    pub(super) of: Value,
    pub(super) problem: Problem,
}
