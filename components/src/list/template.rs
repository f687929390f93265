//! Joins a typed source and template to the engine, which is compiled once for all types.

use super::{
    Row,
    engine::{Bind, Item, Rows},
};
use crate::{
    culture::Culture,
    source::{Source, Viewer},
};
use formwork_core::{
    list::{Lookup, Wanted},
    path::Id,
};
use leptos::prelude::*;
use std::{ops::Range, sync::Arc};

/// Stand-ins have pools of their own.
const LOADING: u32 = u32::MAX;
const FAILED: u32 = u32::MAX - 1;

/// A function of an item. Any closure that takes `&T` converts to one.
pub struct ItemFn<T, R>(Arc<dyn Fn(&T) -> R + Send + Sync>);

impl<T, R, F: Fn(&T) -> R + Send + Sync + 'static> From<F> for ItemFn<T, R> {
    fn from(function: F) -> Self {
        Self(Arc::new(function))
    }
}

impl<T, R> Clone for ItemFn<T, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, R> ItemFn<T, R> {
    pub(crate) fn of(&self, item: &T) -> R {
        self.0(item)
    }
}

pub(crate) struct Template<T: Send + Sync + 'static> {
    pub source: Source<T>,
    /// Without one, an item is known by its index.
    pub key: Option<ItemFn<T, Id>>,
    pub view: Box<dyn Fn(Row<T>) -> AnyView + Send + Sync>,
    pub kind: Option<ItemFn<T, u8>>,
    pub size: Option<ItemFn<T, f64>>,
    pub loading: Option<ViewFn>,
    /// A grid's row must hold a cell, even while it only stands in.
    pub stand_in_role: Option<&'static str>,
    pub is_recycled: bool,
    viewer: Viewer,
    culture: Culture,
}

impl<T: Clone + Send + Sync> Template<T> {
    pub fn new<K: Into<Id>, V: IntoView + 'static>(
        source: Source<T>,
        key: impl Fn(&T) -> K + Send + Sync + 'static,
        view: impl Fn(Row<T>) -> V + Send + Sync + 'static,
    ) -> Self {
        Self { key: Some((move |item: &T| key(item).into()).into()), ..Self::by_index(source, view) }
    }

    /// For rows that hold no state, and whose items may be alike.
    pub fn by_index<V: IntoView + 'static>(
        source: Source<T>,
        view: impl Fn(Row<T>) -> V + Send + Sync + 'static,
    ) -> Self {
        Self {
            source,
            key: None,
            view: Box::new(move |row| view(row).into_any()),
            kind: None,
            size: None,
            loading: None,
            stand_in_role: None,
            is_recycled: true,
            viewer: Viewer::new(),
            culture: crate::culture::use_culture(),
        }
    }

    fn key_of(&self, item: &T, index: usize) -> Id {
        self.key.as_ref().map_or_else(|| index.into(), |key| key.of(item))
    }

    fn stand_in(&self, failure: Option<&String>) -> AnyView {
        let Self { source, culture, stand_in_role: role, .. } = *self;
        match (failure, &self.loading) {
            (None, Some(loading)) => loading.run(),
            (None, None) => view! { <div class="fw-stand-in" role=role>{culture.text("Loading…")}</div> }.into_any(),
            (Some(why), _) => view! {
                <div class="fw-stand-in" role=role>
                    <span>{culture.text(why)}</span>
                    <button type="button" class="fw-button" on:click=move |_| source.retry()>{culture.text("Try again")}</button>
                </div>
            }
            .into_any(),
        }
    }
}

impl<T: Clone + Send + Sync> Rows for Template<T> {
    fn len(&self) -> usize {
        self.source.items().rows()
    }

    fn is_complete(&self) -> bool {
        self.source.items().is_complete()
    }

    fn is_busy(&self) -> bool {
        self.source.is_busy()
    }

    fn restarts(&self) -> u32 {
        self.source.items().restarts()
    }

    fn show(&self, range: Range<usize>) {
        self.source.items().show(self.viewer, range);
    }

    fn key(&self, index: usize) -> Option<Id> {
        match self.source.items().get(index) {
            Lookup::Ready(item) => Some(self.key_of(&item, index)),
            _ => None,
        }
    }

    fn item(&self, index: usize) -> Item {
        let stand_in = |kind, value| Item { index, wanted: Wanted { key: None, kind }, size: None, value };
        match self.source.items().get(index) {
            Lookup::Loading => stand_in(LOADING, Box::new(())),
            Lookup::Failed(why) => stand_in(FAILED, Box::new(why)),
            Lookup::Ready(item) => Item {
                index,
                wanted: Wanted {
                    key: Some(self.key_of(&item, index)),
                    kind: self.kind.as_ref().map_or(0, |kind| kind.of(&item).into()),
                },
                size: self.size.as_ref().map(|size| size.of(&item)),
                value: Box::new(item),
            },
        }
    }

    fn build(&self, item: Item) -> (Option<Bind>, AnyView) {
        let Some(key) = item.wanted.key else {
            let failure = item.value.downcast_ref();
            // A failure's text is built in, so its element is not reused.
            let bind = if failure.is_none() { Some(Box::new(drop) as Bind) } else { None };
            return (bind, self.stand_in(failure));
        };
        let Ok(value) = item.value.downcast::<T>() else { return (None, ().into_any()) };
        let (row, view) = Row::build(*value, item.index, key, self.is_recycled, &self.view);
        let bind = move |item: Item| {
            if let (Some(key), Ok(value)) = (item.wanted.key, item.value.downcast()) {
                row.bind(*value, item.index, key);
            }
        };
        (Some(Box::new(bind)), view)
    }
}
