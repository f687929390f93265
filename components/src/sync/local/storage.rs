//! A replica's records and chunks in IndexedDB.

use crate::{
    browser::storage::{Disk, DiskError, Step},
    sync::SyncError,
};
use formwork_core::sync::{Batch, Record};
use js_sys::Uint8Array;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use wasm_bindgen::JsCast;

const RECORDS: &str = "record";

/// A chunk on its way to storage.
pub(crate) struct NewChunk<'a> {
    pub collection: &'a str,
    pub number: usize,
    pub bytes: Uint8Array,
}

pub(in crate::sync) enum Storage {
    Disk(Disk),
    /// Storage is blocked, so all lasts until the page is unloaded. This holds the chunks.
    Memory(RefCell<FxHashMap<String, Uint8Array>>),
}

/// A snapshot's parts are kept among the chunks, under numbers that no chunk has. `place` is from 0.
pub(crate) fn part_number(place: usize) -> usize {
    1_000_000 + place
}

fn chunks_of(collection: &str) -> String {
    format!("chunk{}/", formwork_core::path::Path::root().child(collection))
}

fn chunk_key(collection: &str, number: usize) -> String {
    format!("{}{number}", chunks_of(collection))
}

fn record_key(key: &str) -> String {
    [RECORDS, key].concat()
}

/// The records that could be read. The others are left as they are.
pub(super) struct Contents {
    pub records: Batch,
    pub is_whole: bool,
}

async fn read(disk: &Disk, prefix: &str) -> Result<Contents, SyncError> {
    let [texts] = disk.scan([&record_key(prefix)]).await?;
    let records: Batch =
        texts.iter().filter_map(|(_, text)| Record::decode(&text.as_string()?).ok()).collect();
    let is_whole = records.put.len() == texts.len();
    Ok(Contents { records, is_whole })
}

impl Storage {
    pub(super) async fn open(name: &str) -> Result<(Self, Contents), SyncError> {
        let disk = Disk::new(name);
        let contents = read(&disk, "").await?;
        Ok((Self::Disk(disk), contents))
    }

    /// Whether the database that this page began with can no longer be written.
    pub fn is_lost(&self) -> bool {
        matches!(self, Self::Disk(disk) if disk.is_lost())
    }

    /// All that is stored now, if it can be trusted to be all.
    pub async fn records(&self) -> Option<Batch> {
        let Self::Disk(disk) = self else { return None };
        let contents = read(disk, "").await.ok()?;
        if disk.is_cleared() {
            return None;
        }
        Some(contents.records)
    }

    /// The stored outbox.
    pub async fn outbox(&self) -> Result<Batch, SyncError> {
        let Self::Disk(disk) = self else { return Ok(Batch::default()) };
        Ok(read(disk, "/outbox/").await?.records)
    }

    /// The stored edits that came back.
    pub async fn returned(&self) -> Result<Batch, SyncError> {
        let Self::Disk(disk) = self else { return Ok(Batch::default()) };
        Ok(read(disk, "/returned/").await?.records)
    }

    /// All of it or none.
    pub async fn write(&self, batch: &Batch, chunks: Vec<NewChunk<'_>>) -> Result<(), SyncError> {
        let chunks = chunks.into_iter().map(|it| (chunk_key(it.collection, it.number), it.bytes));
        let disk = match self {
            Self::Disk(disk) => disk,
            Self::Memory(held) => {
                held.borrow_mut().extend(chunks);
                return Ok(());
            }
        };
        let mut steps = Vec::new();
        for id in &batch.forget {
            let (own, fields) = Record::keys_of(id);
            steps.push(Step::Remove(record_key(&own)));
            steps.push(Step::RemovePrefix(record_key(&fields)));
            let is_own = |record: &Record| matches!(record, Record::Collection(known) if known.id == *id);
            if !batch.put.iter().any(is_own) {
                steps.push(Step::RemovePrefix(chunks_of(id)));
            }
        }
        steps.extend(chunks.map(|(key, bytes)| Step::Put(key, bytes.into())));
        steps.extend(batch.remove.iter().map(|key| Step::Remove(record_key(key))));
        for record in &batch.put {
            steps.push(Step::Put(record_key(&record.key()), record.encode().into()));
        }
        Ok(disk.write(steps).await?)
    }

    pub async fn chunk(&self, collection: &str, number: usize) -> Result<Option<Uint8Array>, SyncError> {
        let key = chunk_key(collection, number);
        let stored = match self {
            Self::Disk(disk) => disk.get(&key).await?,
            Self::Memory(held) => return Ok(held.borrow().get(&key).cloned()),
        };
        let Some(stored) = stored else { return Ok(None) };
        // Format 1 allows a `Blob` in place of the bytes.
        if let Some(blob) = stored.dyn_ref::<web_sys::Blob>() {
            let buffer = blob.array_buffer().await.map_err(DiskError::from)?;
            return Ok(Some(Uint8Array::new(&buffer)));
        }
        Ok(stored.dyn_into().ok())
    }
}
