//! Finds the items for what is typed, here or by asking a server.

use crate::{list::ItemFn, source::Source};
use formwork_core::query::Query;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::time::Duration;

/// How long typing must pause before a server is asked.
const REMOTE_DEBOUNCE: Duration = Duration::from_millis(200);

pub struct Search<T: 'static> {
    pub matches: Source<T>,
    /// `None` while there is none, or it is still being typed.
    pub query: RwSignal<Option<String>>,
    debounce: Option<Duration>,
    timer: StoredValue<Option<SendWrapper<Timeout>>>,
}

impl<T> Clone for Search<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Search<T> {}

impl<T: Clone + Send + Sync> Search<T> {
    /// `own_search` takes the place of the source's.
    pub fn new(
        source: Source<T>,
        own_search: Option<Callback<String, Source<T>>>,
        text: ItemFn<T, String>,
        debounce: Option<Duration>,
    ) -> Self {
        let remote = own_search.or_else(|| search_by_query(source));
        let query = RwSignal::new(None::<String>);
        let settled =
            Memo::new(move |last: Option<&String>| query.get().or(last.cloned()).unwrap_or_default());
        let local = source.search(settled, move |item| text.of(item));
        let matches = Source::switch(move || match (query.get(), remote) {
            (None, _) => Source::loading(),
            (Some(query), Some(remote)) => remote.run(query),
            (Some(_), None) => local,
        });
        let debounce = debounce.or(remote.map(|_| REMOTE_DEBOUNCE));
        Self { matches, query, debounce, timer: StoredValue::new(None) }
    }

    /// Starts a search, at once or after the debounce, or with `None` ends it.
    pub fn ask(self, text: Option<String>, at_once: bool) {
        if text.is_some() && text == self.query.get_untracked() {
            return;
        }
        match self.debounce.filter(|_| !at_once && text.is_some()) {
            Some(pause) => {
                self.query.set(None);
                let timer = Timeout::new(pause.as_millis() as u32, move || _ = self.query.try_set(text));
                self.timer.set_value(Some(SendWrapper::new(timer)));
            }
            None => {
                self.query.set(text);
                self.timer.set_value(None);
            }
        }
    }
}

/// Each text gets a view of its own, so that Enter never takes a match for an earlier one.
fn search_by_query<T: Clone + Send + Sync>(source: Source<T>) -> Option<Callback<String, Source<T>>> {
    untrack(|| source.items().remote())?;
    Some(Callback::new(move |words: String| match source.items().remote() {
        Some(remote) => remote.view(Query::new().search(words.trim()).into(), false.into()),
        None => source,
    }))
}
