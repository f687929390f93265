//! The rows in view: the source's, sorted and filtered, and then the added ones.

use super::{
    CellEdit, DataGrid,
    data::Data,
    handle::read,
    sorting::{Sorted, Wanted, arrange},
};
use crate::{
    browser::IN_BROWSER,
    source::{Items, Source, Viewer},
};
use formwork_core::{
    list::{Lookup, outward},
    path::Id,
};
use futures::future::abortable;
use leptos::prelude::*;
use std::{ops::Range, sync::Arc};

/// A row that has moved is looked for this far. After a sort, searching a million keys would block the page.
const NEAR: usize = 2_000;

/// The source's indexes in view order. They follow a change to the source at once, long before it is sorted again.
pub(super) fn order(sorted: RwSignal<Option<Arc<Sorted>>>, data: Arc<dyn Data>) -> Memo<Option<Arc<[u32]>>> {
    let last = StoredValue::new(std::sync::Weak::new());
    let order = move |_: Option<&_>| {
        let sorted = sorted.get()?;
        data.len();
        let is_new = !last.read_value().ptr_eq(&Arc::downgrade(&sorted));
        last.set_value(Arc::downgrade(&sorted));
        Some(if is_new && data.handles().is_none() { sorted.rows.clone() } else { sorted.followed(&*data) })
    };
    Memo::new_with_compare(order, |_, _| true)
}

impl DataGrid {
    pub(super) fn follow_order(self) {
        let wanted = Memo::new(move |_| {
            let (layout, specs) = (self.layout.read(), self.specs());
            let column =
                |id: &Id| specs.iter().position(|spec| spec.id == *id).map(|at| (at, specs[at].kind.get()));
            let sort = layout
                .sort
                .iter()
                .filter_map(|(id, descends)| column(id).map(|(at, kind)| (at, kind, *descends)));
            let filters = layout.filters.iter().filter(|(_, typed)| !typed.trim().is_empty());
            let filters =
                filters.filter_map(|(id, typed)| column(id).map(|(at, kind)| (at, kind, typed.clone())));
            Wanted { sort: sort.collect(), filters: filters.collect(), culture: self.culture.tag() }
        });
        // A new order waits while a cell is being edited, so that its row stays where it is.
        let (ready, viewer) = (RwSignal::new(None::<Option<Arc<Sorted>>>), Viewer::new());
        let is_editing = Memo::new(move |_| self.place.read().editing.is_some() || self.is_detailing.get());
        Effect::new(move || {
            if !is_editing.get()
                && let Some(order) = ready.get()
            {
                let is_same =
                    |own: &Option<_>| own.as_ref().map(Arc::as_ptr) == order.as_ref().map(Arc::as_ptr);
                self.sorted.maybe_update(|own| !is_same(&std::mem::replace(own, order.clone())));
                self.is_working.set(false);
            }
        });
        Effect::new(move |_| {
            let (wanted, data) = (wanted.get(), self.data().filter(|_| IN_BROWSER)?);
            if wanted.sort.is_empty() && wanted.filters.is_empty() {
                data.show(viewer, 0..0);
                return ready.try_set(Some(None)).map(drop);
            }
            data.show(viewer, 0..data.len());
            self.is_working.set(true);
            ready.set(None);
            let (specs, columns) =
                (self.specs(), wanted.sort.iter().map(|it| it.0).chain(wanted.filters.iter().map(|it| it.0)));
            let counted = |edit: CellEdit| {
                Some((columns.clone().find(|column| specs[*column].id == edit.column)?, edit))
            };
            let unsaved = untrack(|| self.changes()).cells.into_iter().filter_map(counted).collect();
            let (arranging, abort) = abortable(arrange(data, wanted, unsaved));
            on_cleanup(move || abort.abort());
            wasm_bindgen_futures::spawn_local(async move {
                _ = arranging.await.ok().flatten().map(|rows| ready.try_set(Some(Some(rows.into()))))
            });
            None
        });
        let data = self.data();
        on_cleanup(move || data.iter().for_each(|data| data.show(viewer, 0..0)));
    }

    /// The number of the source's rows in view. Tracked.
    fn source_rows(self) -> usize {
        let len = self.data().map_or(0, |data| data.len());
        read(self.order, |order| order.as_ref().map_or(len, |rows| rows.len()))
    }

    /// The number of rows in view, stand-ins included. Tracked.
    pub(super) fn len(self) -> usize {
        self.source_rows() + read(self.added, Vec::len)
    }

    /// The number of rows that pass the filters, with the added ones, once that is known. Reactive.
    pub fn rows(self) -> Option<usize> {
        Some(self.len()).filter(|_| self.data().is_some_and(|data| data.is_complete()))
    }

    /// The index in the source of a row in view, or else its place among the added rows.
    pub(super) fn locate(self, index: usize) -> Result<usize, usize> {
        let in_order = self.order.try_with_untracked(|order| {
            order
                .as_ref()
                .map(|rows| rows.get(index).map(|row| *row as usize).ok_or_else(|| index - rows.len()))
        });
        let has_added = || self.added.try_with_untracked(|added| !added.is_empty()) == Some(true);
        in_order.flatten().unwrap_or_else(|| {
            has_added()
                .then(|| index.checked_sub(untrack(|| self.source_rows())))
                .flatten()
                .map_or(Ok(index), Err)
        })
    }

    fn look_up(self, index: usize) -> Lookup<Id> {
        match (self.locate(index), self.data()) {
            (Ok(index), Some(data)) => data.key(index),
            (place, _) => self
                .added
                .try_with_untracked(|added| added.get(place.err()?).cloned())
                .flatten()
                .map_or(Lookup::Loading, Lookup::Ready),
        }
    }

    pub(super) fn key_at(self, index: usize) -> Option<Id> {
        if let Lookup::Ready(key) = self.look_up(index) { Some(key) } else { None }
    }

    pub(super) fn index_near(self, key: &Id) -> Option<usize> {
        let (len, cursor) =
            (untrack(|| self.len()), self.place.try_with_untracked(|place| place.cells.cursor.0)?);
        let first_built = self.root().and_then(|root| {
            root.query_selector("[data-row]:not([style*=none])")
                .ok()??
                .get_attribute("data-row")?
                .parse()
                .ok()
        });
        let places = outward(cursor, len).zip(outward(first_built.unwrap_or(cursor), len)).take(NEAR);
        places.flat_map(<[usize; 2]>::from).find(|index| self.key_at(*index).as_ref() == Some(key))
    }

    /// The keys of the rows in view, for the list.
    pub(super) fn keys(self) -> Source<Id> {
        Source::new(Keys(self))
    }
}

struct Keys(DataGrid);

impl Items<Id> for Keys {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn get(&self, index: usize) -> Lookup<Id> {
        self.0.look_up(index)
    }

    fn is_complete(&self) -> bool {
        self.0.data().is_none_or(|data| data.is_complete())
    }

    fn show(&self, viewer: Viewer, range: Range<usize>) {
        self.0.data().inspect(|data| data.show(viewer, range));
    }

    fn retry(&self) {
        self.0.data().inspect(|data| data.retry());
    }
}
