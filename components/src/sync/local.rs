//! The replica, its copy in IndexedDB, and the other tabs that share that copy.

use super::SyncError;
use crate::browser::{
    disk::{Disk, Step},
    now,
    presence::Channel,
    random_id,
};
use formwork_core::sync::{
    Batch, Home, Known, Record, Replica,
    protocol::{Edit, Envelope, FORMAT},
};
use futures::channel::mpsc::UnboundedSender;
use js_sys::Uint8Array;
use leptos::{logging, prelude::*};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};
use wasm_bindgen::JsCast;

const RECORDS: &str = "record";

/// What the leading tab last found when it tried the server.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Contact {
    Untried,
    NoServer,
    Lost,
    Made,
}

#[derive(Serialize, Deserialize)]
enum Message {
    /// A new tab asks for the contact.
    Hello(()),
    Contact(Contact),
    Stored(Batch),
}

pub(super) struct Local {
    pub replica: RefCell<Replica>,
    /// Fires when the replica changes.
    pub changed: ArcTrigger,
    pub contact: ArcRwSignal<Contact>,
    pub is_loaded: ArcRwSignal<bool>,
    /// Storage is blocked, has refused a write, or holds records that cannot be read.
    pub has_trouble: ArcRwSignal<bool>,
    /// Counts the batches from other tabs.
    pub heard: Cell<u64>,
    client: String,
    last_number: Cell<u64>,
    /// Empty where storage is blocked. All then lasts until the page is unloaded.
    disk: OnceCell<Disk>,
    chunks_in_memory: RefCell<FxHashMap<String, Vec<u8>>>,
    /// What other tabs stored while this one was still reading.
    early: RefCell<Vec<Batch>>,
    /// Each save takes its place in the outbox after the one before.
    saving: futures::lock::Mutex<()>,
    channel: Option<Channel>,
    wake: UnboundedSender<()>,
}

fn chunk_key(collection: &str, number: usize) -> String {
    format!("chunk/{collection}/{number}")
}

impl Local {
    /// `wake` is told whenever there may be something to send.
    pub fn new(name: &str, wake: UnboundedSender<()>) -> Rc<Self> {
        Rc::new_cyclic(|local: &std::rc::Weak<Self>| {
            let local = local.clone();
            Self {
                replica: RefCell::default(),
                changed: ArcTrigger::new(),
                contact: ArcRwSignal::new(Contact::Untried),
                is_loaded: ArcRwSignal::new(false),
                has_trouble: ArcRwSignal::new(false),
                heard: Cell::new(0),
                client: random_id(),
                last_number: Cell::new(0),
                disk: OnceCell::new(),
                chunks_in_memory: RefCell::default(),
                early: RefCell::default(),
                saving: futures::lock::Mutex::new(()),
                channel: Channel::open(name, move |text| {
                    local.upgrade().iter().for_each(|local| local.hear(&text))
                }),
                wake,
            }
        })
    }

    /// Says whether the copy is shared with other tabs, which it is unless storage is blocked.
    pub async fn load(&self, name: &str) -> bool {
        let read = async {
            let disk = Disk::open(name).await?;
            let [records] = disk.scan([RECORDS]).await?;
            _ = self.disk.set(disk);
            Ok::<_, SyncError>(records)
        };
        let records = self.note_trouble(read.await).unwrap_or_default();
        let decode = |text: Option<String>| {
            Record::decode(&text.unwrap_or_default()).map_err(|error| SyncError::Storage(error.to_string()))
        };
        let stored: Batch = records
            .into_iter()
            .filter_map(|(_, text)| self.note_trouble(decode(text.as_string())).ok())
            .collect();
        // A tab that was reloaded in the middle of a save never told the leading one of it.
        let is_unsent = |record: &&Record| {
            matches!(record, Record::Queued(_) | Record::Collection(Known { home: Home::Local, .. }))
        };
        let unsent: Batch = stored.put.iter().filter(is_unsent).cloned().collect();
        self.apply(stored);
        if !unsent.put.is_empty() {
            self.tell(Message::Stored(unsent));
        }
        self.early.take().into_iter().for_each(|batch| self.apply(batch));
        self.is_loaded.set(true);
        self.tell(Message::Hello(()));
        self.disk.get().is_some()
    }

    fn note_trouble<T>(&self, result: Result<T, SyncError>) -> Result<T, SyncError> {
        result.inspect_err(|error| {
            logging::warn!("formwork: {error}");
            self.has_trouble.set(true);
        })
    }

    fn hear(&self, text: &str) {
        let Ok(Envelope { format: FORMAT, body }) = serde_json::from_str(text) else { return };
        match body {
            Message::Stored(batch) if !self.is_loaded.get_untracked() => self.early.borrow_mut().push(batch),
            _ if self.disk.get().is_none() => {}
            Message::Hello(()) => self.wake(),
            Message::Contact(contact) => self.contact.set(contact),
            Message::Stored(batch) => {
                self.heard.set(self.heard.get() + 1);
                self.apply(batch);
                if self.replica.borrow().has_unsent() {
                    self.wake();
                }
            }
        }
    }

    fn tell(&self, message: Message) {
        if let (Some(channel), Some(_), Ok(text)) =
            (&self.channel, self.disk.get(), serde_json::to_string(&Envelope::new(message)))
        {
            channel.send(&text);
        }
    }

    /// Whether unloading the page would lose saved data.
    pub fn is_at_risk(&self) -> bool {
        self.disk.get().is_none() && self.replica.borrow().has_unsent()
    }

    pub fn wake(&self) {
        _ = self.wake.unbounded_send(());
    }

    pub fn set_contact(&self, contact: Contact) {
        self.contact.set(contact);
        self.tell(Message::Contact(contact));
    }

    fn apply(&self, batch: Batch) {
        self.replica.borrow_mut().apply(batch);
        self.changed.notify();
    }

    pub async fn commit(&self, batch: Batch) -> Result<(), SyncError> {
        if batch == Batch::default() { Ok(()) } else { self.commit_with_chunks(batch, "", Vec::new()).await }
    }

    /// Stores a batch and a collection's numbered chunks in one transaction, and only then shows the batch.
    pub async fn commit_with_chunks(
        &self,
        batch: Batch,
        collection: &str,
        chunks: Vec<(usize, Vec<u8>)>,
    ) -> Result<(), SyncError> {
        let chunks = chunks.into_iter().map(|(number, bytes)| (chunk_key(collection, number), bytes));
        if let Some(disk) = self.disk.get() {
            let removals = batch.remove.iter().map(|key| Step::Remove([RECORDS, key].concat()));
            let records = batch
                .put
                .iter()
                .map(|record| Step::Put([RECORDS, &record.key()].concat(), record.encode().into()));
            let chunks = chunks.map(|(key, bytes)| Step::Put(key, Uint8Array::from(&bytes[..]).into()));
            disk.write(removals.chain(records).chain(chunks).collect()).await?;
        } else {
            self.chunks_in_memory.borrow_mut().extend(chunks);
        }
        if batch != Batch::default() {
            self.tell(Message::Stored(batch.clone()));
            self.apply(batch);
        }
        Ok(())
    }

    /// Puts edits in the outbox, and removes the records with these keys in the same step.
    pub async fn save(
        &self,
        collection: &str,
        edits: Vec<Edit>,
        remove: Vec<String>,
    ) -> Result<(), SyncError> {
        if self.disk.get().is_none() && self.contact.get_untracked() == Contact::Lost {
            return Err(SyncError::Storage("and the server cannot be reached".into()));
        }
        let _turn = self.saving.lock().await;
        let mut last = self.last_number.get();
        let batch = self
            .replica
            .borrow()
            .enqueue(&self.client, &mut last, now(), collection, edits)
            .map_err(|_| SyncError::TooLarge)?;
        self.last_number.set(last);
        self.commit(Batch { remove, ..batch }).await?;
        self.wake();
        Ok(())
    }

    pub async fn chunk(&self, collection: &str, number: usize) -> Result<Option<Vec<u8>>, SyncError> {
        let key = chunk_key(collection, number);
        Ok(match self.disk.get() {
            Some(disk) => {
                disk.get(&key).await?.and_then(|bytes| Some(bytes.dyn_ref::<Uint8Array>()?.to_vec()))
            }
            None => self.chunks_in_memory.borrow().get(&key).cloned(),
        })
    }
}
