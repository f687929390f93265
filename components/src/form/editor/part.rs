//! Which paths a section, a step or a dialog holds: those of the inputs that are built in it.

use super::{Place, Viewer, state::PartsAround};
use formwork_core::path::Path;
use leptos::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Copy)]
pub(crate) struct Part {
    number: u64,
    place: Place,
}

impl Part {
    pub fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self { number: MADE.fetch_add(1, Ordering::Relaxed), place: Place::here() }
    }

    /// Makes the inputs below the current owner this part's.
    pub fn provide(self) {
        provide_context(PartsAround([PartsAround::here(), vec![self.number]].concat()));
    }

    pub fn viewer(self) -> Option<(Viewer, Path)> {
        self.place.viewer()
    }

    /// An input in a virtual list stands for all of that list. Tracked.
    fn paths(self, viewer: &Viewer) -> Vec<Path> {
        let claims = viewer.claims_where(&|claim| claim.parts.contains(&self.number)).into_iter();
        let mut paths: Vec<Path> = claims.map(|it| it.list.unwrap_or(it.path)).collect();
        paths.dedup();
        paths
    }

    pub fn holds(self, path: &Path) -> bool {
        self.viewer().is_some_and(|(viewer, _)| self.paths(&viewer).iter().any(|own| path.is_within(own)))
    }

    /// False if it has inputs, and by the schema none of them applies. Tracked.
    pub fn applies(self) -> bool {
        self.viewer().filter(|(viewer, _)| viewer.schema.has_sections()).is_none_or(|(viewer, _)| {
            let paths = self.paths(&viewer);
            paths.is_empty() || paths.iter().any(|path| viewer.schema.applies(path, &viewer))
        })
    }

    /// Checks this part's paths, once the draft is restored, and shows what is wrong.
    pub async fn check(self) -> bool {
        let Some((viewer, _)) = self.place.viewer_untracked() else { return false };
        viewer.runtime.restored().await;
        // What is typed while an async rule runs has to be checked too.
        while let Some((viewer, _)) = self.place.viewer_untracked() {
            let input = || viewer.lens.input(&viewer.runtime.store.get(), &Path::root());
            let (checked, paths, document) = untrack(|| (input(), self.paths(&viewer), viewer.document()));
            let is_well = viewer.check(&document, &|path| paths.iter().any(|own| path.is_within(own))).await;
            if !is_well || input() == checked {
                return is_well;
            }
        }
        false
    }
}
