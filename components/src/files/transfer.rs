//! One file of a draft, on its way to the browser's disk and to the server.

use super::{
    disk::{FileDisk, Record},
    source::Bytes,
    uploader::{Upload, UploadError, Uploader},
};
use crate::{browser::now, state::until_true};
use formwork_core::form::Attachment;
use futures::{
    future::{AbortHandle, Abortable},
    lock::Mutex,
};
use gloo::timers::future::TimeoutFuture;
use leptos::{logging, prelude::*};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

/// A browser has six connections to a host, and the app needs some.
const UPLOADS_AT_ONCE: usize = 3;
const FIRST_PAUSE_MS: u32 = 500;
const LONGEST_PAUSE_MS: u32 = 8_000;

/// What the user is told of a file at [`Stage::Missing`].
pub const MISSING: &str = "This browser does not have this file. Remove it, and add it again.";

/// Whether the bytes would outlast a reload.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum LocalCopy {
    /// Its attachment is not stored either, as a secret is not.
    #[default]
    Unwanted,
    Running,
    Whole,
    Refused,
}

#[derive(Clone, Default, PartialEq)]
pub enum Stage {
    #[default]
    Waiting,
    Sending,
    Interrupted,
    Arrived,
    /// With the reason, in English.
    Refused(String),
    /// Its bytes are neither here nor on the server.
    Missing,
    /// No draft has it now. Undo may bring it back.
    Dropped,
}

#[derive(Clone, Default, PartialEq)]
pub struct Status {
    pub copy: LocalCopy,
    pub stage: Stage,
    /// In bytes.
    pub arrived: u64,
}

impl Status {
    /// Whether closing the tab now would lose the file.
    pub fn is_at_risk(&self) -> bool {
        matches!(self.copy, LocalCopy::Running | LocalCopy::Refused)
            && !matches!(self.stage, Stage::Arrived | Stage::Missing | Stage::Dropped)
    }
}

/// What the files of one provider share.
pub struct Shared {
    pub name: String,
    pub uploader: Box<dyn Uploader>,
    pub disk: Rc<FileDisk>,
    /// One file is copied at a time, so that memory stays flat.
    pub copying: Mutex<()>,
    pub uploads: ArcRwSignal<usize>,
}

/// One of the turns to upload.
struct Turn(ArcRwSignal<usize>);

impl Turn {
    async fn wait_for(uploads: &ArcRwSignal<usize>) -> Self {
        while uploads.get_untracked() >= UPLOADS_AT_ONCE {
            let uploads = uploads.clone();
            until_true(move || uploads.get() < UPLOADS_AT_ONCE).await;
        }
        *uploads.write() += 1;
        Self(uploads.clone())
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *self.0.write() -= 1;
    }
}

/// Work that can be stopped. Starting more stops the last.
#[derive(Default)]
struct Task(Cell<Option<AbortHandle>>);

impl Task {
    fn start(&self, work: impl Future<Output = ()> + 'static) {
        self.stop();
        let (handle, registration) = AbortHandle::new_pair();
        self.0.set(Some(handle));
        spawn_local(async move { _ = Abortable::new(work, registration).await });
    }

    fn stop(&self) {
        if let Some(handle) = self.0.take() {
            handle.abort();
        }
    }
}

pub struct Transfer {
    pub bytes: Rc<Bytes>,
    pub status: ArcRwSignal<Status>,
    shared: Rc<Shared>,
    record: RefCell<Record>,
    copying: Task,
    sending: Task,
    is_followed: Cell<bool>,
}

impl Transfer {
    /// It does nothing until it is [started](Self::start).
    pub fn new(file: Attachment, original: Option<Blob>, shared: Rc<Shared>) -> Rc<Self> {
        Rc::new(Self {
            bytes: Rc::new(Bytes { file, disk: shared.disk.clone(), original: RefCell::new(original) }),
            status: ArcRwSignal::new(Status { stage: Stage::Dropped, ..Status::default() }),
            shared,
            record: RefCell::default(),
            copying: Task::default(),
            sending: Task::default(),
            is_followed: Cell::new(false),
        })
    }

    fn id(&self) -> &str {
        &self.bytes.file.id
    }

    pub fn stage(&self) -> Stage {
        self.status.read_untracked().stage.clone()
    }

    fn set_stage(&self, stage: Stage) {
        self.status.write().stage = stage;
    }

    pub fn has_original(&self) -> bool {
        self.bytes.original.borrow().is_some()
    }

    /// A draft has come to hold it. `is_stored` says whether that outlasts a reload.
    pub fn start(self: &Rc<Self>, is_stored: bool) {
        let is_new = self.has_original();
        let copy = if is_new && is_stored { LocalCopy::Running } else { LocalCopy::Unwanted };
        self.status.set(Status { copy, ..Status::default() });
        self.record.replace(Record { provider: self.shared.name.clone(), ..Record::default() });
        if !is_new {
            return self.sending.start(self.clone().reopen());
        }
        if is_stored {
            self.copying.start(self.clone().copy());
        }
        self.send_again();
    }

    /// No draft of this tab holds it any more. Gives how it stood.
    pub fn stop(&self) -> Record {
        self.copying.stop();
        self.sending.stop();
        self.status.set(Status { stage: Stage::Dropped, ..Status::default() });
        self.record.borrow().clone()
    }

    /// Its provider has gone. The copy goes on, since the draft still holds the file.
    pub fn stop_sending(&self) {
        self.sending.stop();
    }

    pub fn send_again(self: &Rc<Self>) {
        let is_missing = self.stage() == Stage::Missing;
        self.set_stage(Stage::Waiting);
        if is_missing {
            // Another tab may have finished its copy since.
            self.sending.start(self.clone().reopen());
        } else {
            self.sending.start(self.clone().send());
        }
    }

    /// The address, for an action.
    pub async fn hand_over(&self) -> Option<String> {
        self.record.borrow_mut().is_sent = true;
        self.store_record().await;
        self.record.borrow().url.clone()
    }

    /// From now on it is never taken back from the server. Says whether that was stored.
    pub async fn mark_as_queued(&self) -> bool {
        self.record.borrow_mut().is_sent = true;
        self.record.borrow_mut().queued_at = Some(now());
        self.store_record().await
    }

    pub async fn is_of_another_provider(&self) -> bool {
        matches!(self.shared.disk.record(self.id()).await, Ok(Some(record)) if record.provider != self.shared.name)
    }

    /// Runs the wait for its end, unless one is running.
    pub fn follow(self: &Rc<Self>, work: impl Future<Output = ()> + 'static) {
        if !self.is_followed.replace(true) {
            let transfer = self.clone();
            spawn_local(async move {
                work.await;
                transfer.is_followed.set(false);
            });
        }
    }

    /// Says whether it was stored.
    async fn store_record(&self) -> bool {
        let is_wanted = || self.status.read_untracked().copy != LocalCopy::Unwanted;
        if !is_wanted() {
            return false;
        }
        // A copy of this tab writes the same record.
        if let Ok(Some(stored)) = self.shared.disk.record(self.id()).await {
            let mut record = self.record.borrow_mut();
            record.is_sent |= stored.is_sent;
            record.queued_at = record.queued_at.or(stored.queued_at);
        }
        let record = self.record.borrow().clone();
        is_wanted() && self.shared.disk.write_record(self.id(), &record).await.is_ok()
    }

    async fn copy(self: Rc<Self>) {
        // The record comes first, since chunks are found by it.
        let mut is_whole = self.store_record().await;
        if is_whole {
            let _turn = self.shared.copying.lock().await;
            is_whole = self.bytes.copy().await.is_ok();
        }
        self.record.borrow_mut().is_whole = is_whole;
        if is_whole && self.store_record().await {
            self.status.write().copy = LocalCopy::Whole;
            return;
        }
        self.record.borrow_mut().is_whole = false;
        self.status.write().copy = LocalCopy::Refused;
        // The drafts need the room.
        _ = self.shared.disk.remove_chunks(self.id()).await;
    }

    /// Goes on from what an earlier page load stored.
    async fn reopen(self: Rc<Self>) {
        let stored = self.shared.disk.record(self.id()).await;
        if let Err(error) = &stored {
            logging::warn!("formwork: a draft's file cannot be read: {}", error.0);
        }
        let Some(record) = stored.ok().flatten().filter(|record| record.provider == self.shared.name) else {
            return self.set_stage(Stage::Missing);
        };
        self.status.write().copy = if record.is_whole { LocalCopy::Whole } else { LocalCopy::Refused };
        self.record.replace(record);
        self.send().await;
    }

    async fn send(self: Rc<Self>) {
        let url = self.record.borrow().url.clone();
        if let Some(url) = url
            && !self.shared.uploader.is_gone(url).await
        {
            return self.set_stage(Stage::Arrived);
        }
        self.record.borrow_mut().url = None;
        if !self.has_original() && !self.record.borrow().is_whole {
            return self.set_stage(Stage::Missing);
        }
        let mut pause = FIRST_PAUSE_MS;
        loop {
            let before = self.status.read_untracked().arrived;
            match self.try_once().await {
                Ok(url) => {
                    self.record.borrow_mut().url = Some(url);
                    self.store_record().await;
                    return self.set_stage(Stage::Arrived);
                }
                Err(UploadError::Refused(reason)) => return self.set_stage(Stage::Refused(reason)),
                Err(UploadError::Interrupted) => self.set_stage(Stage::Interrupted),
            }
            let has_advanced = self.status.read_untracked().arrived > before;
            pause = if has_advanced { FIRST_PAUSE_MS } else { (pause * 2).min(LONGEST_PAUSE_MS) };
            TimeoutFuture::new(pause).await;
        }
    }

    async fn try_once(self: &Rc<Self>) -> Result<String, UploadError> {
        let _turn = Turn::wait_for(&self.shared.uploads).await;
        if self.stage() == Stage::Waiting {
            self.set_stage(Stage::Sending);
        }
        let transfer = self.clone();
        let remember = move |resume: String| {
            transfer.record.borrow_mut().resume = Some(resume);
            let transfer = transfer.clone();
            spawn_local(async move { _ = transfer.store_record().await });
        };
        let status = self.status.clone();
        let report = move |arrived: u64| {
            let mut status = status.write();
            if status.stage != Stage::Dropped {
                status.stage = Stage::Sending;
                status.arrived = arrived;
            }
        };
        let resume = self.record.borrow().resume.clone();
        let upload = Upload {
            bytes: self.bytes.clone(),
            resume,
            remember: Box::new(remember),
            report: Box::new(report),
        };
        self.shared.uploader.upload(upload).await
    }
}
