//! An update panel's loads.

use super::{
    handle::{UpdatePanel, UpdateTrigger},
    use_cache,
};
use crate::{
    context::ambient,
    state::{Scope, use_scope},
};
use formwork_core::{cache::CachePolicy, path::Path};
use futures::future::abortable;
use leptos::prelude::*;
use std::{
    hash::{Hash, Hasher},
    time::Duration,
};

/// How many loads the app's panels have running.
#[derive(Clone)]
struct Running(ArcRwSignal<usize>);

/// Counts as a running load until it is dropped.
struct Counted(Running);

impl Running {
    fn current() -> Self {
        ambient::or_provide(|| Self(ArcRwSignal::new(0)))
    }

    fn begin(&self) -> Counted {
        *self.0.write() += 1;
        Counted(self.clone())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        *self.0.0.write() -= 1;
    }
}

/// Whether any [`UpdatePanel`](fn@crate::UpdatePanel) of the app is loading.
pub fn use_updating() -> Signal<bool> {
    let Running(count) = Running::current();
    Signal::derive(move || count.get() > 0)
}

pub(super) struct Loaded<T: Send + Sync + 'static> {
    /// The outer signal changes only when data first comes, so the panel's children are built once.
    pub data: RwSignal<Option<ArcRwSignal<T>>>,
    pub failure: RwSignal<Option<Error>>,
}

impl<T: Clone + Send + Sync> Loaded<T> {
    /// Loads now, and again whenever the panel is told to. `around` is where triggers' paths start.
    pub fn follow<Loading>(
        panel: UpdatePanel,
        around: Scope,
        cache_for: Option<Duration>,
        load: impl Fn() -> Loading + 'static,
    ) -> Self
    where
        Loading: Future<Output = Result<T, Error>> + 'static,
    {
        let data = RwSignal::new(None::<ArcRwSignal<T>>);
        let failure = RwSignal::new(None);
        let scope = use_scope();
        let cache = use_cache();
        let running = Running::current();
        Effect::new(move |last_path: Option<Path>| {
            panel.reloads.track();
            let path = scope.path().unwrap_or_default();
            let (key, policy) = untrack(|| caching(panel, around, &path));
            match last_path {
                Some(last_path) if last_path == path => cache.remove(&key),
                // A recycled row must not show what came for its last item.
                Some(_) => {
                    data.set(None);
                    failure.set(None);
                }
                None => {}
            }
            let loading = load();
            let counted = running.begin();
            let cached_as = key.clone();
            let (task, abort) = abortable(async move {
                let loaded = match cache_for {
                    Some(lifetime) => cache.get(&cached_as, policy.expires_after(lifetime), || loading).await,
                    None => loading.await,
                };
                failure.set(loaded.as_ref().err().cloned());
                match (loaded, data.get_untracked()) {
                    (Ok(value), Some(shown)) => shown.set(value),
                    (Ok(value), None) => data.set(Some(ArcRwSignal::new(value))),
                    (Err(_), _) => {}
                }
                panel.is_updating.set(false);
                drop(counted);
            });
            panel.is_updating.set(true);
            on_cleanup(move || {
                abort.abort();
                // The cache would resume a half-run load later, when the signals that it reads have gone.
                if panel.is_updating.try_get_untracked() != Some(false) {
                    cache.remove(&key);
                }
            });
            leptos::task::spawn_local(async move { _ = task.await });
            path
        });
        Self { data, failure }
    }
}

/// Triggers may fire while the panel is not built. So its data depends on their topics, and its
/// key on the state at their paths.
fn caching(panel: UpdatePanel, around: Scope, path: &Path) -> (String, CachePolicy) {
    let mut policy = CachePolicy::new();
    let mut state = std::hash::DefaultHasher::new();
    for trigger in panel.triggers.get_value() {
        match (trigger, around.located()) {
            (UpdateTrigger::Topic(topic), _) => policy = policy.depends_on(topic),
            (UpdateTrigger::Control(locator), Some((node, here))) => {
                let store = node.runtime.store.get();
                for (path, entry) in store.within(&locator.resolve(&here)) {
                    (path, &entry.json).hash(&mut state);
                }
            }
            (UpdateTrigger::Control(_), None) => {}
        }
    }
    (format!("fw:panel{path}#{}", state.finish()), policy)
}
