//! An open table: its base under its overlay.

use super::{Collections, SyncError};
use crate::grid::CellEdit;
use formwork_core::{
    sync::{
        Record, Returned,
        protocol::{Edit, Manifest, Refusal},
    },
    table::{Chunk, Table},
};
use serde_json::Value;
use std::sync::Arc;

/// A table with all saved changes, from this browser and from others.
///
/// A row's key is its number, from 0.
#[derive(Clone)]
pub struct SharedTable {
    collections: Collections,
    opened: Arc<(String, Manifest, Table)>,
}

/// An edit that the server did not apply. It is kept until it is [settled](SharedTable::settle).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cell's row.
    pub row: usize,
    /// The cell's column.
    pub column: usize,
    /// The text that was saved here.
    pub mine: String,
    /// The text that the cell has instead.
    pub theirs: String,
    /// The server's reason, unless it is that someone else changed the cell first.
    pub reason: Option<String>,
    key: String,
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

impl SharedTable {
    pub(super) fn new(collections: Collections, id: &str, manifest: Manifest, chunks: Vec<Chunk>) -> Self {
        let base =
            Table::from_chunks(manifest.fields.iter().map(|field| field.title.clone()).collect(), chunks);
        Self { collections, opened: Arc::new((id.into(), manifest, base)) }
    }

    fn id(&self) -> &str {
        &self.opened.0
    }

    fn field(&self, column: usize) -> &str {
        self.opened.1.fields.get(column).map_or("", |field| &field.id)
    }

    /// What people call it.
    pub fn name(&self) -> &str {
        &self.opened.1.name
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
            .read(|replica| replica.value(self.id(), &row.to_string(), self.field(column)).map(text));
        changed.unwrap_or_else(|| self.opened.2.cell(row, column).into())
    }

    /// Saves a grid's edits in this browser, all or none. They are sent as soon as they can be.
    pub async fn save(&self, edits: &[CellEdit]) -> Result<(), SyncError> {
        let edit = |it: &CellEdit| Edit {
            record: it.row.to_string(),
            field: it.column.to_string(),
            was: it.was.as_str().into(),
            value: it.text.as_str().into(),
        };
        self.collections.local()?.save(self.id(), edits.iter().map(edit).collect(), Vec::new()).await
    }

    /// The edits that came back. Reactive.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let returned: Vec<Returned> = self
            .collections
            .read(|replica| replica.returned().filter(|it| it.collection == self.id()).cloned().collect());
        let conflict = |returned: Returned| {
            let (row, column) = (
                returned.edit.record.parse().ok()?,
                self.columns().position(|(id, _)| id == returned.edit.field)?,
            );
            let reason = if let Refusal::Invalid { message } = &returned.refusal {
                Some(message.clone())
            } else {
                None
            };
            Some(Conflict {
                row,
                column,
                mine: text(&returned.edit.value),
                theirs: self.cell(row, column),
                reason,
                key: Record::Returned(returned).key(),
            })
        };
        returned.into_iter().filter_map(conflict).collect()
    }

    /// Ends a conflict by giving its cell this text: mine, theirs or another.
    pub async fn settle(&self, conflict: &Conflict, text: &str) -> Result<(), SyncError> {
        let edit = Edit {
            record: conflict.row.to_string(),
            field: self.field(conflict.column).into(),
            was: conflict.theirs.as_str().into(),
            value: text.into(),
        };
        let edits = if edit.was == edit.value { Vec::new() } else { vec![edit] };
        self.collections.local()?.save(self.id(), edits, vec![conflict.key.clone()]).await
    }

    /// Whether the server has lost this table or some of its changes. Reactive.
    ///
    /// It then lives on in this browser alone. [`Collections::create`] shares a copy of it.
    pub fn is_detached(&self) -> bool {
        self.collections
            .read(|replica| replica.collections().get(self.id()).is_some_and(|known| known.detached))
    }
}
