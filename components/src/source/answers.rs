//! The answer that shows, and the one that is on its way to replace it.
//!
//! Each answer has pages of its own. Dropping one cancels its requests, so a late page has nowhere to land.

use super::{
    Items, PageOf, Viewer,
    groups::{AskGroups, Counted, Counting},
    paged::{PageRequest, Paged},
};
use crate::{context::Lock, markup::live, state::track_quietly};
use formwork_core::{
    list::{Lookup, PageCache},
    query::Query,
};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use std::{collections::BTreeMap, ops::Range, sync::Arc};

pub(super) type Ask<T> =
    Arc<dyn Fn(Query, PageRequest) -> LocalBoxFuture<'static, Result<PageOf<T>, Error>> + Send + Sync>;

/// The ways to a server.
pub(super) struct Asking<T> {
    pub page_size: usize,
    pub rows: Ask<T>,
    pub groups: Option<AskGroups>,
}

#[derive(Clone)]
pub(super) struct Answer<T> {
    query: Query,
    pub pages: Arc<Paged<T>>,
    counting: Option<Arc<Counting>>,
    /// How often an answer to another query has come before it, or with it.
    restarts: u32,
}

impl<T: Clone + Send + Sync + 'static> Answer<T> {
    fn new(query: Query, cache: PageCache<T>, restarts: u32, asking: &Asking<T>) -> Self {
        let ask = asking.rows.clone();
        let asked = query.for_rows();
        let pages = Paged::new(cache, Box::new(move |request| ask(asked.clone(), request)));
        let ask_groups = asking.groups.clone().filter(|_| query.is_summarized());
        let counting = ask_groups.map(|ask| Arc::new(Counting::start(query.clone(), ask)));
        Self { query, pages, counting, restarts }
    }

    /// Tracked.
    pub fn groups(&self) -> Option<Lookup<Arc<Counted>>> {
        Some(self.counting.as_ref()?.state())
    }

    /// Grouped rows cannot show without their groups, and until then this stands for all of them. Tracked.
    pub fn stand_in(&self) -> Option<Lookup<T>> {
        match self.groups().filter(|_| !self.query.group.is_empty())? {
            Lookup::Ready(_) => None,
            Lookup::Loading => Some(Lookup::Loading),
            Lookup::Failed(why) => Some(Lookup::Failed(why)),
        }
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        // A group that is far down can be opened before any page has told the total.
        if let Some(Lookup::Ready(counted)) =
            untrack(|| self.groups()).filter(|_| !self.query.group.is_empty())
        {
            self.pages.expect(counted.rows);
        }
        self.pages.show(viewer, range);
    }

    fn is_counting(&self) -> bool {
        matches!(self.groups(), Some(Lookup::Loading))
    }

    pub fn retry(&self) {
        self.pages.retry();
        if let Some(counting) = &self.counting {
            counting.retry();
        }
    }
}

pub(super) struct Answers<T: Send + Sync + 'static> {
    asking: Asking<T>,
    shown: ArcRwSignal<Answer<T>>,
    coming: ArcRwSignal<Option<Answer<T>>>,
    viewers: Lock<BTreeMap<Viewer, Range<usize>>>,
    /// Asks for the first page, where no other is wanted of an answer, as for a new query.
    top: Viewer,
}

impl<T: Clone + Send + Sync + 'static> Answers<T> {
    /// Asks again for each new query, and when `refreshed` fires, until the current owner is cleaned up.
    pub fn follow(
        query: Memo<Query>,
        asking: Asking<T>,
        refreshed: ArcTrigger,
        is_held: Signal<bool>,
    ) -> Arc<Self> {
        let first = Answer::new(query.get_untracked(), PageCache::new(asking.page_size), 0, &asking);
        let answers = Arc::new(Self {
            asking,
            shown: ArcRwSignal::new(first),
            coming: ArcRwSignal::new(None),
            viewers: Lock::default(),
            top: Viewer::new(),
        });
        let own = answers.clone();
        let mut is_first_run = true;
        live::effect(move || {
            refreshed.track();
            let Some(query) = query.try_get() else { return };
            // The first answer is there, and its groups have been asked for.
            if !std::mem::take(&mut is_first_run) {
                untrack(|| own.ask_for(query));
            }
        });
        let own = answers.clone();
        live::effect(move || {
            let Some(coming) = own.coming.get() else { return };
            if coming.pages.with_cache(PageCache::is_loading) {
                return;
            }
            if !coming.pages.with_cache(PageCache::has_answer) {
                coming.pages.show(own.top, 0..1);
            } else if !coming.is_counting() && is_held.try_get() != Some(true) {
                untrack(|| own.take_up(coming));
            }
        });
        answers
    }

    fn ask_for(&self, query: Query) {
        self.coming.set(None);
        let shown = self.shown.get();
        shown.pages.stop();
        let has_answer = shown.pages.with_cache(PageCache::has_answer);
        let is_refresh = query.for_rows() == shown.query.for_rows();
        let cache = if is_refresh {
            shown.pages.with_cache(PageCache::emptied)
        } else {
            PageCache::new(self.asking.page_size)
        };
        let restarts = shown.restarts + u32::from(has_answer && !is_refresh);
        let next = Answer::new(query, cache, restarts, &self.asking);
        if !has_answer || self.viewers.get().is_empty() {
            return self.take_up(next);
        }
        if is_refresh {
            self.show_viewers(&next);
        }
        self.coming.set(Some(next));
    }

    fn take_up(&self, answer: Answer<T>) {
        // Another query's rows show from the top, and each viewer will say so.
        if answer.restarts != self.restarts() {
            self.viewers.get().clear();
        }
        self.show_viewers(&answer);
        answer.pages.show(self.top, 0..0);
        self.coming.set(None);
        self.shown.set(answer);
    }

    fn show_viewers(&self, answer: &Answer<T>) {
        let viewers = self.viewers.get().clone();
        for (viewer, range) in viewers {
            answer.show(viewer, range);
        }
    }

    pub fn show(&self, viewer: Viewer, range: Range<usize>) {
        if range.is_empty() {
            self.viewers.get().remove(&viewer);
        } else {
            self.viewers.get().insert(viewer, range.clone());
        }
        match self.coming.get_untracked() {
            None => self.shown.get_untracked().show(viewer, range),
            Some(coming) if coming.restarts == self.restarts() => {
                coming.show(viewer, range);
                // That may have cancelled the last page that it waited for.
                self.coming.notify();
            }
            Some(_) => {}
        }
    }

    /// Tracked. `read` must not call the app's code.
    pub fn with_shown<R>(&self, read: impl FnOnce(&Answer<T>) -> R) -> R {
        track_quietly(&self.shown);
        read(&self.shown.read_untracked())
    }

    pub fn retry(&self) {
        self.shown.get_untracked().retry();
    }

    pub fn restarts(&self) -> u32 {
        self.shown.read_untracked().restarts
    }

    /// Tracked.
    pub fn is_busy(&self) -> bool {
        track_quietly(&self.coming);
        let has_answer =
            self.with_shown(|shown| shown.pages.with_cache(PageCache::has_answer) && !shown.is_counting());
        !has_answer || self.coming.read_untracked().is_some()
    }
}
