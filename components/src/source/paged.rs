//! Items that arrive a page at a time.

use super::{Items, PageOf, Source, Viewer};
use crate::{browser::IN_BROWSER, context::Lock, state::track_quietly};
use formwork_core::list::{Fetch, Lookup, PageCache};
use futures::future::{AbortHandle, Abortable, LocalBoxFuture};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{collections::BTreeMap, ops::Range, sync::Arc};
use web_sys::{AbortController, AbortSignal};

/// The items that a list needs next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PageRequest {
    /// Their indexes. Fewer may be given, and the rest is then asked for.
    pub range: Range<usize>,
    /// Fires when they are no longer needed. Pass it to `fetch`.
    pub abort: AbortSignal,
}

type Load<T> = dyn Fn(PageRequest) -> LocalBoxFuture<'static, Result<PageOf<T>, Error>> + Send + Sync;

/// Cancels its load when dropped.
struct Running {
    task: AbortHandle,
    request: Option<SendWrapper<AbortController>>,
}

impl Running {
    /// The request has been answered, so the app must not see it aborted.
    fn finish(mut self) {
        self.request = None;
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.task.abort();
        if let Some(request) = &self.request {
            request.abort();
        }
    }
}

pub(super) struct Paged<T> {
    load: Box<Load<T>>,
    cache: Lock<PageCache<T>>,
    shown: Lock<BTreeMap<Viewer, Range<usize>>>,
    running: Lock<BTreeMap<usize, Running>>,
    changed: ArcTrigger,
}

impl<T: Send + Sync + 'static> Paged<T> {
    pub fn new(cache: PageCache<T>, load: Box<Load<T>>) -> Arc<Self> {
        Arc::new(Self {
            load,
            cache: Lock::new(cache),
            shown: Lock::default(),
            running: Lock::default(),
            changed: ArcTrigger::new(),
        })
    }

    /// Tracked.
    pub fn with_cache<R>(&self, read: impl FnOnce(&PageCache<T>) -> R) -> R {
        track_quietly(&self.changed);
        read(&self.cache.get())
    }

    /// There are at least so many items.
    pub fn expect(self: &Arc<Self>, count: usize) {
        let is_news = self.cache.get().expect(count);
        if is_news {
            self.fetch();
        }
    }

    /// Cancels all loads, and keeps what has come.
    pub fn stop(self: &Arc<Self>) {
        self.shown.get().clear();
        self.fetch();
    }

    fn fetch(self: &Arc<Self>) {
        let shown: Vec<_> = self.shown.get().values().cloned().collect();
        let fetches = if IN_BROWSER { self.cache.get().plan(&shown) } else { Vec::new() };
        for fetch in fetches {
            match fetch {
                Fetch::Start(page, range) => self.start(page, range),
                Fetch::Cancel(page) => {
                    let cancelled = self.running.get().remove(&page);
                    drop(cancelled);
                }
            }
        }
    }

    fn start(self: &Arc<Self>, page: usize, range: Range<usize>) {
        let Ok(controller) = AbortController::new() else { return };
        let (abort, registration) = AbortHandle::new_pair();
        let loading = Abortable::new(
            untrack(|| (self.load)(PageRequest { range, abort: controller.signal() })),
            registration,
        );
        self.running.get().insert(page, Running { task: abort, request: Some(SendWrapper::new(controller)) });
        let paged = Arc::downgrade(self);
        wasm_bindgen_futures::spawn_local(async move {
            let Ok(answer) = loading.await else { return };
            let Some(paged) = paged.upgrade() else { return };
            if let Some(done) = paged.running.get().remove(&page) {
                done.finish();
            }
            paged
                .cache
                .get()
                .loaded(page, answer.map(|page| (page.items, page.total)).map_err(|error| error.to_string()));
            paged.changed.notify();
            paged.fetch();
        });
    }

    fn restart(self: &Arc<Self>, change: fn(&mut PageCache<T>)) {
        change(&mut self.cache.get());
        self.changed.notify();
        self.fetch();
    }
}

impl<T: Clone + Send + Sync + 'static> Items<T> for Arc<Paged<T>> {
    fn rows(&self) -> usize {
        self.with_cache(PageCache::rows)
    }

    fn get(&self, index: usize) -> Lookup<T> {
        match self.cache.get().get(index) {
            Lookup::Ready(item) => Lookup::Ready(item.clone()),
            Lookup::Loading => Lookup::Loading,
            Lookup::Failed(why) => Lookup::Failed(why),
        }
    }

    fn is_complete(&self) -> bool {
        self.cache.get().total().is_some()
    }

    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>> {
        Some(self.cache.get().loaded_ranges())
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        let before = if range.is_empty() {
            self.shown.get().remove(&viewer)
        } else {
            self.shown.get().insert(viewer, range.clone())
        };
        if before != Some(range) {
            self.fetch();
        }
    }

    fn retry(&self) {
        self.restart(PageCache::retry);
    }

    fn refresh(&self) {
        let cancelled = std::mem::take(&mut *self.running.get());
        drop(cancelled);
        self.restart(PageCache::clear);
    }
}

impl<T: Clone + Send + Sync + 'static> Source<T> {
    /// Items that are loaded `page_size` at a time, as they come into view.
    ///
    /// A page that is scrolled past is cancelled, and a failed one shows a button to try again.
    /// Beside the pages in view, the 50 nearest are kept. For a grid that sorts, take a [`QuerySource`](crate::QuerySource).
    ///
    /// ```
    /// # use {formwork::{prelude::*, PageOf}, leptos::prelude::*, std::ops::Range};
    /// # async fn search(_: &str, _: Range<usize>) -> Result<(Vec<String>, usize), Error> { Ok((vec![], 0)) }
    /// # fn results(query: Signal<String>) -> Source<String> {
    /// Source::switch(move || {
    ///     let query = query.get();
    ///     Source::paged(100, move |request| {
    ///         let query = query.clone();
    ///         async move {
    ///             let (names, total) = search(&query, request.range).await?;
    ///             Ok(PageOf::new(names).of_total(total))
    ///         }
    ///     })
    /// })
    /// # }
    /// ```
    pub fn paged<Loading>(
        page_size: usize,
        load: impl Fn(PageRequest) -> Loading + Send + Sync + 'static,
    ) -> Self
    where
        Loading: Future<Output = Result<PageOf<T>, Error>> + 'static,
    {
        Self::new(Paged::new(PageCache::new(page_size), Box::new(move |request| Box::pin(load(request)))))
    }
}
