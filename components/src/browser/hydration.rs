//! The browser's first pass over a server's HTML.

use super::{IN_BROWSER, replay, select_all, soon};
use leptos::{prelude::*, reactive::graph::Observer};

/// Marks what only a server renders.
pub(crate) const STAND_IN: &str = "data-fw-prerendered";

/// Whether this is the browser's first pass over a server's HTML, in which views must be as the server's were. Tracked.
pub(crate) fn is_hydrating() -> bool {
    thread_local! {
        static IS: ArcRwSignal<bool> = begin();
    }
    let read = |is: &ArcRwSignal<bool>| if Observer::get().is_some() { is.get() } else { is.get_untracked() };
    cfg!(feature = "prerender") && IN_BROWSER && IS.with(read)
}

/// Whether a view may show what only this browser knows. Tracked.
pub(crate) fn is_live() -> bool {
    IN_BROWSER && !is_hydrating()
}

fn begin() -> ArcRwSignal<bool> {
    let Some(root) =
        document().document_element().filter(|_| document().get_element_by_id(STAND_IN).is_some())
    else {
        return ArcRwSignal::new(false);
    };
    let repeat = replay::note_inputs();
    let is_hydrating = ArcRwSignal::new(true);
    let scroll = window().scroll_y().unwrap_or(0.0);
    for stand_in in select_all(&root, &format!("[{STAND_IN}]")) {
        stand_in.remove();
    }
    let ending = is_hydrating.clone();
    soon(move || ending.set(false));
    super::after_settling(move || {
        window().scroll_to_with_x_and_y(window().scroll_x().unwrap_or(0.0), scroll);
    });
    wasm_bindgen_futures::spawn_local(repeat);
    is_hydrating
}
