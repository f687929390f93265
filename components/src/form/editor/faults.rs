//! Problems that only the app's author can fix.

use super::Viewer;
use formwork_core::{
    form::{Document, Problem, Schema, Values},
    path::Path,
};
use leptos::{logging, prelude::*};

/// What the user is told, in place of a fix that they cannot make.
pub(crate) const FAULT: &str =
    "This cannot be sent, because of a fault in the app. What you entered is kept.";

impl Viewer {
    /// Whether neither the form's value, a control nor a label knows of a path. Tracked.
    pub fn is_stray(&self, path: &Path) -> bool {
        // Where the value has no members, they are up to inputs, which may not be built yet.
        let around = path.parent().and_then(|parent| self.base.get(&parent)?.as_object());
        around.is_some_and(|around| !around.is_empty())
            && self.base.get(path).is_none()
            && self.runtime.tree.get().node_at(&self.stored(path)).is_err()
            && self.schema.label_of(path).is_none()
            && self.at(path).is_null()
            && !self.claims().iter().any(|claimed| claimed.shape.fits(path))
    }

    pub fn report_stray_rules(&self, schema: &Schema, document: &Document) {
        for path in schema.strays(document) {
            if untrack(|| self.is_stray(&path)) {
                logging::error!(
                    "formwork: the rules name `{path}`, which is neither in the form's value nor an input: check its spelling"
                );
            }
        }
    }

    /// The problem with a value that an action's type cannot hold. If an input offered it, that is no fault of the user's.
    pub fn blame(&self, problem: Problem) -> Problem {
        let path = &problem.path;
        let claims = untrack(|| self.claims());
        let mut fields =
            claims.iter().filter(|it| path.is_within(&it.path)).filter_map(|it| it.claim.field.as_ref());
        if !fields.any(|field| field.holds_own_option()) {
            return problem;
        }
        logging::error!(
            "formwork: the action's type cannot hold the option chosen at `{path}`: check the options' values"
        );
        Problem::new(path, FAULT)
    }
}
