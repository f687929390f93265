//! When an input's error shows, and when its async rules run.

use super::{InputField, WithOwn, read, rules_at};
use crate::{
    form::{Viewer, editor::stored_entry},
    markup::live,
};
use formwork_core::{
    form::{Schema, value},
    path::Path,
    state::{Keep, Origin},
};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use serde_json::Value;
use std::panic::Location;

/// An async rule waits this long after a key, in milliseconds.
const SLOW_CHECK_PAUSE: u32 = 300;

/// The id of the control state that says that the input above it shows an error.
const SHOWS_ERROR: &str = "fw:error";

impl Viewer {
    /// From now on a path's problem shows.
    pub(super) fn visit(&self, path: Path) {
        if !untrack(|| self.findings(|findings| findings.seen.contains(&path))) {
            self.update_findings(|findings| _ = findings.seen.insert(path));
        }
    }
}

impl InputField {
    /// Input that comes back after a reload has its error, if it had one.
    pub(super) fn keep_error_with_input(self) {
        let mut own_mark = None;
        live::effect(move || {
            let Some((viewer, path)) = self.place.viewer() else { return };
            let stored = viewer.stored(&path);
            let mark = stored.child(SHOWS_ERROR);
            let has_input = viewer.runtime.read_exactly(&stored).is_some_and(|entry| entry.is_stored());
            let is_marked = viewer.runtime.read_exactly(&mark).is_some();
            if is_marked && has_input && own_mark.as_ref() != Some(&mark) {
                viewer.visit(path);
            }
            let shows_error = has_input && read(self.problem).is_some();
            own_mark = Some(mark.clone()).filter(|_| shows_error);
            if shows_error != is_marked {
                let entry = if shows_error { Some(stored_entry(&true.into(), Keep::Control)) } else { None };
                viewer.runtime.write(vec![(mark, entry)], Origin::Code(Location::caller()));
            }
        });
    }

    /// The value that async rules have to look at now, with where it is stored. Tracked.
    fn due(self) -> Option<(Path, Value)> {
        let (viewer, path) = self.place.viewer()?;
        let rules = self.fixed(|fixed| rules_at(&viewer, &path, fixed));
        if !Schema::has_slow(&rules) {
            return None;
        }
        let own = WithOwn { viewer: &viewer, path: &path, value: self.json() };
        let is_due = viewer.findings(|findings| findings.seen.contains(&path))
            && !value::is_empty(&own.value)
            && viewer.schema.applies(&path, &own)
            && viewer.schema.problem_at(&path, &rules, &own).is_none();
        if !is_due {
            return None;
        }
        Some((viewer.stored(&path), own.value))
    }

    fn check_after_pause(self, value: Value) -> Option<Timeout> {
        let (viewer, path) = self.place.viewer_untracked()?;
        let rules = self.fixed(|fixed| rules_at(&viewer, &path, fixed));
        let check = async move { viewer.check_slowly(path, rules, value).await };
        Some(Timeout::new(SLOW_CHECK_PAUSE, move || wasm_bindgen_futures::spawn_local(check)))
    }

    pub(super) fn follow_slow_rules(self) {
        let mut last = None;
        let mut timer = None;
        live::effect(move || {
            let due = self.due();
            if due != last {
                // Dropping the timer of the value before cancels it.
                drop(timer.take());
                timer = due.clone().and_then(|(_, value)| self.check_after_pause(value));
                last = due;
            }
        });
    }
}
