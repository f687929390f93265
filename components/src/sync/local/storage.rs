//! A replica's records and chunks in IndexedDB.

use crate::{
    browser::disk::{Disk, Step},
    sync::SyncError,
};
use formwork_core::sync::{Batch, Record};
use js_sys::Uint8Array;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use wasm_bindgen::{JsCast, JsValue};

const RECORDS: &str = "record";

/// A collection's id, a chunk's number and its bytes, as a `Uint8Array` or a `Blob`.
pub(in crate::sync) type Chunks<'a> = Vec<(&'a str, usize, JsValue)>;

pub(in crate::sync) enum Storage {
    Disk(Disk),
    /// Storage is blocked, so all lasts until the page is unloaded. This holds the chunks.
    Memory(RefCell<FxHashMap<String, JsValue>>),
}

fn chunks_of(collection: &str) -> String {
    format!("chunk{}/", formwork_core::path::Path::root().child(collection))
}

impl Storage {
    /// With its records, and whether all of them could be read. The others are left as they are.
    pub async fn open(name: &str) -> Result<(Self, Batch, bool), SyncError> {
        let disk = Disk::new(name);
        let [texts] = disk.scan([RECORDS]).await?;
        let records: Batch =
            texts.iter().filter_map(|(_, text)| Record::decode(&text.as_string()?).ok()).collect();
        let is_whole = records.put.len() == texts.len();
        Ok((Self::Disk(disk), records, is_whole))
    }

    /// The stored outbox.
    pub async fn outbox(&self) -> Result<Batch, SyncError> {
        let Self::Disk(disk) = self else { return Ok(Batch::default()) };
        let [texts] = disk.scan([&[RECORDS, "/outbox/"].concat()]).await?;
        Ok(texts.iter().filter_map(|(_, text)| Record::decode(&text.as_string()?).ok()).collect())
    }

    /// All of it or none.
    pub async fn write(&self, batch: &Batch, chunks: Chunks<'_>) -> Result<(), SyncError> {
        let chunks = chunks
            .into_iter()
            .map(|(collection, number, bytes)| (format!("{}{number}", chunks_of(collection)), bytes));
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
            let stays =
                batch.put.iter().any(|record| matches!(record, Record::Collection(known) if known.id == *id));
            steps.extend([
                Step::Remove([RECORDS, &own].concat()),
                Step::RemovePrefix([RECORDS, &fields].concat()),
            ]);
            steps.extend((!stays).then(|| Step::RemovePrefix(chunks_of(id))));
        }
        steps.extend(batch.remove.iter().map(|key| Step::Remove([RECORDS, key].concat())));
        steps.extend(
            batch
                .put
                .iter()
                .map(|record| Step::Put([RECORDS, &record.key()].concat(), record.encode().into())),
        );
        steps.extend(chunks.map(|(key, bytes)| Step::Put(key, bytes)));
        Ok(disk.write(steps).await?)
    }

    pub async fn chunk(&self, collection: &str, number: usize) -> Result<Option<Uint8Array>, SyncError> {
        let key = format!("{}{number}", chunks_of(collection));
        let stored = match self {
            Self::Disk(disk) => disk.get(&key).await?,
            Self::Memory(held) => held.borrow().get(&key).cloned(),
        };
        Ok(match stored.map(JsCast::dyn_into::<web_sys::Blob>) {
            Some(Ok(blob)) => blob.array_buffer().await.ok().map(|buffer| Uint8Array::new(&buffer)),
            Some(Err(bytes)) => bytes.dyn_into().ok(),
            None => None,
        })
    }
}
