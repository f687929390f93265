//! Keeps a transfer running for each file that the store or the queue names, and clears away the rest.

use super::{
    disk::Record,
    queue::FileQueue,
    queued,
    transfer::{Shared, Stage, Transfer},
};
use crate::{
    browser::{after_settling, random_id},
    keep::Keeping,
    state::{Runtime, until},
};
use formwork_core::{
    form::{Attachment, FILE_MARK, Problem, QUEUED_URL},
    path::Path,
    state::{Change, Keep},
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::{cell::RefCell, rc::Rc, sync::Arc};
use wasm_bindgen_futures::spawn_local;

/// A file that input or the queue names, and that has no address there.
struct Held {
    file: Attachment,
    is_stored: bool,
    is_queued: bool,
}

/// Whether a file that has left the store may be brought back.
#[derive(Clone, Copy, PartialEq)]
enum Removal {
    Final,
    /// A draft layer has an undo.
    InLayer,
}

pub struct Transfers {
    shared: Rc<Shared>,
    runtime: Arc<Runtime>,
    keeping: Option<Keeping>,
    queue: Option<Rc<dyn FileQueue>>,
    by_id: RefCell<FxHashMap<String, Rc<Transfer>>>,
    added: ArcTrigger,
    /// The files that an undo may need, and that are only on the disk. The next page load clears them.
    spared: RefCell<Vec<String>>,
}

impl Transfers {
    pub fn start(
        shared: Shared,
        runtime: Arc<Runtime>,
        keeping: Option<Keeping>,
        queue: Option<Rc<dyn FileQueue>>,
    ) -> Rc<Self> {
        let transfers = Rc::new(Self {
            shared: Rc::new(shared),
            runtime,
            keeping,
            queue,
            by_id: RefCell::default(),
            added: ArcTrigger::new(),
            spared: RefCell::default(),
        });
        if let Some(queue) = &transfers.queue {
            let following = transfers.clone();
            queue.listen(Box::new(move || following.follow_store(Removal::Final)));
        }
        transfers.follow_store(Removal::Final);
        transfers.sweep_soon();
        transfers
    }

    /// Takes a file that the user chose. Its transfer starts once the attachment is in the store.
    pub fn add(&self, original: &web_sys::File) -> Attachment {
        let file = Attachment::new(random_id(), original.name(), original.size() as u64, original.type_());
        let transfer = Transfer::new(file.clone(), Some(original.clone().into()), self.shared.clone());
        self.by_id.borrow_mut().insert(file.id.clone(), transfer);
        file
    }

    /// Tracked.
    pub fn get(&self, id: &str) -> Option<Rc<Transfer>> {
        crate::state::track_quietly(&self.added);
        self.by_id.borrow().get(id).cloned()
    }

    pub fn all(&self) -> Vec<Rc<Transfer>> {
        self.by_id.borrow().values().cloned().collect()
    }

    pub fn note(self: &Rc<Self>, changes: &[Change]) {
        let has_file =
            |change: &&Change| change.old.iter().chain(&change.new).any(|it| it.json.contains(FILE_MARK));
        let Some(change) = changes.iter().find(has_file) else { return };
        let is_in_layer = !self.runtime.tree.get().layers(&change.path).is_empty();
        self.follow_store(if is_in_layer { Removal::InLayer } else { Removal::Final });
    }

    fn held(&self) -> FxHashMap<String, Held> {
        let mut held = FxHashMap::default();
        let store = self.runtime.store.get();
        for (_, entry) in store.input(&Path::root()).filter(|(_, entry)| entry.json.contains(FILE_MARK)) {
            for file in unsent_files(&entry.json) {
                let is_stored = entry.keep == Keep::View && self.keeping.is_some();
                held.entry(file.id.clone())
                    .or_insert(Held { file, is_stored, is_queued: false })
                    .is_stored |= is_stored;
            }
        }
        for file in self.queue.iter().flat_map(|queue| queue.files()) {
            held.insert(file.id.clone(), Held { file, is_stored: true, is_queued: true });
        }
        held
    }

    fn follow_store(self: &Rc<Self>, removal: Removal) {
        let held = self.held();
        for transfer in self.all() {
            if transfer.stage() != Stage::Dropped && !held.contains_key(&transfer.bytes.file.id) {
                self.release(transfer, removal);
            }
        }
        for (id, Held { file, is_stored, is_queued }) in held {
            let known = self.by_id.borrow().get(&id).cloned();
            let transfer = known.unwrap_or_else(|| Transfer::new(file, None, self.shared.clone()));
            if transfer.stage() == Stage::Dropped {
                self.spared.borrow_mut().retain(|spared| *spared != id);
                transfer.start(is_stored);
                self.by_id.borrow_mut().insert(id, transfer.clone());
                self.added.notify();
            }
            if is_queued && let Some(queue) = &self.queue {
                transfer.follow(queued::see_through(transfer.clone(), queue.clone()));
            }
        }
    }

    /// The user's own file stays at hand for an undo, unless it has been sent.
    fn release(self: &Rc<Self>, transfer: Rc<Transfer>, removal: Removal) {
        let id = transfer.bytes.file.id.clone();
        let record = transfer.stop();
        if record.is_sent || !transfer.has_original() {
            self.by_id.borrow_mut().remove(&id);
        }
        if removal == Removal::InLayer && !record.is_sent && !transfer.has_original() {
            return self.spared.borrow_mut().push(id);
        }
        let transfers = self.clone();
        // By then the journal has the change.
        after_settling(move || {
            spawn_local(async move { transfers.clear_unless_held(vec![(id, record)]).await });
        });
    }

    /// Clears the files of drafts that have expired or been deleted.
    pub fn sweep_soon(self: &Rc<Self>) {
        let transfers = self.clone();
        spawn_local(async move { transfers.sweep().await });
    }
    async fn sweep(&self) {
        self.runtime.restored().await;
        if self.keeping.is_some()
            && let Ok(mut records) = self.shared.disk.records().await
        {
            let held = self.held();
            let is_in_use = |id: &String| held.contains_key(id) || self.spared.borrow().contains(id);
            let is_only_address = |record: &Record| !record.is_whole && record.must_keep_address();
            records.retain(|(id, record)| {
                record.provider == self.shared.name && !is_in_use(id) && !is_only_address(record)
            });
            self.clear_unless_held(records).await;
        }
    }

    /// Another tab's draft may hold the same file. If the drafts cannot be read, all stays until a later sweep.
    async fn clear_unless_held(&self, files: Vec<(String, Record)>) {
        let in_drafts = match &self.keeping {
            Some(keeping) if !files.is_empty() => keeping.values_with(FILE_MARK).await,
            _ => Ok(Vec::new()),
        };
        let Ok(in_drafts) = in_drafts else { return };
        let in_drafts: Vec<Attachment> = in_drafts.iter().flat_map(|json| unsent_files(json)).collect();
        for (id, record) in files {
            if in_drafts.iter().any(|file| file.id == id) || self.held().contains_key(&id) {
                continue;
            }
            let mut is_sent = record.is_sent;
            if self.keeping.is_some() {
                // A copy of this tab may have sent it.
                let Ok(stored) = self.shared.disk.record(&id).await else { continue };
                if self.held().contains_key(&id)
                    || stored.as_ref().is_some_and(|it| it.provider != self.shared.name)
                {
                    continue;
                }
                let stored = stored.unwrap_or_default();
                // A file is in the queue before it leaves its draft, so the queue is asked second.
                if stored.queued_at.is_some() && self.may_be_queued(&id).await {
                    continue;
                }
                is_sent |= stored.is_sent;
                self.clear(&id, stored).await;
            }
            if let Some(resume) = record.resume.filter(|_| !is_sent) {
                self.shared.uploader.abandon(resume).await;
            }
        }
    }

    async fn may_be_queued(&self, id: &str) -> bool {
        let Some(queue) = &self.queue else { return true };
        queue.needs(id).await || self.held().contains_key(id)
    }

    async fn clear(&self, id: &str, record: Record) {
        let disk = &self.shared.disk;
        if !record.must_keep_address() {
            _ = disk.remove(id).await;
        } else if disk.remove_chunks(id).await.is_ok() {
            _ = disk.write_record(id, &Record { is_whole: false, ..record }).await;
        }
    }

    /// Marks the new files in a form's data as queued, and says whether that could be done.
    pub async fn enqueue(&self, data: &mut Value) -> bool {
        if !self.queue.as_ref().is_some_and(|queue| queue.is_durable()) {
            return false;
        }
        let new: Vec<Attachment> =
            Attachment::all_in(data).into_iter().filter(|file| file.url.is_none()).collect();
        let transfers: Vec<Rc<Transfer>> =
            new.iter().filter_map(|file| untrack(|| self.get(&file.id))).collect();
        if transfers.len() < new.len() || !queued::enqueue(&transfers).await {
            return false;
        }
        add_urls(data, &new.into_iter().map(|file| (file.id, QUEUED_URL.into())).collect());
        true
    }

    /// Waits for the files in a form's data, and gives each its address.
    pub async fn finish(&self, data: &mut Value) -> Result<(), Problem> {
        let not_sent = |file: &Attachment| {
            Problem::new("", "Nothing was sent: “{name}” is not uploaded.").with("name", &file.name)
        };
        let mut waited_for = Vec::new();
        for file in Attachment::all_in(data).into_iter().filter(|file| !file.is_uploaded()) {
            let transfer = untrack(|| self.get(&file.id)).ok_or_else(|| not_sent(&file))?;
            // One that arrived long ago may have been cleared away, and a cause of failure may have passed.
            if !matches!(transfer.stage(), Stage::Waiting | Stage::Sending | Stage::Dropped) {
                transfer.send_again();
            }
            waited_for.push(transfer);
        }

        let watched = waited_for.clone();
        let outcome = move || {
            let stages: Vec<Stage> =
                watched.iter().map(|transfer| transfer.status.read().stage.clone()).collect();
            let has_failed =
                |stage: &Stage| matches!(stage, Stage::Refused(_) | Stage::Missing | Stage::Dropped);
            match stages.iter().position(has_failed) {
                Some(at) => Some(Err(not_sent(&watched[at].bytes.file))),
                None if stages.iter().all(|stage| *stage == Stage::Arrived) => Some(Ok(())),
                None => None,
            }
        };
        until(outcome).await?;

        let mut urls = FxHashMap::default();
        for transfer in waited_for {
            let file = &transfer.bytes.file;
            urls.insert(file.id.clone(), transfer.hand_over().await.ok_or_else(|| not_sent(file))?);
        }
        add_urls(data, &urls);
        Ok(())
    }
}

fn unsent_files(json: &str) -> Vec<Attachment> {
    let mut files = Attachment::all_in(&serde_json::from_str(json).unwrap_or_default());
    files.retain(|file| !file.is_uploaded());
    files
}

fn add_urls(value: &mut Value, urls: &FxHashMap<String, String>) {
    if let Some(url) = value.get(FILE_MARK).and_then(Value::as_str).and_then(|id| urls.get(id)) {
        value["url"] = url.as_str().into();
    }
    match value {
        Value::Array(items) => {
            for item in items.iter_mut() {
                add_urls(item, urls);
            }
        }
        Value::Object(members) => {
            for member in members.values_mut() {
                add_urls(member, urls);
            }
        }
        _ => {}
    }
}
