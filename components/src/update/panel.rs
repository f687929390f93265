//! A part of a page that loads its data again when a trigger fires.

use super::{loading::Loaded, use_cache};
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

/// What makes an [`UpdatePanel`](fn@UpdatePanel) reload.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpdateTrigger {
    /// This topic is [marked stale](crate::Cache::mark_stale).
    Topic(String),
    /// The state at or below this path changes. It starts from the scope around the panel.
    Control(Locator),
}

impl UpdateTrigger {
    /// See [`Self::Topic`].
    pub fn topic(topic: impl Into<String>) -> Self {
        Self::Topic(topic.into())
    }

    /// See [`Self::Control`].
    pub fn control(path: impl Into<Locator>) -> Self {
        Self::Control(path.into())
    }
}

/// An [`UpdatePanel`](fn@UpdatePanel), as lookups find it.
#[derive(Clone, Copy)]
pub struct UpdatePanel {
    pub(super) triggers: StoredValue<Vec<UpdateTrigger>>,
    pub(super) reloads: RwSignal<u64>,
    pub(super) is_updating: RwSignal<bool>,
}

impl UpdatePanel {
    /// Loads again, past the cache.
    pub fn refresh(self) {
        self.reloads.try_update(|reloads| *reloads += 1);
    }

    /// Adds a trigger.
    pub fn add_trigger(self, trigger: UpdateTrigger) {
        self.triggers.try_update_value(|triggers| triggers.push(trigger));
    }

    /// Removes a trigger.
    pub fn remove_trigger(self, trigger: &UpdateTrigger) {
        self.triggers.try_update_value(|triggers| triggers.retain(|other| other != trigger));
    }

    /// Whether this panel is loading. Reactive.
    pub fn is_updating(self) -> bool {
        self.is_updating.try_get().unwrap_or(false)
    }

    fn fire_if(self, fires: impl Fn(&UpdateTrigger) -> bool) {
        if self.triggers.try_with_value(|triggers| triggers.iter().any(fires)) == Some(true) {
            self.refresh();
        }
    }
}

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
