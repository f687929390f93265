//! The adapter between data and any list.

mod answers;
mod groups;
mod page_of;
mod paged;
mod remote;
mod search;
mod view;

pub(crate) use groups::Counted;
pub use page_of::PageOf;
pub use paged::PageRequest;
pub use remote::{GroupsRequest, QueryRequest, QuerySource, ValuesRequest};

use crate::state::track_quietly;
use formwork_core::{
    list::Lookup,
    path::Id,
    query::{Query, ValueCount},
};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

/// What a kind of source must answer.
pub(crate) trait Items<T: 'static>: Send + Sync {
    /// The rows to show, stand-ins included. It tracks every change to the data.
    fn rows(&self) -> usize;

    fn get(&self, index: usize) -> Lookup<T>;

    /// False while more rows may follow the last.
    fn is_complete(&self) -> bool {
        true
    }

    /// Whether items are left out, so that "all" does not mean every key.
    fn is_filtered(&self) -> bool {
        false
    }

    /// It is there if the items are the rows of a table in memory.
    fn stored(&self) -> Option<&dyn Stored> {
        None
    }

    /// A server's groups and totals for these items, if any were asked for. Tracked.
    fn groups(&self) -> Option<Lookup<Arc<Counted>>> {
        None
    }

    /// Whether the rows are about to be replaced. Tracked.
    fn is_busy(&self) -> bool {
        false
    }

    /// Counts the times that the rows became those of another query, which show from the top.
    fn restarts(&self) -> u32 {
        0
    }

    /// The runs of items that are at hand, for a source that only ever holds some.
    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>> {
        None
    }

    /// The way to ask it for other rows, if it answers queries itself. Tracked.
    fn remote(&self) -> Option<Arc<dyn Remote<T>>> {
        None
    }

    /// Tells which items a viewer shows now.
    fn show(&self, _viewer: Viewer, _range: Range<usize>) {}

    fn retry(&self) {}

    fn refresh(&self) {}
}

/// A stored table's rows, in order. A slice would be a copy of the vector, which takes long for a million rows.
pub(crate) type Handles = Arc<Vec<u32>>;

/// What a table in memory can say without being read row by row.
pub(crate) trait Stored {
    /// A small number for each row, which it keeps as others come and go. They are cheaper to hold than keys.
    fn handles(&self) -> Handles;

    fn has_all_loaded(&self) -> bool;

    fn index_of(&self, key: &Id) -> Option<usize>;

    /// How many saved edits it has had. They are no change to its items. Tracked.
    fn edits(&self) -> usize;

    /// The indexes of the rows that have had saved edits since it had so many.
    fn edited_since(&self, edits: usize) -> Vec<usize>;

    /// The key for a new row straight above another. `unsaved` has the keys of the rows that are about to be added.
    fn key_above(&self, below: &Id, unsaved: &[Id]) -> Option<Id>;

    /// Gives these rows their places as empty ones, until it is called with others.
    fn show_unsaved(&self, keys: &[Id]);

    /// Whether the row at an index is one of those.
    fn is_unsaved(&self, index: usize) -> bool;
}

/// One of the lists or views that use a source.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Viewer(usize);

impl Viewer {
    pub fn new() -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        Self(MADE.fetch_add(1, Ordering::Relaxed))
    }
}

/// Items by index, for a list, a wrap panel or a grid. Several can share one.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # Owner::new().with(|| {
/// let names = Source::from(RwSignal::new(vec!["Grace", "Ada", "Alan"]));
/// let starting_with_a = names.filter(|name| name.starts_with('A')).sort_by(|a, b| b.cmp(a));
/// assert_eq!(starting_with_a.get(0), Some("Alan"));
///
/// let squares = Source::from_fn(|| 1_000_000_000, |index| (index as u64).pow(2));
/// assert_eq!(squares.get(999_999_999), Some(999_999_998_000_000_001));
/// # });
/// ```
pub struct Source<T: 'static> {
    items: StoredValue<Arc<dyn Items<T>>>,
}

impl<T> Clone for Source<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Source<T> {}

struct Computed<Len, Get>(Len, Get);

impl<T: 'static, Len: Fn() -> usize + Send + Sync, Get: Fn(usize) -> Option<T> + Send + Sync> Items<T>
    for Computed<Len, Get>
{
    fn rows(&self) -> usize {
        self.0()
    }

    fn get(&self, index: usize) -> Lookup<T> {
        self.1(index).map_or(Lookup::Loading, Lookup::Ready)
    }
}

struct Loading;

impl<T: 'static> Items<T> for Loading {
    fn rows(&self) -> usize {
        1
    }

    fn get(&self, _: usize) -> Lookup<T> {
        Lookup::Loading
    }

    fn is_complete(&self) -> bool {
        false
    }
}

struct Switch<T: 'static>(Memo<Source<T>>, crate::context::Lock<Option<Source<T>>>);

impl<T: Clone + Send + Sync> Switch<T> {
    fn now(&self) -> Arc<dyn Items<T>> {
        self.0.try_get_untracked().map_or_else(nothing, Source::items)
    }
}

impl<T: Clone + Send + Sync> Items<T> for Switch<T> {
    fn rows(&self) -> usize {
        track_quietly(&self.0);
        self.now().rows()
    }

    fn get(&self, index: usize) -> Lookup<T> {
        self.now().get(index)
    }

    fn is_complete(&self) -> bool {
        self.now().is_complete()
    }

    fn is_filtered(&self) -> bool {
        self.now().is_filtered()
    }

    fn is_busy(&self) -> bool {
        track_quietly(&self.0);
        self.now().is_busy()
    }

    fn restarts(&self) -> u32 {
        self.now().restarts()
    }

    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>> {
        self.now().loaded_ranges()
    }

    fn groups(&self) -> Option<Lookup<Arc<Counted>>> {
        track_quietly(&self.0);
        self.now().groups()
    }

    fn remote(&self) -> Option<Arc<dyn Remote<T>>> {
        track_quietly(&self.0);
        self.now().remote()
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        let now = self.0.try_get_untracked();
        let before = std::mem::replace(&mut *self.1.get(), now);
        if let Some(before) = before.filter(|before| now.is_none_or(|now| now.items != before.items)) {
            before.items().show(viewer, 0..0);
        }
        self.now().show(viewer, range);
    }

    fn retry(&self) {
        self.now().retry();
    }

    fn refresh(&self) {
        self.now().refresh();
    }
}

fn nothing<T: 'static>() -> Arc<dyn Items<T>> {
    Arc::new(Computed(|| 0, |_| None))
}

impl<T: Clone + Send + Sync + 'static> Source<T> {
    pub(crate) fn new(items: impl Items<T> + 'static) -> Self {
        Self { items: StoredValue::new(Arc::new(items)) }
    }

    /// A source that has gone is empty.
    pub(crate) fn items(self) -> Arc<dyn Items<T>> {
        self.items.try_get_value().unwrap_or_else(nothing)
    }

    pub(crate) fn of_list(
        list: impl Track + WithUntracked<Value = Vec<T>> + Copy + Send + Sync + 'static,
    ) -> Self {
        let len = move || {
            track_quietly(&list);
            list.try_with_untracked(Vec::len).unwrap_or(0)
        };
        Self::new(Computed(len, move |index| list.try_with_untracked(|list| list.get(index).cloned())?))
    }

    /// One row that is still to come.
    pub(crate) fn loading() -> Self {
        Self::new(Loading)
    }

    /// Items computed from their index, with nothing stored.
    ///
    /// `len` is reactive, and the rows in view are asked for again whenever it runs.
    pub fn from_fn(
        len: impl Fn() -> usize + Send + Sync + 'static,
        item: impl Fn(usize) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::new(Computed(len, move |index| Some(item(index))))
    }

    /// Whichever source a reactive function gives. The list's header and footer stay.
    ///
    /// A source that is made inside the function is dropped, and its loads are cancelled, when
    /// the function runs again. This is how a search restarts for a new query.
    pub fn switch(choose: impl Fn() -> Self + Send + Sync + 'static) -> Self {
        Self::new(Switch(Memo::new_with_compare(move |_| choose(), |_, _| true), Default::default()))
    }

    /// The number of items, once it is known. Reactive.
    pub fn total(self) -> Option<usize> {
        let items = self.items();
        Some(items.rows()).filter(|_| items.is_complete())
    }

    /// The item at an index, if it is there and loaded. Reactive.
    pub fn get(self, index: usize) -> Option<T> {
        let items = self.items();
        if index >= items.rows() {
            return None;
        }
        match items.get(index) {
            Lookup::Ready(item) => Some(item),
            _ => None,
        }
    }

    /// Whether a [`QuerySource`] waits for an answer, while any rows that it has are the old ones. Reactive.
    pub fn is_busy(self) -> bool {
        self.items().is_busy()
    }

    /// Loads the pages that failed again.
    pub fn retry(self) {
        self.items().retry();
    }

    /// Drops the loaded pages, and loads those in view again.
    pub fn refresh(self) {
        self.items().refresh();
    }
}

macro_rules! from_signal {
    ($($signal:ident),*) => {$(
        impl<T: Clone + Send + Sync + 'static> From<$signal<Vec<T>>> for Source<T> {
            fn from(list: $signal<Vec<T>>) -> Self {
                Self::of_list(list)
            }
        }
    )*};
}
from_signal!(Signal, RwSignal, ReadSignal, Memo);

impl<T: Clone + Send + Sync + 'static> From<Vec<T>> for Source<T> {
    fn from(list: Vec<T>) -> Self {
        Self { items: StoredValue::new(items_of(list)) }
    }
}

pub(crate) fn items_of<T: Clone + Send + Sync + 'static>(list: Vec<T>) -> Arc<dyn Items<T>> {
    let len = list.len();
    Arc::new(Computed(move || len, move |index| list.get(index).cloned()))
}

impl<T: crate::Storable> From<crate::State<Vec<T>>> for Source<T> {
    fn from(list: crate::State<Vec<T>>) -> Self {
        Signal::<Vec<T>>::from(list).into()
    }
}

pub(crate) type Coming<T> = LocalBoxFuture<'static, Result<T, Error>>;

/// A source that answers queries itself. An app that has none carries none of the code behind this.
pub(crate) trait Remote<T: 'static>: Send + Sync {
    /// The rows for a reactive query. While `is_held`, a new answer waits.
    fn view(&self, query: Signal<Query>, is_held: Signal<bool>) -> Source<T>;

    /// A query together with those of the views that this is reached through. Tracked.
    fn whole(&self, query: Query) -> Query;

    /// Rows that are not to be kept. Dropping the future cancels the request.
    fn read(&self, query: Query, range: Range<usize>) -> Coming<PageOf<T>>;

    /// A field's values, if the source counts them.
    fn values(&self, field: Id, query: Query) -> Option<Coming<Vec<ValueCount>>>;

    /// Whether it gives groups and totals.
    fn has_groups(&self) -> bool;
}
