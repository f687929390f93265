//! A part of a page that loads its data again when a trigger fires.

use super::{
    handle::{UpdatePanel, UpdateTrigger},
    loading::Loaded,
    use_cache,
};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
    markup::live::aria_flag,
    state::{Node, expose, scoped, use_scope},
};
use formwork_core::{
    path::{Id, Locator},
    state::Change,
};
use leptos::prelude::*;
use std::time::Duration;

/// Shows loaded data, and loads it again when a trigger fires. The old data shows meanwhile.
///
/// The children are built once, so what is typed in them stays. A newer load cancels an older
/// one, and a failed one shows its error with a button to try again.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # async fn count_orders() -> Result<u32, Error> { Ok(3) }
/// # fn page() -> impl IntoView {
/// let triggers = [UpdateTrigger::topic("orders"), UpdateTrigger::control("filter")];
/// view! {
///     <UpdatePanel id="count" load=count_orders triggers let:count>
///         <p>{count} " open orders"</p>
///     </UpdatePanel>
/// }
/// # }
/// ```
#[component]
pub fn UpdatePanel<T, Load, Loading, Template, V>(
    /// The panel is a scope with this id.
    #[prop(into)]
    id: Id,
    /// Loads the data. A signal that it reads before its future starts is a trigger too.
    load: Load,
    /// The first triggers.
    #[prop(optional, into)]
    triggers: Vec<UpdateTrigger>,
    /// Caches the data this long, so that a panel built again at the same path shows it at once.
    #[prop(optional)]
    cache_for: Option<Duration>,
    /// Shown until the first data has come.
    #[prop(optional, into)]
    loading: ViewFn,
    /// Gets the data.
    children: Template,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    Loading: Future<Output = Result<T, Error>> + 'static,
    Load: Fn() -> Loading + 'static,
    Template: Fn(Signal<T>) -> V + Send + 'static,
    V: IntoView + 'static,
{
    use_stylesheet(Sheet::PAGE);
    use_stylesheet(Sheet::NOTICE);
    let around = use_scope();
    let cache = use_cache();
    let culture = use_culture();
    scoped(id, move || {
        let panel = UpdatePanel {
            triggers: StoredValue::new(triggers),
            reloads: RwSignal::new(0),
            is_updating: RwSignal::new(false),
        };
        expose(panel);
        cache.listen(move |stale| {
            panel.fire_if(|trigger| matches!(trigger, UpdateTrigger::Topic(topic) if topic == stale));
        });
        Node::current().runtime.listen(move |changes, _| {
            let Some(here) = untrack(|| around.path()) else { return };
            let touches = |locator: &Locator| {
                changes.iter().any(|Change { path, .. }| path.is_within(&locator.resolve(&here)))
            };
            panel.fire_if(|trigger| matches!(trigger, UpdateTrigger::Control(locator) if touches(locator)));
        });

        let Loaded { data, failure } = Loaded::follow(panel, around, cache_for, load);

        let failed = move |error: Error| {
            view! {
                <div class="fw-notice fw-warning" role="alert">
                    <span>{culture.text(&error.to_string())}</span>
                    <button type="button" class="fw-button" on:click=move |_| panel.refresh()>{move || culture.text("Try again")}</button>
                </div>
            }
        };
        let body = move || match data.get() {
            Some(data) => untrack(|| children(data.into())).into_any(),
            None => failure.read().is_none().then(|| loading.run()).into_any(),
        };
        view! {
            <div class="fw-update-panel" aria-busy=move || aria_flag(panel.is_updating())>
                {move || failure.get().map(failed)} {body}
            </div>
        }
    })
}
