//! A grid's source and columns, without their type.

use super::signals::Shared;
use crate::{
    grid::{cell::GridCell, column::Column},
    source::{Coming, Counted, Items, Source, Stored, Viewer, items_of},
    state::use_scope,
};
use formwork_core::{
    list::Lookup,
    path::Id,
    query::{Query, ValueCount},
    text::Texts,
};
use leptos::prelude::*;
use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

/// Lends the text of a row's cell in a column.
pub type RowTexts<'a> = &'a dyn Fn(usize, &mut dyn FnMut(&str));
type VisitCell = Box<dyn Fn(u32, &mut dyn FnMut(&str))>;
type LendCells = Box<dyn Fn(Range<usize>, &mut dyn FnMut(Texts))>;

/// The ways to a column's saved texts, as the local engine takes them.
pub struct ColumnTexts {
    pub visit: VisitCell,
    pub lend: Option<LendCells>,
}

pub type Build = Box<dyn FnOnce() -> AnyView>;

/// Which of a column's views.
#[derive(Clone, Copy, PartialEq)]
pub enum Inlaid {
    Template,
    Editor,
}

/// Some rows of a remote source, outside its cache.
pub struct Batch {
    pub rows: Arc<dyn Data>,
    pub total: Option<usize>,
}

/// Rows are known by their index in the source, and columns by their place among the declared ones.
pub trait Data: Send + Sync {
    /// It is another for each source and each set of columns.
    fn number(&self) -> usize;
    /// Tracks every change to the source.
    fn len(&self) -> usize;
    fn is_complete(&self) -> bool;
    /// Tracked.
    fn is_busy(&self) -> bool;
    fn restarts(&self) -> u32;
    fn stored(&self) -> Option<&dyn Stored>;
    /// Tracked.
    fn groups(&self) -> Option<Lookup<Arc<Counted>>>;
    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>>;
    fn show(&self, viewer: Viewer, range: Range<usize>);
    fn retry(&self);

    fn key(&self, index: usize) -> Lookup<Id>;
    fn is_loaded(&self, index: usize) -> bool;
    /// Calls `read` if the row is loaded.
    fn with_row(&self, index: usize, read: &mut dyn FnMut(RowTexts));
    fn column(&self, column: usize) -> ColumnTexts;

    /// What builds the app's own view for a cell, if it has one and the row is loaded.
    fn view(
        &self,
        column: usize,
        inlaid: Inlaid,
        index: Signal<Option<usize>>,
        cell: GridCell,
    ) -> Option<Build>;
    /// Tells the app that the user has opened a row.
    fn open(&self, index: usize);

    /// The grid's query, with that of the view which the app gave it. Tracked.
    fn whole(&self, query: Query) -> Query;
    /// Whether the source answers queries itself. Only then do the next two give anything.
    fn is_remote(&self) -> bool;
    fn read(&self, query: Query, range: Range<usize>) -> Option<Coming<Batch>>;
    fn values(&self, field: Id, query: Query) -> Option<Coming<Vec<ValueCount>>>;
}

impl dyn Data {
    /// See [`Stored::edits`]. Any other source counts as changed when one of its cells has. Tracked.
    pub fn edits(&self) -> usize {
        self.stored().map_or(0, Stored::edits)
    }
}

/// What the app has given the grid.
pub struct Given<T: Send + Sync + 'static> {
    pub source: Source<T>,
    pub key: Arc<dyn Fn(&T) -> Id + Send + Sync>,
    pub columns: Shared<Arc<[Column<T>]>>,
    pub on_open: Option<Callback<T>>,
}

impl<T: Clone + Send + Sync> Given<T> {
    /// A remote source is asked `query`, and keeps its rows while `is_held`.
    pub fn erased(self, query: Signal<Query>, is_held: Signal<bool>) -> Shared<Arc<dyn Data>> {
        let Self { source, key, columns, on_open } = self;
        let scope = use_scope();
        let asked = Shared::uncompared(move || match source.items().remote() {
            // The kept layout may hold another query.
            Some(_) if !scope.is_restored() => None,
            Some(remote) => Some(remote.view(query, is_held)),
            None => Some(source),
        });
        let loading = Source::loading();
        let made = AtomicUsize::new(0);
        Shared::uncompared(move || {
            let asked = asked.get();
            let is_remote = asked.is_none() || untrack(|| source.items().remote()).is_some();
            let shown = asked.unwrap_or(loading);
            let typed = Typed {
                number: made.fetch_add(1, Ordering::Relaxed),
                source,
                items: shown.items(),
                key: key.clone(),
                columns: columns.get(),
                on_open,
                is_remote,
            };
            Arc::new(typed) as Arc<dyn Data>
        })
    }
}

#[derive(Clone)]
struct Typed<T: Send + Sync + 'static> {
    number: usize,
    /// As the app gave it.
    source: Source<T>,
    /// What shows of it.
    items: Arc<dyn Items<T>>,
    key: Arc<dyn Fn(&T) -> Id + Send + Sync>,
    columns: Arc<[Column<T>]>,
    on_open: Option<Callback<T>>,
    is_remote: bool,
}

impl<T: Clone + Send + Sync> Data for Typed<T> {
    fn number(&self) -> usize {
        self.number
    }

    fn len(&self) -> usize {
        self.items.rows()
    }

    fn is_complete(&self) -> bool {
        self.items.is_complete()
    }

    fn is_busy(&self) -> bool {
        self.items.is_busy()
    }

    fn restarts(&self) -> u32 {
        self.items.restarts()
    }

    fn stored(&self) -> Option<&dyn Stored> {
        self.items.stored()
    }

    fn groups(&self) -> Option<Lookup<Arc<Counted>>> {
        self.items.groups()
    }

    fn loaded_ranges(&self) -> Option<Vec<Range<usize>>> {
        self.items.loaded_ranges()
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        self.items.show(viewer, range);
    }

    fn retry(&self) {
        self.items.retry();
    }

    fn key(&self, index: usize) -> Lookup<Id> {
        match self.items.get(index) {
            Lookup::Ready(item) => Lookup::Ready((self.key)(&item)),
            Lookup::Loading => Lookup::Loading,
            Lookup::Failed(why) => Lookup::Failed(why),
        }
    }

    fn is_loaded(&self, index: usize) -> bool {
        self.items.get(index).ready().is_some()
    }

    fn with_row(&self, index: usize, read: &mut dyn FnMut(RowTexts)) {
        if let Some(item) = self.items.get(index).ready() {
            read(&|column, take| (self.columns[column].visit)(&item, take));
        }
    }

    fn column(&self, column: usize) -> ColumnTexts {
        let items = self.items.clone();
        let Column { visit, lend, .. } = self.columns[column].clone();
        let visit: VisitCell = Box::new(move |index, take| {
            if let Some(item) = items.get(index as usize).ready() {
                visit(&item, take);
            }
        });
        let lend = lend.zip(self.stored().map(Stored::handles));
        let lend = lend
            .map(|(lend, handles)| -> LendCells { Box::new(move |rows, take| lend(&handles, rows, take)) });
        ColumnTexts { visit, lend }
    }

    fn view(
        &self,
        column: usize,
        inlaid: Inlaid,
        index: Signal<Option<usize>>,
        cell: GridCell,
    ) -> Option<Build> {
        let view = match inlaid {
            Inlaid::Template => self.columns[column].template.clone()?,
            Inlaid::Editor => self.columns[column].editor.clone()?,
        };
        let items = self.items.clone();
        let item = move || {
            let index = index.try_get().flatten().filter(|index| *index < items.rows())?;
            items.get(index).ready()
        };
        let first = untrack(&item)?;
        Some(Box::new(move || view(Signal::derive(move || item().unwrap_or_else(|| first.clone())), cell)))
    }

    fn open(&self, index: usize) {
        if let Some(on_open) = self.on_open
            && let Some(item) = self.items.get(index).ready()
        {
            on_open.try_run(item);
        }
    }

    fn whole(&self, query: Query) -> Query {
        match self.source.items().remote() {
            Some(remote) => remote.whole(query),
            None => query,
        }
    }

    fn is_remote(&self) -> bool {
        self.is_remote
    }

    fn read(&self, query: Query, range: Range<usize>) -> Option<Coming<Batch>> {
        let page = untrack(|| self.source.items().remote())?.read(query, range);
        let typed = self.clone();
        Some(Box::pin(async move {
            let page = page.await?;
            let rows = Arc::new(Self { items: items_of(page.items), is_remote: false, ..typed });
            Ok(Batch { rows, total: page.total })
        }))
    }

    fn values(&self, field: Id, query: Query) -> Option<Coming<Vec<ValueCount>>> {
        untrack(|| self.source.items().remote())?.values(field, query)
    }
}
