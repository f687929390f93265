//! A view of the items that hold some words. It is found in slices, so a long source never blocks a key.

use super::{
    Source,
    view::{Order, View},
};
use crate::{
    browser::{IN_BROWSER, pace_in_slices_of},
    culture::folder,
};
use formwork_core::{list::Lookup, query::Query, text::Folder};
use futures::FutureExt;
use leptos::prelude::*;
use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::Arc,
};

/// Short, since the user is typing.
const SLICE_MS: u64 = 8;

/// Reading the clock costs more than trying an item.
const ITEMS_IN_A_STEP: usize = 256;

type Text<T> = Arc<dyn Fn(&T) -> String + Send + Sync>;

struct Scan<T: 'static> {
    of: Source<T>,
    text: Text<T>,
    folder: Folder,
    /// Folded.
    query: String,
    /// Counts the changes to the source.
    version: u64,
    /// What a shorter query found, if only those can match.
    among: Option<Vec<u32>>,
    tried: usize,
}

impl<T: Clone + Send + Sync> Scan<T> {
    /// Adds the next matches, and says whether there is more to do.
    fn step(&mut self, order: RwSignal<Order>) -> bool {
        let items = self.of.items();
        let words: Vec<&str> = self.query.split_whitespace().collect();
        let end = self.among.as_ref().map_or_else(|| items.rows(), Vec::len);
        let mut found = Vec::new();
        let mut waits_for = None;
        let step_end = end.min(self.tried + ITEMS_IN_A_STEP);
        while self.tried < step_end {
            let index = self.among.as_ref().map_or(self.tried, |among| among[self.tried] as usize);
            let Lookup::Ready(item) = items.get(index) else {
                waits_for = Some(index);
                break;
            };
            let text = self.folder.fold(&(self.text)(&item));
            if words.iter().all(|word| text.contains(word)) {
                found.push(index as u32);
            }
            self.tried += 1;
        }
        let is_scanning = self.tried < end && waits_for.is_none();
        let add = |order: &mut Order| {
            order.indexes.append(&mut found);
            order.waits_for = waits_for;
            order.is_scanning = is_scanning;
        };
        order.try_update(add).is_some() && is_scanning
    }
}

/// Goes on until the scan is done, or has been dropped for that of a new query.
async fn run<T: Clone + Send + Sync>(scan: Weak<RefCell<Scan<T>>>, order: RwSignal<Order>) {
    let pace = pace_in_slices_of(SLICE_MS);
    while scan.upgrade().is_some_and(|scan| untrack(|| scan.borrow_mut().step(order))) {
        pace().await;
    }
}

impl<T: Clone + Send + Sync + 'static> Source<T> {
    /// The items whose text holds every word of a query, whatever the case and accents.
    ///
    /// Matches show as they are found, and a new query cancels the search for an old one, and shows from the top. A paged
    /// source is loaded only as far as the view needs. A [`QuerySource`](crate::QuerySource) searches
    /// by itself, and `text` is not used.
    #[must_use]
    pub fn search(
        self,
        query: impl Into<Signal<String>>,
        text: impl Fn(&T) -> String + Send + Sync + 'static,
    ) -> Self {
        let query: Signal<String> = query.into();
        if let Some(remote) = untrack(|| self.items().remote()) {
            return remote
                .view(Signal::derive(move || Query::new().search(query.read().trim())), false.into());
        }
        let text: Text<T> = Arc::new(text);
        let order = RwSignal::new(Order::default());
        let version = Memo::new(move |last| {
            self.items().rows();
            last.map_or(0, |last: &u64| last + 1)
        });
        let is_blank = Memo::new(move |_| query.read().trim().is_empty());
        let restart = move |last: Option<Option<Rc<RefCell<Scan<T>>>>>| {
            let mut folder = folder();
            let version = version.get();
            let query = folder.fold(&query.read()).to_owned();
            let last = last.flatten();
            // The first query may be one that a reload has restored, and then the list's place is restored too.
            let is_another = last.as_ref().is_some_and(|last| last.borrow().query != query);
            let restarts = order.try_with_untracked(|order| order.restarts + u32::from(is_another))?;
            let before =
                order.try_update(|order| std::mem::replace(order, Order { restarts, ..Order::default() }))?;
            if query.trim().is_empty() {
                return None;
            }
            let mut scan =
                Scan { of: self, text: text.clone(), folder, query, version, among: None, tried: 0 };
            // A page has come, and those before it are still there.
            let has_grown = before.waits_for.is_some() && untrack(|| self.get(0)).is_some();
            match last.as_ref().map(|last| last.borrow()) {
                Some(last) if has_grown && last.query == scan.query => {
                    scan.tried = last.tried;
                    order.set(before);
                }
                Some(last)
                    if before.is_complete()
                        && last.version == version
                        && scan.query.starts_with(&last.query) =>
                {
                    scan.among = Some(before.indexes);
                }
                _ => {}
            }
            let scan = Rc::new(RefCell::new(scan));
            // The first slice runs now, so that a short source never shows as loading.
            let mut running = Box::pin(run(Rc::downgrade(&scan), order));
            if running.as_mut().now_or_never().is_none() {
                wasm_bindgen_futures::spawn_local(running);
            }
            Some(scan)
        };
        if IN_BROWSER {
            crate::browser::keep_alive(RenderEffect::new(restart));
        }
        let found = View::of(self, true, order.into());
        Self::switch(move || if is_blank.get() || !crate::browser::is_live() { self } else { found })
    }
}
