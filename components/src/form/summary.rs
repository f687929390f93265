//! The list of a form's problems.

use super::editor::Place;
use crate::{
    culture::{Culture, use_culture},
    live,
};
use formwork_core::path::Path;
use leptos::prelude::*;
use rustc_hash::FxHashMap;

/// The next ones show as these are mended.
const LISTED: usize = 20;

/// How many summaries the app has placed in a form or a dialog.
#[derive(Clone)]
struct Placed(ArcRwSignal<usize>);

/// A summary that shows unless the app places one, so that no submit fails in silence.
pub(crate) fn default_summary() -> impl IntoView {
    let (placed, place, culture) = (ArcRwSignal::new(0), Place::here(), use_culture());
    provide_context(Placed(placed.clone()));
    live::view(move || (placed.get() == 0).then(|| untrack(|| summary(place, culture))))
}

/// Lists what the last check of the nearest form found, with a link to each field.
///
/// A link opens the field's section, tab or step, and scrolls its row into view. An entry goes
/// when its field is mended. A form without one of these shows one at its top.
#[component]
pub fn ValidationSummary() -> impl IntoView {
    if let Some(Placed(placed)) = use_context() {
        placed.update(|placed| *placed += 1);
        on_cleanup(move || crate::browser::soon(move || placed.update(|placed| *placed -= 1)));
    }
    summary(Place::here(), use_culture())
}

/// The entries, and whether more may follow them.
fn entries(place: Place, culture: Culture) -> Option<(Vec<(Path, String)>, bool)> {
    let (viewer, _) = place.viewer()?;
    let found = Some(viewer.findings(|findings| findings.found.clone())).filter(|found| !found.is_empty())?;
    let schema = viewer.full_schema();
    let mut lists = FxHashMap::default();
    let entry = |path: Path| {
        // The outermost row's number. A row that has been removed has no entry.
        let (mut above, mut row) = (Path::root(), None);
        for id in path.ids() {
            if let Some(places) = lists.entry(above.clone()).or_insert_with(|| viewer.row_places(&above)) {
                row = row.or(Some(places.get(&id)? + 1));
            }
            above = above.child(id);
        }
        let message = viewer.word(&viewer.problem(&path, &schema.rules_at(&path), &viewer)?, culture);
        let label = viewer.label(&path, culture);
        let row = row.and_then(|row| culture.notation().digits(&row.to_string(), 0, true));
        let values = [("label", &*label), ("message", &message), ("row", row.as_deref().unwrap_or_default())];
        let text = match row {
            _ if label.is_empty() => message.clone(),
            Some(_) => culture.fill("{label}, row {row}: {message}", &values),
            None => culture.fill("{label}: {message}", &values),
        };
        Some((path, text))
    };
    let mut entries: Vec<_> = found.into_iter().filter_map(entry).take(LISTED + 1).collect();
    let has_more = entries.drain(LISTED.min(entries.len())..).count() > 0;
    Some((entries, has_more))
}

fn summary(place: Place, culture: Culture) -> AnyView {
    let entries = Memo::new(move |_| entries(place, culture).unwrap_or_default());
    let entry = move |(path, text): (Path, String)| {
        if path == Path::root() {
            return view! { <li>{text}</li> }.into_any();
        }
        let go = move |event: web_sys::MouseEvent| {
            event.prevent_default();
            place.viewer_untracked().inspect(|(viewer, _)| viewer.reveal(&path));
        };
        view! { <li><a href="#" on:click=go>{text}</a></li> }.into_any()
    };
    let list = live::view(move || {
        let (entries, has_more) = Some(entries.get()).filter(|(entries, _)| !entries.is_empty())?;
        let entries: Vec<AnyView> = entries.into_iter().map(entry).collect();
        let more = has_more
            .then(|| view! { <p>{culture.text("There are more. They show as these are mended.")}</p> });
        Some(view! { <ul>{entries}</ul> {more} }.into_any())
    });
    let id = live::attribute(move || place.viewer().map(|(viewer, _)| viewer.summary_id()));
    let tab_index = live::attribute(move || (!entries.read().0.is_empty()).then_some("-1"));
    view! { <div id=id class="fw-summary" role="alert" tabindex=tab_index>{list}</div> }.into_any()
}
