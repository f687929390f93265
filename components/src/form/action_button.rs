//! A button that runs an action with no form.

use super::{
    FormAction, FormValue, Submission,
    deliver::{changed_since, patch},
    editor::Place,
    is_first_click,
};
use crate::{
    browser::{Sheet, random_id, use_stylesheet},
    culture::use_culture,
    markup::live,
    state::view_keep,
};
use formwork_core::form::Problem;
use leptos::prelude::*;

/// A button that runs an action, and shows what that says beside it.
///
/// It checks no form, and clears none. The reply's patch starts at the nearest scope.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page(order: u64) -> impl IntoView {
/// view! { <ActionButton action=FormAction::server("ship") value=order>"Ship it"</ActionButton> }
/// # }
/// ```
#[component]
pub fn ActionButton(
    /// What to run.
    action: FormAction,
    /// What the action gets: any value that serde can write, or a signal of one.
    #[prop(optional, into)]
    value: Option<FormValue>,
    /// CSS classes, beside the library's own.
    #[prop(optional, into)]
    class: TextProp,
    children: Children,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    let place = Place::here();
    let cache = action.cache;
    let culture = use_culture();
    let keep = view_keep();
    // Each is of one path, since the button may be in a recycled row. A call with no answer keeps its key for the same value.
    let running = RwSignal::new(Vec::new());
    let said = RwSignal::new(None);
    let unanswered = StoredValue::new(None);
    let here = move || place.viewer().map(|(viewer, path)| viewer.stored(&path));
    let is_running = move || here().is_some_and(|here| running.read().contains(&here));
    let on_click = move |event| {
        let Some((viewer, root)) =
            place.viewer_untracked().filter(|_| is_first_click(&event) && !is_running())
        else {
            return;
        };
        let action = action.hold();
        let at = viewer.stored(&root);
        let value = value.as_ref().and_then(|value| value.json().ok()).unwrap_or_default();
        let call = (at.clone(), value.clone());
        let key = unanswered
            .get_value()
            .filter(|(earlier, _)| *earlier == call)
            .map_or_else(random_id, |(_, key)| key);
        running.write().push(at.clone());
        wasm_bindgen_futures::spawn_local(async move {
            let sent = viewer.lens.input(&viewer.runtime.store.get(), &root);
            let (reply, is_answered) = action
                .run(Submission {
                    value,
                    key: key.clone(),
                    schema: Default::default(),
                    form: None,
                    queues_files: false,
                })
                .await;
            unanswered.try_set_value(if is_answered { None } else { Some((call, key)) });
            patch(&viewer, &root, reply.patch, &changed_since(&viewer, &root, &sent), keep);
            for topic in &reply.stale {
                cache.mark_stale(topic);
            }
            let problem = reply.problems.into_iter().next();
            said.try_set(Some((
                at.clone(),
                problem.is_some(),
                problem.or_else(|| reply.message.map(|message| Problem::new("", message))),
            )));
            running.try_update(|running| running.retain(|other| *other != at));
        });
    };
    let shown = move |as_error: bool| {
        let (_, _, problem) = said.get().filter(|(at, is_error, _)| {
            *is_error == as_error && Some(at) == here().as_ref() && !is_running()
        })?;
        Some(place.viewer()?.0.word(&problem?, culture))
    };
    view! {
        <span class="fw-action">
            <button type="button" class=live::classes("fw-button", class) aria-disabled=move || live::aria_flag(is_running()) on:click=on_click>{children()}</button>
            <span class="fw-form-status" role="status">{move || shown(false)}</span>
            <span class="fw-error" role="alert">{move || shown(true)}</span>
        </span>
    }
}
