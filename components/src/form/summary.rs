//! The list of a form's problems.

use super::editor::{FAULT, Place, Viewer};
use crate::{
    culture::{Culture, use_culture},
    markup::live,
};
use formwork_core::path::{Id, Path};
use leptos::prelude::*;
use rustc_hash::FxHashMap;

/// The next ones show as these are fixed.
const LISTED: usize = 20;

/// How many summaries the app has placed in a form or a dialog.
#[derive(Clone)]
struct Placed(ArcRwSignal<usize>);

/// A summary that shows unless the app places one, so that no submit fails in silence.
pub(crate) fn default_summary() -> impl IntoView {
    let placed = ArcRwSignal::new(0);
    let place = Place::here();
    let culture = use_culture();
    provide_context(Placed(placed.clone()));
    live::view(move || if placed.get() == 0 { Some(untrack(|| summary(place, culture))) } else { None })
}

/// Lists what the last check of the nearest form found, with a link to each field.
///
/// A link opens the field's section, tab or step, and scrolls its row into view. An entry goes
/// when its field is fixed. A form without one of these shows one at its top.
#[component]
pub fn ValidationSummary() -> impl IntoView {
    if let Some(Placed(placed)) = use_context() {
        placed.update(|placed| *placed += 1);
        on_cleanup(move || crate::browser::soon(move || placed.update(|placed| *placed -= 1)));
    }
    summary(Place::here(), use_culture())
}

/// Finds the numbers of rows, and reads each list only once.
struct RowNumbers<'a> {
    viewer: &'a Viewer,
    lists: Vec<(Path, FxHashMap<Id, usize>)>,
}

/// The row that a path lay in has been removed.
struct Removed;

impl RowNumbers<'_> {
    /// That of the outermost row around a path, from 1.
    fn of(&mut self, path: &Path) -> Result<Option<usize>, Removed> {
        let mut above = Path::root();
        let mut outermost = None;
        for id in path.ids() {
            if let Some(places) = self.places(&above) {
                let place = places.get(&id).ok_or(Removed)?;
                outermost = outermost.or(Some(place + 1));
            }
            above = above.child(id);
        }
        Ok(outermost)
    }

    fn places(&mut self, list: &Path) -> Option<&FxHashMap<Id, usize>> {
        // The problems come in their rows' order, so only the lists on the way to the last are of use.
        self.lists.retain(|(known, _)| list.is_within(known) || known.is_within(list));
        if !self.lists.iter().any(|(known, _)| known == list) {
            self.lists.push((list.clone(), self.viewer.row_places(list)?));
        }
        self.lists.iter().find(|(known, _)| known == list).map(|(_, places)| places)
    }
}

/// One more than are listed, if there are more.
fn entries(place: Place, culture: Culture) -> Option<Vec<(Path, String)>> {
    let (viewer, _) = place.viewer()?;
    let found = viewer.findings(|findings| findings.found.clone());
    if found.is_empty() {
        return None;
    }
    let schema = viewer.full_schema();
    let mut rows = RowNumbers { viewer: &viewer, lists: Vec::new() };
    let mut entries = Vec::new();
    for path in found {
        if entries.len() > LISTED {
            break;
        }
        let Ok(row) = rows.of(&path) else { continue };
        let rules = schema.rules_at(&path);
        let Some(problem) = viewer.problem(&path, &rules, &viewer) else { continue };
        let is_fault = !rules.is_empty() && viewer.is_stray(&path);
        let message = if is_fault { culture.text(FAULT) } else { viewer.word(&problem, culture) };
        let label = viewer.label(&path, culture);
        let row = row.and_then(|row| culture.notation().digits(&row.to_string(), 0, true));
        let values = [("label", &*label), ("message", &message), ("row", row.as_deref().unwrap_or_default())];
        let text = match row {
            _ if label.is_empty() => message.clone(),
            Some(_) => culture.fill("{label}, row {row}: {message}", &values),
            None => culture.fill("{label}: {message}", &values),
        };
        entries.push((path, text));
    }
    Some(entries)
}

fn summary(place: Place, culture: Culture) -> AnyView {
    let entries = Memo::new(move |_| entries(place, culture).unwrap_or_default());
    let link = move |path: Path, text: String| {
        let go = move |event: web_sys::MouseEvent| {
            event.prevent_default();
            if let Some((viewer, _)) = place.viewer_untracked() {
                viewer.reveal(&path);
            }
        };
        view! { <a href="#" on:click=go>{text}</a> }.into_any()
    };
    let entry = move |(path, text): (Path, String)| {
        let content = if path == Path::root() { text.into_any() } else { link(path, text) };
        view! { <li>{content}</li> }.into_any()
    };
    let list = live::view(move || {
        let mut entries = Some(entries.get()).filter(|entries| !entries.is_empty())?;
        let has_more = entries.len() > LISTED;
        entries.truncate(LISTED);
        let entries: Vec<AnyView> = entries.into_iter().map(entry).collect();
        let more = live::text(move || {
            if has_more { Some(culture.text("There are more. They show as these are mended.")) } else { None }
        });
        Some(view! { <ul>{entries}</ul> <p>{more}</p> }.into_any())
    });
    let id = live::attribute(move || place.viewer().map(|(viewer, _)| viewer.summary_id()));
    let tab_index = live::attribute(move || if entries.read().is_empty() { None } else { Some("-1") });
    view! { <div id=id class="fw-summary" role="alert" tabindex=tab_index>{list}</div> }.into_any()
}
