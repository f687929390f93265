//! A table as a file.

use super::Open;
use gloo::{file::ObjectUrl, timers::callback::Timeout};
use leptos::{html, prelude::*, task::spawn_local};

/// Downloads the table with the unsaved changes: all of it, or as it is sorted, filtered and arranged.
pub fn download(open: Open, as_viewed: bool) {
    let Some(grid) = open.grid.get() else { return };
    let name = open.name();
    if open.table.read_value().missing_rows() > 0 {
        open.failure.set(Some("Nothing was exported, since the file would lack some rows.".into()));
        return;
    }
    spawn_local(async move {
        let Some(file) = grid.to_csv(as_viewed).await else {
            let why = "Nothing was exported, since some rows have not arrived yet. Try again in a moment.";
            open.failure.try_set(Some(why.into()));
            return;
        };
        open.failure.try_set(None);
        let url = ObjectUrl::from(file);
        let link = NodeRef::<html::A>::new();
        let _built = html::a().href(url.to_string()).download(format!("{name}.csv")).node_ref(link).build();
        if let Some(link) = link.get_untracked() {
            link.click();
        }
        // The browser may ask where to save before it reads the file.
        Timeout::new(600_000, move || drop(url)).forget();
    });
}
