//! The pieces that a table is stored and fetched in: the chunks of its base, or the parts of its snapshot.

use super::{
    Collections, SyncError,
    local::{Local, part_number},
    upload::Unfolded,
};
use formwork_core::{
    sync::protocol::{Manifest, Mark},
    table::{Chunk, Part},
};

/// The piece of a table that is to come next.
pub(crate) enum Due {
    Chunk(usize),
    Part { snapshot: Mark, place: usize, name: String },
}

impl Due {
    pub fn first(snapshot: Option<Mark>, manifest: &Manifest) -> Option<Self> {
        match snapshot {
            Some(snapshot) => Some(Self::Part { snapshot, place: 0, name: String::new() }),
            None if manifest.chunks.is_empty() => None,
            None => Some(Self::Chunk(0)),
        }
    }

    pub fn after(&self, piece: &Piece, manifest: &Manifest) -> Option<Self> {
        match (self, piece) {
            (&Self::Part { snapshot, place, .. }, Piece::Part(part)) => {
                Some(Self::Part { snapshot, place: place + 1, name: part.next()?.into() })
            }
            (&Self::Chunk(number), _) if number + 1 < manifest.chunks.len() => Some(Self::Chunk(number + 1)),
            _ => None,
        }
    }

    pub fn stored_number(&self) -> usize {
        match self {
            Self::Chunk(number) => *number,
            Self::Part { place, .. } => part_number(*place),
        }
    }

    /// What its stored bytes begin with. A part that is left of an earlier snapshot would lack changes.
    pub fn label(&self) -> Vec<u8> {
        match self {
            Self::Chunk(_) => Vec::new(),
            Self::Part { snapshot, .. } => snapshot.stamp.to_le_bytes().into(),
        }
    }

    pub async fn stored(
        &self,
        local: &Local,
        id: &str,
        manifest: &Manifest,
    ) -> Result<Option<Piece>, SyncError> {
        let Some(bytes) = local.stored_chunk(id, self.stored_number()).await? else { return Ok(None) };
        Ok(bytes.to_vec().strip_prefix(&self.label()[..]).and_then(|bytes| self.read(bytes, manifest)))
    }

    /// Gives `None` if the bytes are not this piece.
    pub fn read(&self, bytes: &[u8], manifest: &Manifest) -> Option<Piece> {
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

impl Collections {
    /// What this browser has of a table's snapshot, which is nothing for most.
    pub(super) async fn unfold(self, local: &Local, id: &str) -> Result<Unfolded, SyncError> {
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

pub(crate) enum Piece {
    Chunk(Chunk),
    Part(Part),
}
