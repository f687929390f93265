//! Lets a `FileUploads` carry the files that the outbox waits for.

use super::{Contact, Local, Wake};
use crate::{files::FileQueue, state::track_quietly, sync::SyncError};
use formwork_core::{
    form::Attachment,
    sync::{Holder, Replica},
};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::sync::Arc;

impl Local {
    async fn stored_edits(&self) -> Result<Replica, SyncError> {
        let mut stored = Replica::default();
        stored.apply(self.storage()?.outbox().await?);
        stored.apply(self.storage()?.returned().await?);
        Ok(stored)
    }
}

impl FileQueue for Local {
    fn is_durable(&self) -> bool {
        self.is_shared()
    }

    fn files(&self) -> Vec<Attachment> {
        self.replica.borrow().queued_files()
    }

    fn listen(&self, listener: Box<dyn Fn()>) {
        let listener = SendWrapper::new(listener);
        self.listeners.add(Arc::new(move |_, _| listener()));
    }

    fn needs(&self, id: &str) -> LocalBoxFuture<'_, bool> {
        let id = id.to_owned();
        Box::pin(async move {
            self.loaded().await;
            // This tab may not have heard yet what another has saved.
            let Ok(stored) = self.stored_edits().await else { return true };
            !self.is_whole.get() || stored.needs_file(&id) || self.replica.borrow().needs_file(&id)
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
