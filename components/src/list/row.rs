//! What a row's template is given.

use crate::{browser::IN_BROWSER, state::track_quietly};
use formwork_core::path::Id;
use futures::future::{AbortHandle, Abortable};
use leptos::{logging, prelude::*, reactive::graph::Observer};
use std::panic::Location;

/// A row's item, as a signal: read it with `row.read()` or `row.get()`.
///
/// **A recycled row's template runs once for its element, and not once for each item.** So read
/// the item inside a closure, as `{move || row.read().name.clone()}`. A debug build warns of a
/// read outside one.
pub struct Row<T: Send + Sync + 'static> {
    item: RwSignal<T>,
    place: RwSignal<(usize, Id)>,
    tasks: StoredValue<Vec<AbortHandle>>,
    /// True while a template that will be recycled is running.
    is_building: StoredValue<bool>,
}

impl<T: Send + Sync> Clone for Row<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Row<T> {}

impl<T: Send + Sync> Row<T> {
    pub(super) fn build<V>(
        item: T,
        index: usize,
        key: Id,
        is_recycled: bool,
        template: impl FnOnce(Self) -> V,
    ) -> (Self, V) {
        let row = Self {
            item: RwSignal::new(item),
            place: RwSignal::new((index, key)),
            tasks: StoredValue::default(),
            is_building: StoredValue::new(is_recycled),
        };
        on_cleanup(move || row.cancel_tasks());
        let view = untrack(|| template(row));
        row.is_building.set_value(false);
        (row, view)
    }

    pub(super) fn bind(self, item: T, index: usize, key: Id) {
        let moves = |place: &mut (usize, Id)| {
            let is_other_item = place.1 != key;
            let has_moved = is_other_item || place.0 != index;
            *place = (index, key);
            (has_moved, is_other_item)
        };
        if self.place.try_maybe_update(moves) == Some(true) {
            self.cancel_tasks();
        }
        self.item.try_set(item);
    }

    fn cancel_tasks(self) {
        for task in self.tasks.try_update_value(std::mem::take).into_iter().flatten() {
            task.abort();
        }
    }

    /// The item's place in the list, from 0. Reactive.
    pub fn index(self) -> usize {
        self.check_read();
        track_quietly(&self.place);
        self.place.try_with_untracked(|(index, _)| *index).unwrap_or(0)
    }

    /// The item's key, which is the id of the row's scope. Reactive.
    pub fn key(self) -> Id {
        self.check_read();
        track_quietly(&self.place);
        self.place.try_with_untracked(|(_, key)| key.clone()).unwrap_or_else(|| "".into())
    }

    /// Runs async work for the present item. It is cancelled when the row shows another, and a server runs none.
    ///
    /// For work that must finish, use `spawn_local` with [`State::pinned`](crate::State::pinned).
    pub fn spawn(self, work: impl Future<Output = ()> + 'static) {
        let (abort, registration) = AbortHandle::new_pair();
        let running = |tasks: &mut Vec<AbortHandle>| {
            tasks.retain(|task| !task.is_aborted());
            tasks.push(abort.clone());
        };
        if IN_BROWSER && self.tasks.try_update_value(running).is_some() {
            leptos::task::spawn_local(async move {
                _ = Abortable::new(work, registration).await;
                abort.abort();
            });
        }
    }

    #[track_caller]
    fn check_read(self) {
        if cfg!(debug_assertions)
            && Observer::get().is_none()
            && self.is_building.try_get_value() == Some(true)
        {
            logging::warn!(
                "formwork: a row's template reads its item once, so the row will keep showing it when it is recycled: \
                 read it inside `move || …`, or set `recycle=false`"
            );
        }
    }
}

impl<T: Send + Sync> DefinedAt for Row<T> {
    fn defined_at(&self) -> Option<&'static Location<'static>> {
        self.item.defined_at()
    }
}

impl<T: Send + Sync> Track for Row<T> {
    fn track(&self) {
        self.check_read();
        track_quietly(&self.item);
    }
}

impl<T: Send + Sync> ReadUntracked for Row<T> {
    type Value = <RwSignal<T> as ReadUntracked>::Value;

    fn try_read_untracked(&self) -> Option<Self::Value> {
        self.item.try_read_untracked()
    }
}
