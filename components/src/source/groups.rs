//! A server's groups and totals for one query.

use crate::{browser::IN_BROWSER, context::Lock, state::track_quietly};
use formwork_core::{
    list::Lookup,
    query::{Group, Query},
};
use futures::future::{AbortHandle, LocalBoxFuture, abortable};
use leptos::prelude::*;
use std::sync::Arc;

pub(super) type AskGroups =
    Arc<dyn Fn(Query) -> LocalBoxFuture<'static, Result<Vec<Group>, Error>> + Send + Sync>;

/// What a server has answered.
pub(crate) struct Counted {
    pub query: Query,
    pub groups: Vec<Group>,
    /// In all groups.
    pub rows: usize,
}

impl Counted {
    fn new(query: Query, groups: Vec<Group>) -> Self {
        let rows = groups.iter().map(|group| group.count).fold(0, usize::saturating_add);
        Self { query, groups, rows }
    }
}

/// Dropping it cancels its request.
pub(super) struct Counting {
    query: Query,
    ask: AskGroups,
    state: ArcRwSignal<Lookup<Arc<Counted>>>,
    running: Lock<Option<AbortHandle>>,
}

impl Drop for Counting {
    fn drop(&mut self) {
        if let Some(running) = self.running.get().take() {
            running.abort();
        }
    }
}

impl Counting {
    pub fn start(query: Query, ask: AskGroups) -> Self {
        let counting =
            Self { query, ask, state: ArcRwSignal::new(Lookup::Loading), running: Lock::default() };
        counting.request();
        counting
    }

    /// Tracked.
    pub fn state(&self) -> Lookup<Arc<Counted>> {
        track_quietly(&self.state);
        self.state.get_untracked()
    }

    pub fn retry(&self) {
        if matches!(*self.state.read_untracked(), Lookup::Failed(_)) {
            self.state.set(Lookup::Loading);
            self.request();
        }
    }

    fn request(&self) {
        if !IN_BROWSER {
            return;
        }
        let (coming, running) = abortable((self.ask)(self.query.clone()));
        *self.running.get() = Some(running);
        let query = self.query.clone();
        let state = self.state.clone();
        wasm_bindgen_futures::spawn_local(async move {
            match coming.await {
                Ok(Ok(groups)) => state.set(Lookup::Ready(Arc::new(Counted::new(query, groups)))),
                Ok(Err(error)) => state.set(Lookup::Failed(error.to_string())),
                Err(_cancelled) => {}
            }
        });
    }
}
