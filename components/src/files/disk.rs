//! The files of drafts, in a database of their own.
//!
//! `file/ID` holds a [`Record`]. `bytes/ID/N` holds the Nth chunk, as a `Uint8Array`.

use crate::browser::{
    now,
    storage::{Disk, DiskError, Step},
};
use formwork_core::state::draft;
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsCast;

/// It is part of the stored format.
pub const CHUNK_BYTES: u64 = 4 << 20;

const ADDRESS_KEPT_MS: u64 = 90 * 24 * 3_600_000;

const RECORDS: &str = "file/";

pub(crate) fn files_name(app: &str) -> String {
    format!("formwork/{app}/files")
}

/// How a file stands.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Record {
    /// The name of the `FileUploads` that it belongs to.
    pub provider: String,
    /// Whether all its chunks are here.
    pub is_whole: bool,
    /// What its uploader needs to go on.
    pub resume: Option<String>,
    /// Where it has arrived.
    pub url: Option<String>,
    /// An action has been given the address, so the upload may be in use.
    pub is_sent: bool,
    /// When it was saved in a collection, if that was before its upload. In milliseconds since 1970.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub queued_at: Option<u64>,
}

impl Record {
    /// A draft that was begun while the file was queued may still name it so, and will need its address.
    pub fn must_keep_address(&self) -> bool {
        let is_recent =
            self.queued_at.is_some_and(|queued_at| now().saturating_sub(queued_at) < ADDRESS_KEPT_MS);
        is_recent && self.url.is_some()
    }
}

pub struct FileDisk(Disk);

fn chunks_key(id: &str) -> String {
    format!("bytes/{id}/")
}

fn read_record(stored: &wasm_bindgen::JsValue) -> Result<Record, DiskError> {
    let body = draft::decode(&stored.as_string().unwrap_or_default())?;
    serde_json::from_value(body).map_err(|error| DiskError(error.to_string()))
}

impl FileDisk {
    pub fn new(app: &str) -> Self {
        Self(Disk::new(&files_name(app)))
    }

    pub async fn record(&self, id: &str) -> Result<Option<Record>, DiskError> {
        self.0.get(&[RECORDS, id].concat()).await?.as_ref().map(read_record).transpose()
    }

    /// Each with its file's id. One that a later release wrote is left out, and so left alone.
    pub async fn records(&self) -> Result<Vec<(String, Record)>, DiskError> {
        let [stored] = self.0.scan([RECORDS]).await?;
        Ok(stored.into_iter().filter_map(|(id, record)| Some((id, read_record(&record).ok()?))).collect())
    }

    pub async fn write_record(&self, id: &str, record: &Record) -> Result<(), DiskError> {
        // No file builds on another, so one can be stored even after the browser has deleted the rest.
        self.0.start_over();
        self.0.write(vec![Step::Put([RECORDS, id].concat(), draft::encode(record).into())]).await
    }

    pub async fn chunk(&self, id: &str, number: u64) -> Result<Uint8Array, DiskError> {
        let stored = self.0.get(&format!("{}{number}", chunks_key(id))).await?;
        stored.and_then(|chunk| chunk.dyn_into().ok()).ok_or_else(|| DiskError("a chunk is missing".into()))
    }

    pub async fn write_chunk(&self, id: &str, number: u64, chunk: Uint8Array) -> Result<(), DiskError> {
        self.0.write(vec![Step::Put(format!("{}{number}", chunks_key(id)), chunk.into())]).await
    }

    pub async fn remove_chunks(&self, id: &str) -> Result<(), DiskError> {
        self.0.write(vec![Step::RemovePrefix(chunks_key(id))]).await
    }

    pub async fn remove(&self, id: &str) -> Result<(), DiskError> {
        self.0.write(vec![Step::RemovePrefix(chunks_key(id)), Step::Remove([RECORDS, id].concat())]).await
    }
}
