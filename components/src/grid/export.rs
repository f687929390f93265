//! A grid as a CSV file.

use super::{DataGrid, edits::RowEdits, handle::read};
use crate::browser::pace;
use formwork_core::{list::Lookup, path::Id, table::CsvWriter};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use web_sys::Blob;

/// The file is handed to the browser in parts of this many rows, so that it is never whole in wasm's memory.
const PART_ROWS: usize = 1_024;

impl DataGrid {
    /// CSV that Excel opens correctly, with the unsaved changes. It is `None` while rows are still to come.
    ///
    /// With `as_viewed` it has the rows and columns that show, in their order, and else all as they were declared.
    pub async fn to_csv(self, as_viewed: bool) -> Option<Blob> {
        let (data, specs, pace) = (self.data().filter(|data| data.is_complete())?, self.specs(), pace());
        let (len, changes, added, order, columns) = untrack(|| {
            (
                data.len(),
                self.changes(),
                read(self.added, Clone::clone),
                read(self.order, Clone::clone),
                self.columns(),
            )
        });
        let (order, columns) = if as_viewed { (order, columns) } else { (None, (0..specs.len()).collect()) };
        let changed: FxHashSet<Id> =
            changes.cells.into_iter().map(|edit| edit.row).chain(changes.deleted).collect();
        let (mut writer, parts) =
            (CsvWriter::new(columns.iter().map(|column| &specs[*column].title)), js_sys::Array::new());
        let write = |writer: &mut CsvWriter, edits: &RowEdits, cells: super::data::Cells| {
            for column in columns.iter().filter(|_| !edits.is_deleted) {
                cells(*column, &mut |saved| {
                    writer.cell(edits.cells.get(&specs[*column].id).map_or(saved, |it| &it.text))
                });
            }
            (!edits.is_deleted).then(|| writer.end_row());
        };
        let part = |writer: &mut CsvWriter| {
            Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&js_sys::Uint8Array::from(
                &writer.take()[..],
            )))
            .ok()
        };
        for at in 0..order.as_ref().map_or(len, |order| order.len()) {
            let index = order.as_ref().map_or(at, |order| order[at] as usize);
            let Lookup::Ready(key) = data.key(index) else { return None };
            let edits = if changed.contains(&key) { self.row_edits(&key) } else { RowEdits::default() };
            data.with_row(index, &mut |cells| write(&mut writer, &edits, cells));
            if at % PART_ROWS == PART_ROWS - 1 {
                parts.push(&part(&mut writer)?.into());
                pace().await;
                // A row that came or went meanwhile would be doubled or left out.
                if untrack(|| data.len()) != len {
                    return Box::pin(self.to_csv(as_viewed)).await;
                }
            }
        }
        added.iter().for_each(|key| write(&mut writer, &self.row_edits(key), &|_, take| take("")));
        parts.push(&part(&mut writer)?.into());
        Blob::new_with_blob_sequence(&parts).ok()
    }
}
