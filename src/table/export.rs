//! A table as a file.

use super::Open;
use gloo::{file::ObjectUrl, timers::callback::Timeout};
use leptos::{html, prelude::*, task::spawn_local};

/// Downloads the table with the unsaved changes: all of it, or as it is sorted, filtered and arranged.
pub fn download(open: Open, as_viewed: bool) {
    let (Some(grid), name) = (open.grid.get(), open.name()) else { return };
    spawn_local(async move {
        let file = grid.to_csv(as_viewed).await;
        open.failure.try_set(file.is_none().then(|| {
            "Nothing was exported, since some rows have not arrived yet. Try again in a moment.".into()
        }));
        let Some(url) = file.map(ObjectUrl::from) else { return };
        let link = NodeRef::<html::A>::new();
        let _built = html::a().href(url.to_string()).download(format!("{name}.csv")).node_ref(link).build();
        link.get_untracked().inspect(|link| link.click());
        // The browser may ask where to save before it reads the file.
        Timeout::new(600_000, move || drop(url)).forget();
    });
}
