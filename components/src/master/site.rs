//! Sites that share pages, and differ in master, single pages, named controls and settings.

use super::Layout;
use crate::markup::{Reporter, fresh};
use formwork_core::path::Id;
use leptos::{context::Provider, prelude::*};
use std::{any::Any, collections::BTreeMap, sync::Arc};

type PageOverride = dyn Fn(&dyn Any) -> Option<AnyView> + Send + Sync;

/// What one site does its own way. Clone a site to build another on it: the later word wins.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # const PLAIN: Layout = Layout::new("plain", || ().into_any());
/// # routes! { enum Shop { Home = "/", Checkout = "/checkout" } }
/// #[derive(Clone)]
/// struct Currency(&'static str);
///
/// let retail = Site::new().master(PLAIN).setting(Currency("EUR")).control("logo", |_id| "Shop");
/// let trade = retail.clone().control("logo", |_id| "Shop for trade").page(|link: &Shop| {
///     (*link == Shop::Checkout).then(|| view! { <Page title="Checkout">"On account"</Page> })
/// });
/// assert_eq!(trade.get::<Currency>().map(|currency| currency.0), Some("EUR"));
/// ```
#[derive(Clone, Default)]
pub struct Site {
    pub(super) master: Option<Layout>,
    pub(crate) base: String,
    pages: Vec<Arc<PageOverride>>,
    controls: BTreeMap<String, Arc<dyn Fn(Id) -> AnyView + Send + Sync>>,
    settings: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Site {
    /// A site at the origin's root that overrides nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts the site below a path such as `/trade`, which typed links then start with.
    #[must_use]
    pub fn base(mut self, path: &str) -> Self {
        self.base = path
            .split('/')
            .filter(|segment| !segment.is_empty())
            .flat_map(|segment| ["/", segment])
            .collect();
        self
    }

    /// Sets the layout for a [`MasterHost`](crate::MasterHost) that names none.
    #[must_use]
    pub fn master(mut self, layout: Layout) -> Self {
        self.master = Some(layout);
        self
    }

    /// Replaces the page of each link for which `view` gives one. See [`Pages`](crate::Pages).
    #[must_use]
    pub fn page<L: 'static, V: IntoView + 'static>(
        mut self,
        view: impl Fn(&L) -> Option<V> + Send + Sync + 'static,
    ) -> Self {
        self.pages.push(Arc::new(move |link| Some(view(link.downcast_ref()?)?.into_any())));
        self
    }

    /// Registers a control for [`LoadControl`], which gives it its id.
    #[must_use]
    pub fn control<V: IntoView + 'static>(
        mut self,
        name: impl Into<String>,
        view: impl Fn(Id) -> V + Send + Sync + 'static,
    ) -> Self {
        self.controls.insert(name.into(), Arc::new(move |id| view(id).into_any()));
        self
    }

    /// Sets the setting of this type.
    #[must_use]
    pub fn setting<T: Clone + Send + Sync + 'static>(mut self, value: T) -> Self {
        self.settings.push(Arc::new(value));
        self
    }

    /// The setting of a type.
    pub fn get<T: Clone + 'static>(&self) -> Option<T> {
        self.settings.iter().rev().find_map(|setting| setting.downcast_ref().cloned())
    }

    pub(crate) fn page_for(&self, link: &dyn Any) -> Option<AnyView> {
        self.pages.iter().rev().find_map(|page| page(link))
    }
}

/// The nearest site, or one that overrides nothing.
pub fn use_site() -> Arc<Site> {
    use_context().unwrap_or_default()
}

/// Puts everything inside on a [`Site`](struct@Site).
#[component]
pub fn Site(
    /// The site.
    site: Site,
    children: Children,
) -> impl IntoView {
    view! { <Provider value=Arc::new(site)>{children()}</Provider> }
}

#[derive(Debug, thiserror::Error)]
#[error("no control is registered as `{name}`: use one of [{known}], or add it with `Site::control`")]
struct UnknownControl {
    name: String,
    known: String,
}

/// Builds the control that the [`Site`](struct@Site) has under a name, so that a layout can come from data.
#[component]
pub fn LoadControl(
    /// The registered name.
    #[prop(into)]
    name: Signal<String>,
    /// The control's id, if it is not the name.
    #[prop(optional, into)]
    id: Option<Id>,
) -> impl IntoView {
    let site = use_site();
    fresh(
        move || name.get(),
        move |name| match site.controls.get(&name) {
            Some(view) => view(id.clone().unwrap_or_else(|| name.into())),
            None => {
                let known = site.controls.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
                Reporter::here().in_place_of_view(UnknownControl { name, known })
            }
        },
    )
}
