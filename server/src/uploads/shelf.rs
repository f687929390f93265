//! How uploads lie in an object store.
//!
//! | Object | Holds |
//! |---|---|
//! | `files/ID/info` | [`Info`], as JSON |
//! | `files/ID/parts/OFFSET` | The bytes from that offset on |
//! | `files/ID/fate` | Whether it is kept for good, or is being removed |
//! | `open/ID` | Nothing. It lists the uploads with no fate yet, so that a sweep need not list all files. |
//!
//! No object is ever rewritten. Of two requests that put the same one, the second is refused, so servers need no lock.

use crate::ApiError;
use axum::body::Bytes;
use futures::{StreamExt, TryStreamExt, stream::BoxStream};
use object_store::{
    Error, GetOptions, ObjectMeta, ObjectStore, ObjectStoreExt, PutMode, PutPayload, path::Path,
};
use serde::{Deserialize, Serialize};
use std::{
    ops::Range,
    sync::Arc,
    time::{Duration, SystemTime},
};

const FORMAT: u32 = 1;
const ID_BYTES: usize = 16;

/// What an upload was declared to be.
#[derive(Serialize, Deserialize)]
pub(super) struct Info {
    pub name: String,
    pub size: u64,
    pub media_type: String,
    pub owner: String,
}

#[derive(Serialize, Deserialize)]
struct Versioned {
    format: u32,
    body: Info,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Fate {
    Kept,
    Removed,
}

/// The parts that have arrived, in order and with no gap.
pub(super) struct Parts(pub Vec<Range<u64>>);

impl Parts {
    pub fn end(&self) -> u64 {
        self.0.last().map_or(0, |part| part.end)
    }
}

#[derive(Clone)]
pub(super) struct Shelf(pub Arc<dyn ObjectStore>);

impl From<Error> for ApiError {
    fn from(error: Error) -> Self {
        Self::internal(&error)
    }
}

pub(super) fn is_id(text: &str) -> bool {
    text.len() == ID_BYTES * 2 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}

fn object(id: &str, name: &str) -> Path {
    format!("files/{id}/{name}").into()
}

fn part(id: &str, offset: u64) -> Path {
    object(id, &format!("parts/{offset:020}"))
}

fn listing(id: &str) -> Path {
    format!("open/{id}").into()
}

impl Shelf {
    /// Says whether it was put, and not there before.
    async fn put_new(&self, path: &Path, payload: PutPayload) -> Result<bool, ApiError> {
        match self.0.put_opts(path, payload, PutMode::Create.into()).await {
            Ok(_) => Ok(true),
            Err(Error::AlreadyExists { .. }) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }

    async fn read(&self, path: &Path) -> Result<Option<Bytes>, ApiError> {
        match self.0.get(path).await {
            Ok(found) => Ok(Some(found.bytes().await?)),
            Err(Error::NotFound { .. }) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    async fn delete(&self, path: &Path) -> Result<(), ApiError> {
        match self.0.delete(path).await {
            Ok(()) | Err(Error::NotFound { .. }) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    async fn list(&self, below: Path) -> Result<Vec<ObjectMeta>, ApiError> {
        Ok(self.0.list(Some(&below)).try_collect().await?)
    }

    /// Gives the new upload's id.
    pub async fn create(&self, info: Info) -> Result<String, ApiError> {
        let mut random = [0; ID_BYTES];
        getrandom::fill(&mut random).map_err(|error| ApiError::internal(&error))?;
        let id: String = random.iter().map(|byte| format!("{byte:02x}")).collect();
        // First, so that whatever follows can be swept.
        self.put_new(&listing(&id), PutPayload::new()).await?;
        let json = serde_json::to_vec(&Versioned { format: FORMAT, body: info })?;
        self.put_new(&object(&id, "info"), json.into()).await?;
        Ok(id)
    }

    pub async fn info(&self, id: &str) -> Result<Option<Info>, ApiError> {
        let Some(json) = self.read(&object(id, "info")).await? else { return Ok(None) };
        match serde_json::from_slice(&json)? {
            Versioned { format: FORMAT, body } => Ok(Some(body)),
            _ => Err(ApiError::internal(&format!("the upload {id} is from a later release"))),
        }
    }

    pub async fn parts(&self, id: &str) -> Result<Parts, ApiError> {
        let mut found = Vec::new();
        for listed in self.list(object(id, "parts")).await? {
            if let Some(offset) = listed.location.filename().and_then(|name| name.parse::<u64>().ok()) {
                found.push(offset..offset + listed.size);
            }
        }
        found.sort_by_key(|part| part.start);
        let mut parts = Parts(Vec::new());
        for part in found {
            if part.start == parts.end() {
                parts.0.push(part);
            }
        }
        Ok(parts)
    }

    /// Says whether it was stored. It is not if another request has stored a part there.
    pub async fn add_part(&self, id: &str, offset: u64, bytes: Vec<u8>) -> Result<bool, ApiError> {
        let is_stored = self.put_new(&part(id, offset), bytes.into()).await?;
        // An upload that was cancelled meanwhile is in no listing, so no sweep would find this part.
        if self.read(&object(id, "info")).await?.is_none() {
            self.delete(&part(id, offset)).await?;
            return Err(ApiError::not_found("file"));
        }
        Ok(is_stored)
    }

    /// Some of a file's bytes, read as they are needed.
    pub fn stream(
        &self,
        id: String,
        parts: Parts,
        wanted: Range<u64>,
    ) -> BoxStream<'static, Result<Bytes, Error>> {
        let store = self.0.clone();
        let Range { start, end } = wanted;
        let read = move |held: Range<u64>| {
            let store = store.clone();
            let path = part(&id, held.start);
            let within = start.max(held.start) - held.start..end.min(held.end) - held.start;
            let options = GetOptions { range: Some(within.into()), ..GetOptions::default() };
            async move { store.get_opts(&path, options).await.map(|found| found.into_stream()) }
        };
        let touched = parts.0.into_iter().filter(move |held| held.start < end && start < held.end);
        futures::stream::iter(touched).then(read).try_flatten().boxed()
    }

    /// Gives an upload a fate unless it has one, and gives the one that holds.
    pub async fn decide(&self, id: &str, wanted: Fate) -> Result<Fate, ApiError> {
        let path = object(id, "fate");
        self.put_new(&path, serde_json::to_vec(&wanted)?.into()).await?;
        let is_there = self.read(&object(id, "info")).await?.is_some();
        let fate = match self.read(&path).await? {
            Some(json) if is_there => serde_json::from_slice(&json)?,
            _ => Fate::Removed,
        };
        match fate {
            Fate::Kept => self.delete(&listing(id)).await?,
            Fate::Removed => self.remove(id).await?,
        }
        Ok(fate)
    }

    /// If it is cut short, a sweep goes on with it.
    pub async fn remove(&self, id: &str) -> Result<(), ApiError> {
        self.put_new(&listing(id), PutPayload::new()).await?;
        self.delete(&object(id, "info")).await?;
        for listed in self.list(object(id, "")).await? {
            self.delete(&listed.location).await?;
        }
        self.delete(&listing(id)).await
    }

    pub async fn sweep(&self, abandoned_after: Duration) -> Result<usize, ApiError> {
        let is_old = |listed: &ObjectMeta| {
            SystemTime::from(listed.last_modified).elapsed().is_ok_and(|age| age >= abandoned_after)
        };
        let mut removed = 0;
        for listed in self.list("open".into()).await?.into_iter().filter(is_old) {
            let Some(id) = listed.location.filename().filter(|id| is_id(id)) else { continue };
            let is_abandoned = self.list(object(id, "parts")).await?.iter().all(is_old);
            if is_abandoned && self.decide(id, Fate::Removed).await? == Fate::Removed {
                removed += 1;
            }
        }
        Ok(removed)
    }
}
