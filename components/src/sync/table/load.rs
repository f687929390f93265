//! Brings a table's chunks, or its snapshot's parts, from this browser's storage or else from the server.

use super::{
    SharedTable,
    rows::{Open, Piece},
};
use crate::sync::{
    Collections, SyncError,
    local::{Local, NewChunk, part_number},
    upload::Unfolded,
};
use formwork_core::{
    sync::{
        Home,
        protocol::{Manifest, Mark},
    },
    table::{Chunk, DamagedChunk, Part},
};
use futures::{StreamExt, channel::mpsc::UnboundedReceiver, future::select};
use gloo::timers::future::TimeoutFuture;
use std::rc::Rc;

const RETRY_MS: u32 = 3_000;

/// The piece of a table that is to come next.
enum Due {
    Chunk(usize),
    Part { snapshot: Mark, place: usize, name: String },
}

impl Due {
    fn first(open: &Open) -> Option<Self> {
        match open.snapshot {
            Some(snapshot) => Some(Self::Part { snapshot, place: 0, name: String::new() }),
            None if open.manifest.chunks.is_empty() => None,
            None => Some(Self::Chunk(0)),
        }
    }

    fn after(&self, piece: &Piece, manifest: &Manifest) -> Option<Self> {
        match (self, piece) {
            (&Self::Part { snapshot, place, .. }, Piece::Part(part)) => {
                Some(Self::Part { snapshot, place: place + 1, name: part.next()?.into() })
            }
            (&Self::Chunk(number), _) if number + 1 < manifest.chunks.len() => Some(Self::Chunk(number + 1)),
            _ => None,
        }
    }

    fn stored_number(&self) -> usize {
        match self {
            Self::Chunk(number) => *number,
            Self::Part { place, .. } => part_number(*place),
        }
    }

    /// What its stored bytes begin with. A part that is left of an earlier snapshot would lack changes.
    fn label(&self) -> Vec<u8> {
        match self {
            Self::Chunk(_) => Vec::new(),
            Self::Part { snapshot, .. } => snapshot.stamp.to_le_bytes().into(),
        }
    }

    async fn stored(&self, local: &Local, id: &str, manifest: &Manifest) -> Result<Option<Piece>, SyncError> {
        let Some(bytes) = local.stored_chunk(id, self.stored_number()).await? else { return Ok(None) };
        Ok(bytes.to_vec().strip_prefix(&self.label()[..]).and_then(|bytes| self.read(bytes, manifest)))
    }

    /// Gives `None` if the bytes are not this piece.
    fn read(&self, bytes: &[u8], manifest: &Manifest) -> Option<Piece> {
        match self {
            Self::Chunk(number) => {
                let chunk = Chunk::from_bytes(bytes).ok()?;
                let fits = chunk.rows() == manifest.chunks[*number] as usize
                    && chunk.columns() == manifest.fields.len();
                if fits { Some(Piece::Chunk(chunk)) } else { None }
            }
            Self::Part { place, .. } => {
                Part::from_bytes(bytes).ok().filter(|part| part.fits(manifest, *place)).map(Piece::Part)
            }
        }
    }
}

impl SharedTable {
    pub(super) async fn load(self, local: Rc<Local>, mut retries: UnboundedReceiver<()>) {
        let mut next = Due::first(&self.open);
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

impl Collections {
    /// What this browser has of a table's snapshot, which is nothing for most.
    pub(in crate::sync) async fn unfold(self, local: &Local, id: &str) -> Result<Unfolded, SyncError> {
        let mut unfolded = Unfolded::default();
        let Some(snapshot) = local.replica.borrow().snapshot(id) else { return Ok(unfolded) };
        let manifest = self.known(id).await?.manifest;
        // Where the server has the true base, that is fetched. Else the parts must stand for it.
        let is_lost = self.transport()?.list().await?.collections.iter().all(|it| it.id != id);
        let mut next = Some(Due::Part { snapshot, place: 0, name: String::new() });
        while let Some(due) = next {
            let piece = due.stored(local, id, &manifest).await?;
            let Some(piece @ Piece::Part(part)) = &piece else {
                // The table must not be made anew without some of its rows.
                return if is_lost { Err(SyncError::RowsMissing) } else { Ok(unfolded) };
            };
            next = due.after(piece, &manifest);
            unfolded.records.extend(part.records(&manifest));
            if let Some(chunk) = part.base_chunk().filter(|_| is_lost) {
                unfolded.chunks.push(chunk.to_bytes()[..].into());
            }
        }
        Ok(unfolded)
    }
}
