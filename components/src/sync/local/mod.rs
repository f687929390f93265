//! One account's replica, its stored copy, and the other tabs that share that copy.

mod file_queue;
mod save;
mod storage;

use storage::{Contents, Storage};
pub(crate) use storage::{NewChunk, part_number};

use super::SyncError;
use crate::{
    browser::{presence::Channel, random_id, storage::persistence},
    context::Listeners,
    state::until_true,
};
use formwork_core::sync::{
    Answer, Batch, Failure, Holder, Home, Known, Pace, Record, Replica, Touched,
    protocol::{Envelope, FORMAT},
};
use futures::channel::mpsc::UnboundedSender;
use leptos::{logging, prelude::*};
use serde::{Deserialize, Serialize};
use std::{
    cell::{Cell, OnceCell, Ref, RefCell},
    rc::Rc,
    sync::Arc,
};

/// The trouble of a table that cannot be uploaded. It is stored and compared, so its words must stay.
pub(super) const ROWS_MISSING: &str = "This browser does not have all of its rows.";

/// What the leading tab last found when it tried the server.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Contact {
    Untried,
    /// There is none to try, or nobody is signed in.
    NoServer,
    Lost,
    SignedOut,
    Made,
    /// It is made, but a quota holds back some changes.
    Full,
}

/// Why the driver should run.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Wake {
    /// There may be something to send.
    Saved,
    /// Anything may have changed on the server.
    Check,
}

#[derive(Serialize, Deserialize)]
enum Message {
    Wake(Wake),
    Contact(Contact),
    Stored(Batch),
}

/// Hears which records may have changed, and whether this tab's own save changed them.
type Listener = Arc<dyn Fn(&Touched, bool) + Send + Sync>;

pub(crate) struct Local {
    pub name: String,
    pub replica: RefCell<Replica>,
    /// Fires when the replica changes.
    pub changed: ArcTrigger,
    pub listeners: Listeners<Listener>,
    pub contact: ArcRwSignal<Contact>,
    pub is_loaded: ArcRwSignal<bool>,
    /// This is a tab that sends.
    pub is_driving: ArcRwSignal<bool>,
    resolving_file: futures::lock::Mutex<()>,
    /// Storage is blocked, has refused a write, or holds records that cannot be read.
    pub has_trouble: ArcRwSignal<bool>,
    is_whole: Cell<bool>,
    client: String,
    last_number: Cell<u64>,
    pace: Pace,
    storage: OnceCell<Storage>,
    /// While this tab reads storage: what other tabs have stored meanwhile.
    heard: RefCell<Option<Vec<Batch>>>,
    channel: Option<Channel>,
    wake: UnboundedSender<Wake>,
}

impl Local {
    pub fn new(name: String, wake: UnboundedSender<Wake>) -> Rc<Self> {
        Rc::new_cyclic(|local: &std::rc::Weak<Self>| {
            let local = local.clone();
            Self {
                channel: Channel::open(&name, move |text| {
                    if let Some(local) = local.upgrade() {
                        local.hear(&text);
                    }
                }),
                name,
                replica: RefCell::default(),
                changed: ArcTrigger::new(),
                listeners: Listeners::default(),
                contact: ArcRwSignal::new(Contact::Untried),
                is_loaded: ArcRwSignal::new(false),
                is_driving: ArcRwSignal::new(false),
                resolving_file: ().into(),
                has_trouble: ArcRwSignal::new(false),
                is_whole: Cell::new(true),
                client: random_id(),
                last_number: Cell::new(0),
                pace: Pace::default(),
                storage: OnceCell::new(),
                heard: RefCell::new(Some(Vec::new())),
                wake,
            }
        })
    }

    pub async fn load(&self) {
        let (storage, contents) = Storage::open(&self.name).await.unwrap_or_else(|error| {
            logging::warn!("formwork: {error}");
            (Storage::Memory(RefCell::default()), Contents { records: Batch::default(), is_whole: false })
        });
        let Contents { records: stored, is_whole } = contents;
        _ = self.storage.set(storage);
        self.has_trouble.set(!is_whole);
        self.is_whole.set(is_whole);
        // A tab that was reloaded in the middle of a save never told the leading one of it.
        let is_unsent = |record: &&Record| {
            matches!(record, Record::Queued(_) | Record::Collection(Known { home: Home::Local, .. }))
        };
        let unsent: Batch = stored.put.iter().filter(is_unsent).cloned().collect();
        self.apply(stored, false);
        if !unsent.is_empty() {
            self.tell(Message::Stored(unsent));
        }
        self.apply_heard();
        self.is_loaded.set(true);
        self.tell(Message::Wake(Wake::Saved));
    }

    /// Reads storage again. A page that is frozen, or in the back-forward cache, may miss what other tabs tell it.
    pub async fn catch_up(&self) {
        let Some(storage) = self.storage.get() else { return };
        if self.heard.borrow().is_some() {
            return;
        }
        self.heard.replace(Some(Vec::new()));
        // Listed first, so that what this tab saves during the read stays.
        let mut batch = self.replica.borrow().emptied();
        if let Some(stored) = storage.records().await {
            batch.append(stored);
            self.apply(batch, false);
        }
        self.apply_heard();
        self.wake(Wake::Check);
    }

    fn apply_heard(&self) {
        let heard = self.heard.take().unwrap_or_default();
        if self.is_shared() {
            for batch in heard {
                self.apply(batch, false);
            }
        }
    }

    pub async fn loaded(&self) {
        let is_loaded = self.is_loaded.clone();
        if !is_loaded.get_untracked() {
            until_true(move || is_loaded.get()).await;
        }
    }

    /// Whether other tabs have the same copy, which they do unless storage is blocked or lost.
    pub fn is_shared(&self) -> bool {
        matches!(self.storage.get(), Some(Storage::Disk(_))) && !self.is_lost()
    }

    /// See [`Storage::is_lost`].
    pub fn is_lost(&self) -> bool {
        self.storage.get().is_some_and(Storage::is_lost)
    }

    fn hear(&self, text: &str) {
        let Ok(Envelope { format: FORMAT, body }) = serde_json::from_str(text) else { return };
        match body {
            Message::Stored(batch) if self.heard.borrow().is_some() => {
                self.heard.borrow_mut().get_or_insert_default().push(batch);
            }
            _ if !self.is_shared() => {}
            Message::Wake(wake) => _ = self.wake.unbounded_send(wake),
            Message::Contact(contact) => self.note_contact(contact),
            Message::Stored(batch) => {
                self.apply(batch, false);
                let replica = self.replica.borrow();
                if replica.unsent().next().is_some() || replica.unpublished().next().is_some() {
                    _ = self.wake.unbounded_send(Wake::Saved);
                }
            }
        }
    }

    fn tell(&self, message: Message) {
        if self.is_shared()
            && let Some(channel) = &self.channel
            && let Ok(text) = serde_json::to_string(&Envelope::new(message))
        {
            channel.send(&text);
        }
    }

    /// Whether unloading the page would lose saved data.
    pub fn is_at_risk(&self) -> bool {
        !self.is_shared() && self.replica.borrow().has_own_data()
    }

    /// Wakes the driver, in whichever tab it runs.
    pub fn wake(&self, wake: Wake) {
        _ = self.wake.unbounded_send(wake);
        self.tell(Message::Wake(wake));
    }

    pub fn set_contact(&self, contact: Contact) {
        self.note_contact(contact);
        self.tell(Message::Contact(contact));
    }

    fn note_contact(&self, contact: Contact) {
        self.contact.maybe_update(|before| std::mem::replace(before, contact) != contact);
    }

    /// A tab that closed in the middle of a save has stored it, and told nobody.
    pub async fn find_untold(&self) {
        let Some(storage) = self.storage.get() else { return };
        let mut outbox = storage.outbox().await.unwrap_or_default();
        outbox.put.retain(|record| !self.replica.borrow().is_queued(&record.key()));
        if !outbox.is_empty() {
            self.tell(Message::Stored(outbox.clone()));
            self.apply(outbox, false);
        }
    }

    fn apply(&self, batch: Batch, is_own: bool) {
        let touched = self.replica.borrow_mut().apply(batch);
        for listener in self.listeners.all() {
            untrack(|| listener(&touched, is_own));
        }
        self.changed.notify();
        if self.replica.borrow().has_own_data() {
            persistence::ask();
        }
    }

    fn storage(&self) -> Result<&Storage, SyncError> {
        self.storage.get().ok_or_else(|| SyncError::Storage("it is not open yet".into()))
    }

    /// Stores a batch and chunks in one transaction, and only then shows the batch.
    pub async fn store(&self, batch: Batch, chunks: Vec<NewChunk<'_>>) -> Result<(), SyncError> {
        self.storage()?.write(&batch, chunks).await?;
        if !batch.is_empty() {
            self.tell(Message::Stored(batch.clone()));
            self.apply(batch, false);
        }
        Ok(())
    }

    pub async fn stored_chunk(
        &self,
        collection: &str,
        number: usize,
    ) -> Result<Option<js_sys::Uint8Array>, SyncError> {
        self.storage()?.chunk(collection, number).await
    }
}

impl Holder for Local {
    fn replica(&self) -> Ref<'_, Replica> {
        self.replica.borrow()
    }

    fn pace(&self) -> &Pace {
        &self.pace
    }

    fn commit(&self, batch: Batch) -> Answer<'_, ()> {
        Box::pin(async move {
            // Memory holds the only copy of the outbox, which must still be sent.
            if self.is_lost() {
                self.apply(batch, false);
                return Ok(());
            }
            self.store(batch, Vec::new()).await.map_err(|error| Failure::Unreachable(error.to_string()))
        })
    }

    fn chunk<'a>(&'a self, collection: &'a str, number: usize) -> Answer<'a, Vec<u8>> {
        Box::pin(async move {
            let bytes = self
                .stored_chunk(collection, number)
                .await
                .map_err(|error| Failure::Unreachable(error.to_string()))?;
            bytes.map(|bytes| bytes.to_vec()).ok_or_else(|| Failure::Refused(ROWS_MISSING.into()))
        })
    }
}
