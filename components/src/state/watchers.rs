//! Wakes just the computations that read a path.

use crate::context::Lock;
use formwork_core::path::Path;
use leptos::{prelude::*, reactive::graph::Observer};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A trigger lives only while something tracks it, so scrolling past rows leaves none behind.
#[derive(Clone, Default)]
pub(crate) struct Watchers(Arc<Lock<FxHashMap<Path, (ArcTrigger, usize)>>>);

impl Watchers {
    pub fn track(&self, path: &Path) {
        if Observer::get().is_none() {
            return;
        }
        let trigger = {
            let mut watched = self.0.get();
            let (trigger, readers) = watched.entry(path.clone()).or_default();
            *readers += 1;
            trigger.clone()
        };
        trigger.track();
        let watchers = self.clone();
        let path = path.clone();
        on_cleanup(move || {
            let mut watched = watchers.0.get();
            if let Some((_, readers)) = watched.get_mut(&path) {
                *readers -= 1;
                if *readers == 0 {
                    watched.remove(&path);
                }
            }
        });
    }

    pub fn notify(&self, path: &Path) {
        let trigger = self.0.get().get(path).map(|(trigger, _)| trigger.clone());
        if let Some(trigger) = trigger {
            trigger.notify();
        }
    }
}
