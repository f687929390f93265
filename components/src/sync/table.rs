//! An open table: its base under its overlay.

use super::{Collections, Saving, SyncError};
use crate::grid::CellEdit;
use formwork_core::{
    sync::protocol::{Edit, Manifest},
    table::{Chunk, DamagedChunk, Table, cell_text},
};
use std::sync::Arc;

/// A table with all saved changes, from this browser and from others.
///
/// A row's key is its number, from 0.
#[derive(Clone)]
pub struct SharedTable {
    collections: Collections,
    opened: Arc<(String, Manifest, Table)>,
}

impl Collections {
    /// Opens a table. What this browser lacks of its base is fetched, and kept.
    pub async fn open_table(self, id: &str) -> Result<SharedTable, SyncError> {
        let (local, manifest, mut chunks) =
            (self.loaded().await?, self.known(id).await?.manifest, Vec::new());
        for (number, &rows) in manifest.chunks.iter().enumerate() {
            let fits = |bytes: &[u8]| {
                Chunk::from_bytes(bytes)
                    .ok()
                    .filter(|it| it.rows() == rows as usize && it.columns() == manifest.fields.len())
            };
            chunks.push(
                match local.stored_chunk(id, number).await?.and_then(|bytes| fits(&bytes.to_vec())) {
                    Some(chunk) => chunk,
                    None => {
                        let bytes = self.transport()?.chunk(id, number).await?;
                        // If it cannot be kept, it is fetched again next time.
                        _ = local.store(Default::default(), vec![(id, number, bytes[..].into())]).await;
                        fits(&bytes).ok_or_else(|| SyncError::Storage(DamagedChunk.to_string()))?
                    }
                },
            );
        }
        let base =
            Table::from_chunks(manifest.fields.iter().map(|field| field.title.clone()).collect(), chunks);
        Ok(SharedTable { collections: self, opened: Arc::new((id.into(), manifest, base)) })
    }
}

impl SharedTable {
    /// The collection's id.
    pub fn id(&self) -> &str {
        &self.opened.0
    }

    fn field(&self, column: usize) -> &str {
        self.opened.1.fields.get(column).map_or("", |field| &field.id)
    }

    /// Each column's id and title.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.opened.1.fields.iter().map(|field| (field.id.as_str(), field.title.as_str()))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.opened.2.rows()
    }

    /// A cell's saved text. Reactive.
    pub fn cell(&self, row: usize, column: usize) -> String {
        let changed = self
            .collections
            .read(|replica| replica.value(self.id(), &row.to_string(), self.field(column)).map(cell_text));
        changed.unwrap_or_else(|| self.opened.2.cell(row, column).into())
    }

    /// Saves a grid's edits in this browser, all or none. They are sent as soon as they can be.
    pub fn save(&self, edits: &[CellEdit]) -> Saving {
        let edit = |it: &CellEdit| {
            Edit::new(it.row.as_str(), it.column.as_str(), it.was.as_str().into(), it.text.as_str().into())
        };
        let edits = edits.iter().map(edit).collect();
        self.collections.save(self.id(), |_| Ok(edits))
    }
}
