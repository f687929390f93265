//! Brings a table's chunks from this browser's storage, or else from the server.

use super::{SharedTable, rows::Open};
use crate::sync::{
    SyncError,
    local::{Local, NewChunk},
};
use formwork_core::{
    sync::Home,
    table::{Chunk, DamagedChunk},
};
use futures::{StreamExt, channel::mpsc::UnboundedReceiver, future::select};
use gloo::timers::future::TimeoutFuture;
use std::rc::Rc;

const RETRY_MS: u32 = 3_000;

impl SharedTable {
    pub(super) async fn load(self, local: Rc<Local>, mut retries: UnboundedReceiver<()>) {
        let mut number = 0;
        while number < self.open.manifest.chunks.len() {
            let chunk = self.chunk(&local, number).await;
            let has_come = chunk.is_ok();
            self.open.receive(chunk);
            if has_come {
                number += 1;
            } else {
                select(TimeoutFuture::new(RETRY_MS), retries.next()).await;
            }
        }
    }

    async fn chunk(&self, local: &Local, number: usize) -> Result<Chunk, SyncError> {
        let Open { id, manifest, .. } = &*self.open;
        let fits = |bytes: &[u8]| {
            Chunk::from_bytes(bytes).ok().filter(|it| {
                it.rows() == manifest.chunks[number] as usize && it.columns() == manifest.fields.len()
            })
        };
        let stored = local.stored_chunk(id, number).await;
        if let Ok(Some(bytes)) = &stored
            && let Some(chunk) = fits(&bytes.to_vec())
        {
            return Ok(chunk);
        }
        let is_on_server =
            local.replica.borrow().collections().get(id).is_some_and(|it| it.home != Home::Local);
        if !is_on_server {
            return Err(stored.err().unwrap_or(SyncError::RowsMissing));
        }
        let bytes = self.collections.transport()?.chunk(id, number).await?;
        let fetched = NewChunk { collection: id, number, bytes: bytes[..].into() };
        // If it cannot be kept, it is fetched again next time.
        _ = local.store(Default::default(), vec![fetched]).await;
        fits(&bytes).ok_or_else(|| SyncError::Storage(DamagedChunk.to_string()))
    }
}
