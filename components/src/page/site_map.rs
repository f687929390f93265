//! A site map, and the menu and breadcrumbs that it drives.

use super::{Link, link::use_address};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
    master::use_site,
};
use leptos::{context::Provider, prelude::*};
use std::sync::Arc;

/// Where a [`SiteItem`] leads. Any typed [`Link`] converts to one.
#[derive(Clone)]
pub struct Target {
    href: String,
    is_at: Arc<dyn Fn(&str) -> bool + Send + Sync>,
}

impl<L: Link> From<L> for Target {
    fn from(link: L) -> Self {
        Self { href: link.href(), is_at: Arc::new(move |address| L::parse(address).as_ref() == Some(&link)) }
    }
}

impl Target {
    /// Whether an address lies at or below its path. The site's root has all below it, and so says nothing.
    fn leads_to(&self, address: &str) -> bool {
        let rest = address.strip_prefix(&self.href).filter(|_| self.href != "/" && !self.href.contains('?'));
        rest.is_some_and(|rest| rest.starts_with(['/', '?']))
            || (self.href == "/" && address.starts_with("/?"))
    }
}

/// An entry of a [`SiteMap`]. Declare it as a slot, or make it with [`SiteItem::new`].
#[derive(Clone)]
#[slot]
pub struct SiteItem {
    /// What the menu and the breadcrumbs show.
    #[prop(into)]
    title: TextProp,
    /// Where it leads. An item that only groups others has none.
    #[prop(optional, into)]
    link: Option<Target>,
    /// Shows it, and those below it, only to users with this role. The server must check too.
    #[prop(optional, into)]
    role: Option<String>,
    /// The items below it.
    #[prop(optional)]
    site_item: Vec<SiteItem>,
    /// More items below it, which may change or come later, as from a resource.
    #[prop(optional, into)]
    more: MaybeProp<Vec<SiteItem>>,
}

impl SiteItem {
    /// An item with nothing below it, for all.
    pub fn new(title: impl Into<TextProp>, link: impl Link) -> Self {
        Self::builder().title(title.into()).link(Target::from(link)).build()
    }

    /// Limits the item to a role.
    #[must_use]
    pub fn for_role(self, role: impl Into<String>) -> Self {
        Self { role: Some(role.into()), ..self }
    }

    /// Sets the items below it.
    #[must_use]
    pub fn with_items(self, site_item: Vec<Self>) -> Self {
        Self { site_item, ..self }
    }
}

/// The items that the user may see.
#[derive(Clone, Copy)]
struct Visible(Memo<Vec<Entry>>);

#[derive(Clone)]
struct Entry {
    title: String,
    link: Option<Target>,
    below: Vec<Entry>,
}

fn visible(items: impl IntoIterator<Item = SiteItem>, roles: &[String]) -> Vec<Entry> {
    let entry = |item: SiteItem| Entry {
        title: item.title.get().to_string(),
        link: item.link,
        below: visible(item.site_item.into_iter().chain(item.more.get().into_iter().flatten()), roles),
    };
    items
        .into_iter()
        .filter(|item| item.role.as_ref().is_none_or(|role| roles.contains(role)))
        .map(entry)
        .collect()
}

/// Declares the site's pages as a tree, for each [`Menu`] and [`Breadcrumbs`] inside.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # routes! { enum Shop { Home = "/", Orders = "/orders", Order { id: u64 } = "/orders/:id", Admin = "/admin" } }
/// # async fn open_orders() -> Vec<u64> { vec![] }
/// # fn shell(roles: Signal<Vec<String>>) -> impl IntoView {
/// let orders = LocalResource::new(open_orders);
/// let order = |id| SiteItem::new(format!("Order {id}"), Shop::Order { id });
/// let open = Signal::derive(move || Some(orders.get()?.into_iter().map(order).collect::<Vec<_>>()));
/// view! {
///     <SiteMap roles>
///         <SiteItem slot title="Home" link=Shop::Home>
///             <SiteItem slot title="Orders" link=Shop::Orders more=open/>
///             <SiteItem slot title="Admin" link=Shop::Admin role="admin"/>
///         </SiteItem>
///         <Menu/>
///         <Breadcrumbs/>
///     </SiteMap>
/// }
/// # }
/// ```
#[component]
pub fn SiteMap(
    /// The top items.
    #[prop(optional)]
    site_item: Vec<SiteItem>,
    /// More top items, which may change or come later.
    #[prop(optional, into)]
    more: MaybeProp<Vec<SiteItem>>,
    /// The user's roles.
    #[prop(optional, into)]
    roles: Signal<Vec<String>>,
    children: Children,
) -> impl IntoView {
    let items = move |_: Option<&_>| {
        visible(site_item.iter().cloned().chain(more.get().into_iter().flatten()), &roles.read())
    };
    view! { <Provider value=Visible(Memo::new_with_compare(items, |_, _| true))>{children()}</Provider> }
}

fn targets(entries: &[Entry]) -> Vec<&Target> {
    entries.iter().flat_map(|entry| entry.link.iter().chain(targets(&entry.below))).collect()
}

/// The item that stands for the present page.
#[derive(Clone, PartialEq)]
struct Current {
    href: String,
    /// The page has no item of its own, and this is the nearest above it.
    is_above: bool,
}

impl Current {
    fn find(entries: &[Entry], address: &str) -> Option<Self> {
        let targets = targets(entries);
        if let Some(own) = targets.iter().find(|target| (target.is_at)(address)) {
            return Some(Self { href: own.href.clone(), is_above: false });
        }
        let above = targets.iter().filter(|target| target.leads_to(address));
        let nearest = above.max_by_key(|target| target.href.len())?;
        Some(Self { href: nearest.href.clone(), is_above: true })
    }
}

/// What both views need.
#[derive(Clone, Copy)]
struct Navigation {
    entries: Option<Memo<Vec<Entry>>>,
    current: Memo<Option<Current>>,
    base: StoredValue<String>,
}

impl Navigation {
    fn new() -> Self {
        use_stylesheet(Sheet::PAGE);
        let entries = use_context().map(|Visible(entries)| entries);
        if entries.is_none() {
            leptos::logging::error!(
                "formwork: a menu or breadcrumbs have no items: put <SiteMap> around them"
            );
        }
        let address = use_address();
        let current = Memo::new(move |_| Current::find(&entries?.read(), address.read().as_deref()?));
        Self { entries, current, base: StoredValue::new(use_site().base.clone()) }
    }

    fn aria_current(self, link: &Target) -> Option<&'static str> {
        let current = self.current.get().filter(|current| current.href == link.href)?;
        Some(if current.is_above { "true" } else { "page" })
    }

    fn label(self, entry: &Entry) -> AnyView {
        let title = entry.title.clone();
        let Some(link) = entry.link.clone() else { return view! { <span>{title}</span> }.into_any() };
        let href = self.base.get_value() + &link.href;
        view! { <a href=href aria-current=move || self.aria_current(&link)>{title}</a> }.into_any()
    }

    fn list(self, entries: &[Entry]) -> AnyView {
        let item = |entry: &Entry| view! { <li>{self.label(entry)} {self.list(&entry.below)}</li> };
        (!entries.is_empty()).then(|| view! { <ul>{entries.iter().map(item).collect_view()}</ul> }).into_any()
    }

    /// The entries from the present page's up to the top.
    fn trail(self, entries: &[Entry]) -> Option<Vec<AnyView>> {
        entries.iter().find_map(|entry| {
            let is_current = entry.link.as_ref().is_some_and(|link| self.aria_current(link).is_some());
            let mut trail = match self.trail(&entry.below) {
                Some(below) => below,
                None if is_current => Vec::new(),
                None => return None,
            };
            trail.push(self.label(entry));
            Some(trail)
        })
    }
}

/// The [`SiteMap`] as nested lists of links. It needs a `Router` above.
#[component]
pub fn Menu(
    /// The navigation's accessible name. The default is "Main".
    #[prop(optional, into)]
    label: Option<TextProp>,
) -> impl IntoView {
    let navigation = Navigation::new();
    let culture = use_culture();
    let label = move || label.as_ref().map_or_else(|| culture.text("Main"), |label| label.get().to_string());
    view! { <nav class="fw-menu" aria-label=label>{move || navigation.entries.map(|entries| navigation.list(&entries.read()))}</nav> }
}

/// The way down the [`SiteMap`] to the present page. It needs a `Router` above.
#[component]
pub fn Breadcrumbs() -> impl IntoView {
    let navigation = Navigation::new();
    let culture = use_culture();
    let trail = move || {
        Some(
            navigation
                .trail(&navigation.entries?.read())?
                .into_iter()
                .rev()
                .map(|label| view! { <li>{label}</li> })
                .collect_view(),
        )
    };
    view! { <nav class="fw-breadcrumbs" aria-label=move || culture.text("Breadcrumbs")><ol>{trail}</ol></nav> }
}
