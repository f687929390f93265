//! Filtered and sorted views of a source. Each is a list of indexes, and leaves the source as it is.

use super::{Items, Source, Viewer};
use crate::{context::Lock, state::track_quietly};
use formwork_core::list::Lookup;
use leptos::prelude::*;
use std::{cmp::Ordering, collections::BTreeMap, ops::Range};

#[derive(Default)]
pub(super) struct Order {
    pub indexes: Vec<u32>,
    /// The first of the source's items that is not loaded, which one last row stands for.
    pub waits_for: Option<usize>,
    /// More items are being looked at, which one last row stands for.
    pub is_scanning: bool,
    /// Counts the times that it became the answer to another search.
    pub restarts: u32,
}

impl Order {
    pub fn is_complete(&self) -> bool {
        self.waits_for.is_none() && !self.is_scanning
    }
}

pub(super) struct View<T: 'static> {
    of: Source<T>,
    order: Signal<Order>,
    is_filter: bool,
    viewer: Viewer,
    /// How many rows each viewer needs.
    needed: Lock<BTreeMap<Viewer, usize>>,
}

/// Calls `visit` with the items up to the first that is not loaded, and returns that one's index.
fn scan<T: Clone + Send + Sync>(source: Source<T>, mut visit: impl FnMut(u32, T)) -> Option<usize> {
    let items = source.items();
    (0..items.rows()).find(|&index| match items.get(index) {
        Lookup::Ready(item) => {
            visit(index as u32, item);
            false
        }
        _ => true,
    })
}

impl<T: Clone + Send + Sync> View<T> {
    fn source(
        of: Source<T>,
        is_filter: bool,
        order: impl Fn() -> Order + Send + Sync + 'static,
    ) -> Source<T> {
        Self::of(of, is_filter, Memo::new_with_compare(move |_| order(), |_, _| true).into())
    }

    pub fn of(of: Source<T>, is_filter: bool, order: Signal<Order>) -> Source<T> {
        let viewer = Viewer::new();
        on_cleanup(move || of.items().show(viewer, 0..0));
        Source::new(Self { of, order, is_filter, viewer, needed: Lock::default() })
    }

    fn read<R: Default>(&self, read: impl FnOnce(&Order) -> R) -> R {
        self.order.try_with_untracked(read).unwrap_or_default()
    }
}

impl<T: Clone + Send + Sync> Items<T> for View<T> {
    fn rows(&self) -> usize {
        track_quietly(&self.order);
        self.read(|order| order.indexes.len() + usize::from(!order.is_complete()))
    }

    fn get(&self, index: usize) -> Lookup<T> {
        let index =
            self.read(|order| order.indexes.get(index).map(|&index| index as usize).or(order.waits_for));
        index.map_or(Lookup::Loading, |index| self.of.items().get(index))
    }

    fn is_complete(&self) -> bool {
        self.read(Order::is_complete)
    }

    fn restarts(&self) -> u32 {
        self.read(|order| order.restarts)
    }

    fn is_filtered(&self) -> bool {
        self.is_filter || self.of.items().is_filtered()
    }

    /// Holds on to all that was scanned, and asks for one more item if a viewer has run out.
    fn show(&self, viewer: Viewer, range: Range<usize>) {
        let needed = {
            let mut needed = self.needed.get();
            needed.insert(viewer, range.end);
            needed.retain(|_, end| *end > 0);
            needed.values().copied().max().unwrap_or(0)
        };
        let end =
            self.read(|order| order.waits_for.map(|next| next + usize::from(needed > order.indexes.len())));
        self.of.items().show(self.viewer, 0..end.unwrap_or(usize::MAX));
    }

    fn retry(&self) {
        self.of.retry();
    }

    fn refresh(&self) {
        self.of.refresh();
    }
}

impl<T: Clone + Send + Sync + 'static> Source<T> {
    /// The items that pass a reactive test.
    ///
    /// It reads every item, and keeps the pages of a paged source that it has read. Filter a
    /// large remote list on its server.
    #[must_use]
    pub fn filter(self, passes: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        View::source(self, true, move || {
            let mut indexes = Vec::new();
            let waits_for = scan(self, |index, item| {
                if passes(&item) {
                    indexes.push(index);
                }
            });
            Order { indexes, waits_for, ..Order::default() }
        })
    }

    /// The items in a reactive order. Equal ones keep theirs. A paged source is loaded whole first.
    #[must_use]
    pub fn sort_by(self, compare: impl Fn(&T, &T) -> Ordering + Send + Sync + 'static) -> Self {
        View::source(self, false, move || {
            let mut items = Vec::new();
            if let Some(next) = scan(self, |index, item| items.push((index, item))) {
                return Order { waits_for: Some(next), ..Order::default() };
            }
            items.sort_by(|(_, a), (_, b)| compare(a, b));
            Order { indexes: items.into_iter().map(|(index, _)| index).collect(), ..Order::default() }
        })
    }
}
