//! Things that components have registered, each for as long as its component lives.

use crate::context::Lock;
use leptos::prelude::on_cleanup;
use std::sync::Arc;

pub(crate) struct Listeners<T>(Arc<Lock<Listed<T>>>);

struct Listed<T> {
    /// By rising number.
    live: Vec<(u64, T)>,
    added: u64,
}

impl<T> Default for Listeners<T> {
    fn default() -> Self {
        Self(Arc::new(Lock::new(Listed { live: Vec::new(), added: 0 })))
    }
}

impl<T: Clone + Send + 'static> Listeners<T> {
    /// Lists a value until the current owner is cleaned up.
    pub fn add(&self, value: T) {
        let mut listed = self.0.get();
        let number = listed.added;
        let list = self.0.clone();
        listed.added += 1;
        listed.live.push((number, value));
        on_cleanup(move || {
            let mut listed = list.get();
            let gone = listed
                .live
                .binary_search_by_key(&number, |(number, _)| *number)
                .map(|at| listed.live.remove(at));
            drop(listed);
            drop(gone);
        });
    }

    /// Oldest first. It is a copy, so that calling them may add and remove others.
    pub fn all(&self) -> Vec<T> {
        self.0.get().live.iter().map(|(_, value)| value.clone()).collect()
    }
}
