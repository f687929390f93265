//! Brings a table's chunks, or its snapshot's parts, from this browser's storage or else from the server.

use super::{SharedTable, rows::Open};
use crate::sync::{
    SyncError,
    local::{Local, NewChunk},
    pieces::{Due, Piece},
};
use formwork_core::{sync::Home, table::DamagedChunk};
use futures::{StreamExt, channel::mpsc::UnboundedReceiver, future::select};
use gloo::timers::future::TimeoutFuture;
use std::rc::Rc;

const RETRY_MS: u32 = 3_000;

impl SharedTable {
    pub(super) async fn load(self, local: Rc<Local>, mut retries: UnboundedReceiver<()>) {
        let mut next = Due::first(self.open.snapshot, &self.open.manifest);
        while let Some(due) = &next {
            match self.piece(&local, due).await {
                Ok(piece) => {
                    next = due.after(&piece, &self.open.manifest);
                    self.open.receive(Ok(piece));
                }
                Err(error) => {
                    self.open.receive(Err(error));
                    select(TimeoutFuture::new(RETRY_MS), retries.next()).await;
                }
            }
        }
    }

    async fn piece(&self, local: &Local, due: &Due) -> Result<Piece, SyncError> {
        let Open { id, manifest, .. } = &*self.open;
        let unreadable = match due.stored(local, id, manifest).await {
            Ok(Some(piece)) => return Ok(piece),
            Ok(None) => SyncError::RowsMissing,
            Err(error) => error,
        };
        let is_on_server =
            local.replica.borrow().collections().get(id).is_some_and(|it| it.home != Home::Local);
        if !is_on_server {
            return Err(unreadable);
        }
        let transport = self.collections.transport()?;
        let bytes = match due {
            Due::Chunk(number) => transport.chunk(id, *number).await?,
            Due::Part { snapshot, name, .. } => transport.part(id, *snapshot, name).await?,
        };
        let labelled = [&due.label()[..], &bytes].concat();
        let fetched = NewChunk { collection: id, number: due.stored_number(), bytes: labelled[..].into() };
        // If it cannot be kept, it is fetched again next time.
        _ = local.store(Default::default(), vec![fetched]).await;
        due.read(&bytes, manifest).ok_or_else(|| SyncError::Storage(DamagedChunk.to_string()))
    }
}
