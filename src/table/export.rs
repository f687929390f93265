//! A table as a file.

use super::Open;
use leptos::prelude::*;

/// Downloads the table with the unsaved changes: all of it, or as it is sorted, filtered and arranged.
pub fn download(open: Open, as_viewed: bool) {
    let Some(grid) = open.grid.get() else { return };
    if open.table.read_value().missing_rows() > 0 {
        open.failure.set(Some("Nothing was exported, since the file would lack some rows.".into()));
        return;
    }
    open.failure.set(None);
    grid.download_csv(format!("{}.csv", open.name()), as_viewed);
}
