//! A table as a file.

use super::Open;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub enum Export {
    Csv,
    /// As it is sorted, filtered and arranged.
    View,
    Xlsx,
}

/// Downloads the table with the unsaved changes.
pub fn download(open: Open, export: Export) {
    let Some(grid) = open.grid.get() else { return };
    // Rows that a server has are waited for.
    let is_only_here = open.info.read().as_ref().is_some_and(|info| !info.is_on_server);
    if is_only_here && open.table.read_value().missing_rows() > 0 {
        open.failure.set(Some("Nothing was exported, since the file would lack some rows.".into()));
        return;
    }
    open.failure.set(None);
    let name = open.name();
    match export {
        Export::Csv => grid.download_csv(format!("{name}.csv"), false),
        Export::View => grid.download_csv(format!("{name}.csv"), true),
        Export::Xlsx => grid.download_xlsx(format!("{name}.xlsx"), false, crate::reader()),
    }
}
