//! A user's edits: shown at once, and taken back if they cannot be stored.

use super::{Contact, Local, Message, Wake};
use crate::{
    browser::now,
    sync::{Saving, SyncError},
};
use formwork_core::sync::{
    Batch, Known, Record, Replica,
    protocol::{Edit, Manifest, private_parts},
};
use leptos::prelude::*;
use std::rc::Rc;

impl Local {
    /// The batch that puts edits in the outbox. A private collection is made by its first edit.
    pub fn enqueue(&self, collection: &str, edits: Vec<Edit>) -> Result<Batch, SyncError> {
        let replica = self.replica.borrow();
        let mut last = self.last_number.get();
        let mut batch =
            replica.enqueue(&self.client, &mut last, now(), collection, edits).ok_or(SyncError::TooLarge)?;
        self.last_number.set(last);
        match private_parts(collection) {
            _ if batch.is_empty() || replica.collections().contains_key(collection) => {}
            Some((name, _)) => batch.put.push(Record::Collection(Known::new(
                collection,
                Manifest { name: name.into(), ..Manifest::default() },
            ))),
            None => return Err(SyncError::NotFound),
        }
        Ok(batch)
    }

    /// Shows the edits that `decide` gives at once, and takes them back if they cannot be stored.
    ///
    /// It also gives the keys of returned edits to drop. Before the replica is loaded, it is asked afterwards.
    pub fn save(
        self: &Rc<Self>,
        collection: &str,
        decide: impl FnOnce(&Replica) -> Result<(Vec<Edit>, Vec<String>), SyncError> + 'static,
    ) -> Saving {
        let local = self.clone();
        let collection = collection.to_owned();
        let (saving, end) = Saving::new();
        let show = move |local: &Self| {
            if !local.is_shared() && local.contact.get_untracked() == Contact::Lost {
                return Err(SyncError::Storage("and the server cannot be reached".into()));
            }
            let (edits, remove) = untrack(|| decide(&local.replica.borrow()))?;
            let batch = Batch { remove, ..local.enqueue(&collection, edits)? };
            let undo = local.undo_of(&batch);
            local.apply(batch.clone(), true);
            Ok((batch, undo))
        };
        let shown = if self.is_loaded.get_untracked() { Ok(show(self)) } else { Err(show) };
        wasm_bindgen_futures::spawn_local(async move {
            local.loaded().await;
            let result = match shown.unwrap_or_else(|show| show(&local)) {
                Ok((batch, undo)) => local.store_shown(batch, undo).await,
                Err(error) => Err(error),
            };
            end(result);
        });
        saving
    }

    /// It takes a save's edits out again, and brings back the returned edits that the save settles.
    fn undo_of(&self, batch: &Batch) -> Batch {
        let replica = self.replica.borrow();
        let settled = replica
            .returned()
            .filter(|returned| !batch.remove.is_empty() && batch.remove.contains(&returned.key()));
        let remove = batch.put.iter().map(Record::key).collect();
        Batch { remove, ..settled.cloned().map(Record::Returned).collect() }
    }

    async fn store_shown(&self, batch: Batch, undo: Batch) -> Result<(), SyncError> {
        if let Err(error) = self.storage()?.write(&batch, Vec::new()).await {
            self.has_trouble.set(true);
            self.apply(undo, false);
            return Err(error);
        }
        self.has_trouble.maybe_update(|has| self.is_whole.get() && std::mem::take(has));
        self.tell(Message::Stored(batch));
        _ = self.wake.unbounded_send(Wake::Saved);
        Ok(())
    }
}
