//! A value at one fixed path, which needs no live control.

use super::{Storable, Underlay};
use crate::state::{
    Runtime, Scope,
    setup::{is_at_password, origin},
};
use formwork_core::{
    form::value::reading_json,
    path::{Locator, Path},
    state::{Entry, Keep, Origin},
};
use leptos::{logging, prelude::*};
use std::{any::type_name, sync::Arc};

/// The state at one path, whether or not a control shows it.
///
/// It belongs to no component, and stays with its item when a row is recycled, so async work
/// should hold one of these. Get one from [`State::pinned`](super::State::pinned) or [`Scope::state_at`].
#[derive(Clone)]
pub struct Pinned<T> {
    pub(super) runtime: Arc<Runtime>,
    /// A scope that has gone has none. Its state reads as the default, and ignores writes.
    pub(super) path: Option<Path>,
    pub(super) default: T,
    pub(super) keep: Keep,
    pub(super) underlay: Option<Arc<dyn Underlay>>,
}

impl<T: Storable> Pinned<T> {
    /// The value. Reactive.
    pub fn get(&self) -> T {
        self.stored().unwrap_or_else(|| self.default.clone())
    }

    /// Sets the value.
    #[track_caller]
    pub fn set(&self, value: T) {
        self.write(&value, origin());
    }

    /// Goes back to the default, or in a draft layer to the value beneath.
    #[track_caller]
    pub fn reset(&self) {
        self.runtime.write(self.path.iter().map(|path| (path.clone(), None)).collect(), origin());
    }

    pub(crate) fn control(self) -> Self {
        Self { keep: Keep::Control, underlay: None, ..self }
    }

    fn is_unchanged(&self, path: &Path, json: &str) -> bool {
        if let Some(beneath) = self.runtime.read_beneath(path) {
            return *beneath.json == *json;
        }
        serde_json::to_string(&self.default).is_ok_and(|default| default == json)
            && self.underlay.as_ref().is_none_or(|underlay| underlay.will_give(&self.runtime, path, json))
    }

    fn stored(&self) -> Option<T> {
        let path = self.path.as_ref()?;
        let value = serde_json::from_str(reading_json(&self.runtime.read(path)?.json)).ok();
        if value.is_none() {
            // Serde's own message would quote the value, which may be a secret.
            logging::warn!(
                "formwork: the value kept at `{path}` is not {}, so the default shows. It is kept until it is set.",
                type_name::<T>()
            );
        }
        value
    }

    pub(super) fn write(&self, value: &T, origin: Origin) {
        let Some(path) = &self.path else { return };
        let Ok(json) = serde_json::to_string(value) else {
            return logging::error!(
                "formwork: the {} for `{path}` cannot be written as JSON: give its maps text keys",
                type_name::<T>()
            );
        };
        let own = untrack(|| self.runtime.read_exactly(path));
        let is_unchanged = untrack(|| self.is_unchanged(path, &json));
        // A password is a secret even if the app did not say so, and stays one when it is revealed.
        let was_secret = own.as_ref().is_some_and(|own| own.keep == Keep::Secret);
        let keep = if was_secret || (origin == Origin::Typing && is_at_password()) {
            Keep::Secret
        } else {
            self.keep
        };
        // A restored value stays changed, even if a new release has made it the default.
        let is_restated = own.is_some_and(|own| *own.json == json);
        // What is typed while the draft is still being read must win, so it has to leave a trace.
        let must_win = origin == Origin::Typing && self.runtime.restoring.get_untracked();
        let entry = if !is_unchanged || is_restated || must_win {
            Some(Entry { json: json.into(), keep })
        } else {
            None
        };
        self.runtime.write(vec![(path.clone(), entry)], origin);
    }
}

impl Scope {
    /// The state at a path from this scope, such as a row's that is not on screen.
    ///
    /// `default` should be the one that the control declares.
    pub fn state_at<T: Storable>(self, path: impl Into<Locator>, default: T) -> Pinned<T> {
        let (runtime, path) = match self.located() {
            Some((node, here)) => (node.runtime, Some(path.into().resolve(&here))),
            None => (Arc::default(), None),
        };
        // A value stays as private as the control that wrote it made it.
        let held = path.as_ref().and_then(|path| untrack(|| runtime.read(path)));
        Pinned { keep: held.map_or(self.keep, |entry| entry.keep), runtime, path, default, underlay: None }
    }
}
