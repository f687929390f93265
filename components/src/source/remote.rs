//! Rows that a server sorts, filters and groups.

use super::{
    Coming, Items, PageOf, Remote, Source, Viewer,
    answers::{Answers, Ask, Asking},
    groups::{AskGroups, Counted},
    paged::PageRequest,
};
use crate::{browser::now, context::Lock};
use formwork_core::{
    list::Lookup,
    path::Id,
    query::{Group, MAX_GROUPS, Query, ValueCount, local::MOST_VALUES},
};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{ops::Range, sync::Arc};
use web_sys::{AbortController, AbortSignal};

/// After a request was cancelled, the next waits this long. So a drag of the scrollbar asks only where it ends.
const PAUSE_MS: u64 = 120;

/// The rows that a grid or a list needs next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QueryRequest {
    /// Which rows match, and their order. If it groups, its sort begins with the fields that it groups by.
    pub query: Query,
    /// The indexes among those. Fewer may be given, and the rest is then asked for.
    pub range: Range<usize>,
    /// Fires when they are no longer needed. Pass it to `fetch`.
    pub abort: AbortSignal,
}

/// Asks for a field's values, for its filter's list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValuesRequest {
    /// The field's id.
    pub field: Id,
    /// The rows to count. It has no filter for this field, and no sort.
    pub query: Query,
    /// Give no more values than this. If so many come, the filter says that there are too many to list.
    pub limit: usize,
    /// Fires when they are no longer needed. Pass it to `fetch`.
    pub abort: AbortSignal,
}

/// Asks for a query's groups and totals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroupsRequest {
    /// The rows to count, the fields to group them by, and the totals.
    pub query: Query,
    /// Give no more groups than this. If so many come, a grid says that there are too many.
    pub limit: usize,
    /// Fires when they are no longer needed. Pass it to `fetch`.
    pub abort: AbortSignal,
}

type Load<Request, T> = Arc<dyn Fn(Request) -> Coming<T> + Send + Sync>;

#[derive(Default)]
struct Pause {
    last_request: Option<SendWrapper<AbortSignal>>,
    until: u64,
}

impl Pause {
    /// How many ms a new request must wait.
    fn before(&mut self, request: &AbortSignal) -> u64 {
        let last = self.last_request.replace(SendWrapper::new(request.clone()));
        if last.is_some_and(|last| last.aborted()) {
            self.until = now() + PAUSE_MS;
        }
        self.until.saturating_sub(now())
    }
}

#[derive(Clone)]
struct Server<T> {
    page_size: usize,
    load: Load<QueryRequest, PageOf<T>>,
    count_values: Option<Load<ValuesRequest, Vec<ValueCount>>>,
    ask_groups: Option<AskGroups>,
    refreshed: ArcTrigger,
    /// The queries of the views that this is reached through. They hold beside any other.
    outer: Vec<Signal<Query>>,
}

impl<T: Clone + Send + Sync + 'static> Server<T> {
    fn ask(&self) -> Ask<T> {
        let load = self.load.clone();
        let pause = Lock::new(Pause::default());
        Arc::new(move |query, PageRequest { range, abort }| {
            let wait = pause.get().before(&abort);
            let request = QueryRequest { query, range, abort };
            if wait == 0 {
                return load(request);
            }
            let load = load.clone();
            Box::pin(async move {
                TimeoutFuture::new(wait as u32).await;
                load(request).await
            })
        })
    }
}

/// Aborts its request if it is dropped before the answer.
struct Unanswered(Option<AbortController>);

impl Drop for Unanswered {
    fn drop(&mut self) {
        if let Some(controller) = &self.0 {
            controller.abort();
        }
    }
}

fn cancellable<T: 'static>(start: impl FnOnce(AbortSignal) -> Coming<T> + 'static) -> Coming<T> {
    Box::pin(async move {
        let controller = AbortController::new().map_err(|_| std::io::Error::other("no AbortController"))?;
        let coming = untrack(|| start(controller.signal()));
        let mut unanswered = Unanswered(Some(controller));
        let answer = coming.await;
        unanswered.0.take();
        answer
    })
}

impl<T: Clone + Send + Sync + 'static> Remote<T> for Server<T> {
    fn view(&self, query: Signal<Query>, is_held: Signal<bool>) -> Source<T> {
        let mut inner = self.clone();
        inner.outer.push(query);
        let server = inner.clone();
        let whole = Memo::new(move |_| server.whole(Query::new()));
        let asking = Asking { page_size: self.page_size, rows: self.ask(), groups: self.ask_groups.clone() };
        let answers = Answers::follow(whole, asking, self.refreshed.clone(), is_held);
        Source::new(View { answers, server: Arc::new(inner) })
    }

    fn whole(&self, mut query: Query) -> Query {
        for outer in self.outer.iter().rev().filter_map(Signal::try_get) {
            query.narrow_to(outer);
        }
        query
    }

    fn read(&self, query: Query, range: Range<usize>) -> Coming<PageOf<T>> {
        let query = untrack(|| self.whole(query)).for_rows();
        let load = self.load.clone();
        cancellable(move |abort| load(QueryRequest { query, range, abort }))
    }

    fn values(&self, field: Id, query: Query) -> Option<Coming<Vec<ValueCount>>> {
        let query = untrack(|| self.whole(query)).matching();
        let count = self.count_values.clone()?;
        Some(cancellable(move |abort| count(ValuesRequest { field, query, limit: MOST_VALUES + 1, abort })))
    }

    fn has_groups(&self) -> bool {
        self.ask_groups.is_some()
    }
}

struct View<T: Send + Sync + 'static> {
    answers: Arc<Answers<T>>,
    server: Arc<Server<T>>,
}

impl<T: Clone + Send + Sync + 'static> Items<T> for View<T> {
    fn rows(&self) -> usize {
        self.answers.with_shown(|shown| if shown.stand_in().is_some() { 1 } else { shown.pages.rows() })
    }

    fn get(&self, index: usize) -> Lookup<T> {
        untrack(|| {
            self.answers.with_shown(|shown| shown.stand_in().unwrap_or_else(|| shown.pages.get(index)))
        })
    }

    fn is_complete(&self) -> bool {
        untrack(|| self.answers.with_shown(|shown| shown.stand_in().is_none() && shown.pages.is_complete()))
    }

    fn groups(&self) -> Option<Lookup<Arc<Counted>>> {
        self.answers.with_shown(|shown| shown.groups())
    }

    fn is_busy(&self) -> bool {
        self.answers.is_busy()
    }

    fn restarts(&self) -> u32 {
        self.answers.restarts()
    }

    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>> {
        untrack(|| self.answers.with_shown(|shown| shown.pages.loaded_ranges()))
    }

    fn remote(&self) -> Option<Arc<dyn Remote<T>>> {
        Some(self.server.clone())
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        self.answers.show(viewer, range);
    }

    fn retry(&self) {
        self.answers.retry();
    }

    fn refresh(&self) {
        self.server.refreshed.notify();
    }
}

/// Rows that a server sorts, filters and searches, and gives a page at a time.
///
/// It is the `source` of a [`DataGrid`](fn@crate::DataGrid) or an [`AutoComplete`](fn@crate::AutoComplete),
/// which hand it their queries. For a list, see [`view`](Self::view).
///
/// ```
/// # use {formwork::{prelude::*, PageOf, QuerySource, query::Query}, leptos::prelude::*, std::ops::Range};
/// # async fn fetch_names(_: Query, _: Range<usize>) -> Result<(Vec<String>, usize), Error> { Ok((vec![], 0)) }
/// # fn names() -> QuerySource<String> {
/// QuerySource::new(100, |request| async move {
///     let (names, total) = fetch_names(request.query, request.range).await?;
///     Ok(PageOf::new(names).of_total(total))
/// })
/// # }
/// ```
pub struct QuerySource<T: 'static> {
    server: StoredValue<Server<T>>,
}

impl<T> Clone for QuerySource<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for QuerySource<T> {}

impl<T: Clone + Send + Sync + 'static> QuerySource<T> {
    /// `load` is asked only for the pages in view, so let a page hold two screens of rows or more.
    ///
    /// It must order equal rows alike each time, such as by their key.
    pub fn new<Loading>(
        page_size: usize,
        load: impl Fn(QueryRequest) -> Loading + Send + Sync + 'static,
    ) -> Self
    where
        Loading: Future<Output = Result<PageOf<T>, Error>> + 'static,
    {
        let server = Server {
            page_size,
            load: Arc::new(move |request| Box::pin(load(request))),
            count_values: None,
            ask_groups: None,
            refreshed: ArcTrigger::new(),
            outer: Vec::new(),
        };
        Self { server: StoredValue::new(server) }
    }

    /// Lets a grid's filters list a field's values, with their counts.
    #[must_use]
    pub fn with_values<Counting>(
        self,
        count: impl Fn(ValuesRequest) -> Counting + Send + Sync + 'static,
    ) -> Self
    where
        Counting: Future<Output = Result<Vec<ValueCount>, Error>> + 'static,
    {
        let count: Load<_, _> = Arc::new(move |request| Box::pin(count(request)));
        self.server.try_update_value(|server| server.count_values = Some(count));
        self
    }

    /// Lets a grid group the rows and show totals. `count` gives the innermost groups, in the order of their rows.
    ///
    /// [`GroupsSql`](crate::model::GroupsSql) writes that as one statement.
    #[must_use]
    pub fn with_groups<Counting>(
        self,
        count: impl Fn(GroupsRequest) -> Counting + Send + Sync + 'static,
    ) -> Self
    where
        Counting: Future<Output = Result<Vec<Group>, Error>> + 'static,
    {
        let count: Load<_, _> = Arc::new(move |request| Box::pin(count(request)));
        let ask: AskGroups = Arc::new(move |query| {
            let count = count.clone();
            cancellable(move |abort| count(GroupsRequest { query, limit: MAX_GROUPS + 1, abort }))
        });
        self.server.try_update_value(|server| server.ask_groups = Some(ask));
        self
    }

    /// The rows for a reactive query. A grid that is given this adds its own query to it.
    ///
    /// When the query changes, the old rows stay, [busy](Source::is_busy), until the first new ones have come.
    pub fn view(self, query: impl Into<Signal<Query>>) -> Source<T> {
        match self.server.try_get_value() {
            Some(server) => server.view(query.into(), false.into()),
            None => Vec::new().into(),
        }
    }

    /// Loads the rows in view again, as after a save. They stay until the new ones have come.
    pub fn refresh(self) {
        self.server.try_with_value(|server| server.refreshed.notify());
    }
}

impl<T: Clone + Send + Sync + 'static> From<QuerySource<T>> for Source<T> {
    fn from(source: QuerySource<T>) -> Self {
        source.view(Query::new())
    }
}
