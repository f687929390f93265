//! Lets a `FileUploads` carry the files that the outbox waits for.

use super::{Contact, Local, Wake};
use crate::{files::FileQueue, state::track_quietly};
use formwork_core::{form::Attachment, sync::Holder};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::sync::Arc;

impl FileQueue for Local {
    fn is_durable(&self) -> bool {
        self.is_shared()
    }

    fn files(&self) -> Vec<Attachment> {
        self.replica.borrow().queued_files()
    }

    fn needs(&self, id: &str) -> bool {
        self.replica.borrow().needs_file(id)
    }

    fn listen(&self, listener: Box<dyn Fn()>) {
        let listener = SendWrapper::new(listener);
        self.listeners.add(Arc::new(move |_, _| listener()));
    }

    fn catch_up(&self) -> LocalBoxFuture<'_, bool> {
        Box::pin(async move {
            self.loaded().await;
            self.find_untold().await;
            self.is_whole.get()
        })
    }

    fn is_sending(&self) -> bool {
        track_quietly(&self.is_driving);
        track_quietly(&self.contact);
        self.is_driving.get_untracked()
            && matches!(self.contact.get_untracked(), Contact::Made | Contact::Full)
    }

    fn resolve(&self, id: &str, outcome: Result<String, String>) -> LocalBoxFuture<'_, bool> {
        let id = id.to_owned();
        Box::pin(async move {
            // Two files of one edit must not each start from the edit as it was.
            let _turn = self.resolving_file.lock().await;
            let batch = match &outcome {
                Ok(url) => self.replica.borrow().file_arrived(&id, url),
                Err(why) => self.replica.borrow().file_refused(&id, why),
            };
            let is_stored = self.commit(batch).await.is_ok();
            self.wake(Wake::Saved);
            is_stored
        })
    }
}
