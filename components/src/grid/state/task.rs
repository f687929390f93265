//! Async work of which only the newest counts.

use crate::browser::IN_BROWSER;
use futures::future::{AbortHandle, Abortable, LocalBoxFuture};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Task(StoredValue<Option<AbortHandle>>);

impl Task {
    /// Its work is cancelled when the current owner is cleaned up.
    pub fn new() -> Self {
        let task = Self(StoredValue::new(None));
        on_cleanup(move || task.cancel());
        task
    }

    pub fn start(self, work: impl Future<Output = ()> + 'static) {
        self.start_boxed(Box::pin(work));
    }

    fn start_boxed(self, work: LocalBoxFuture<'static, ()>) {
        self.cancel();
        let (handle, registration) = AbortHandle::new_pair();
        if IN_BROWSER && self.0.try_update_value(|running| *running = Some(handle)).is_some() {
            wasm_bindgen_futures::spawn_local(async move { _ = Abortable::new(work, registration).await });
        }
    }

    pub fn cancel(self) {
        if let Some(running) = self.0.try_update_value(Option::take).flatten() {
            running.abort();
        }
    }
}
