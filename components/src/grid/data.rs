//! A grid's source and columns, without their type.

use super::column::{Column, Spec, View, Visit};
use crate::source::{Source, Viewer};
use formwork_core::{list::Lookup, path::Id};
use leptos::prelude::*;
use std::{ops::Range, sync::Arc};

/// Lends the text of a row's cell in a column.
pub(super) type Cells<'a> = &'a dyn Fn(usize, &mut dyn FnMut(&str));
/// Lends the text of a column's cell in a row.
pub(super) type Reader = Box<dyn Fn(u32, &mut dyn FnMut(&str))>;

/// Rows are known by their index in the source.
pub(super) trait Data: Send + Sync {
    /// Tracks every change to the source.
    fn len(&self) -> usize;
    fn is_complete(&self) -> bool;
    fn handles(&self) -> Option<Arc<[u32]>>;
    fn show(&self, viewer: Viewer, range: Range<usize>);
    fn retry(&self);
    fn key(&self, index: usize) -> Lookup<Id>;
    fn is_loaded(&self) -> Box<dyn Fn(u32) -> bool>;
    /// Calls `read` if the row is loaded.
    fn with_row(&self, index: usize, read: &mut dyn FnMut(Cells));
    fn reader(&self, column: usize) -> Reader;
}

struct Typed<T: 'static, Key> {
    source: Source<T>,
    key: Key,
    columns: Vec<Visit<T>>,
}

pub(super) fn erased<T: Clone + Send + Sync>(
    source: Source<T>,
    key: impl Fn(&T) -> Id + Send + Sync + 'static,
    columns: Vec<Column<T>>,
) -> (Arc<dyn Data>, Vec<Spec>) {
    let by_index = move |view: View<Signal<T>>| -> View<Signal<Option<usize>>> {
        Arc::new(move |index, cell| {
            let Some(first) = untrack(|| source.get(index.get()?)) else { return ().into_any() };
            view(
                Signal::derive(move || {
                    index.get().and_then(|index| source.get(index)).unwrap_or_else(|| first.clone())
                }),
                cell,
            )
        })
    };
    let split =
        |Column { spec, visit, views }| (Spec { views: views.map(|view| view.map(by_index)), ..spec }, visit);
    let (specs, columns) = columns.into_iter().map(split).unzip();
    (Arc::new(Typed { source, key, columns }), specs)
}

impl<T: Clone + Send + Sync, Key: Fn(&T) -> Id + Send + Sync> Data for Typed<T, Key> {
    fn len(&self) -> usize {
        self.source.items().rows()
    }

    fn is_complete(&self) -> bool {
        self.source.items().is_complete()
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        self.source.items().show(viewer, range);
    }

    fn handles(&self) -> Option<Arc<[u32]>> {
        self.source.items().handles()
    }

    fn retry(&self) {
        self.source.retry();
    }

    fn key(&self, index: usize) -> Lookup<Id> {
        match self.source.items().get(index) {
            Lookup::Ready(item) => Lookup::Ready((self.key)(&item)),
            Lookup::Loading => Lookup::Loading,
            Lookup::Failed(why) => Lookup::Failed(why),
        }
    }

    fn is_loaded(&self) -> Box<dyn Fn(u32) -> bool> {
        let items = self.source.items();
        Box::new(move |index| matches!(items.get(index as usize), Lookup::Ready(_)))
    }

    fn with_row(&self, index: usize, read: &mut dyn FnMut(Cells)) {
        if let Lookup::Ready(item) = self.source.items().get(index) {
            read(&|column, take| self.columns[column](&item, take));
        }
    }

    fn reader(&self, column: usize) -> Reader {
        let (items, visit) = (self.source.items(), self.columns[column].clone());
        Box::new(move |index, take| match items.get(index as usize) {
            Lookup::Ready(item) => visit(&item, take),
            _ => take(""),
        })
    }
}
