//! The scope, error boundary and behaviour around each page.

use super::{Link, arrival, base::Base, guard, link::local_address};
use crate::{
    culture::use_culture,
    keep::DraftNotice,
    markup::{Reporter, fresh},
    master::{Layout, Showing, request_layout, use_site},
    state::{Node, Scope, scoped, use_scope},
};
use formwork_core::{services::Services, tree::NodeId};
use leptos::{context::Provider, html, prelude::*};
use leptos_router::location::Url;

/// The page that a place lies in.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub scope: NodeId,
    pub title: RwSignal<TextProp>,
    pub root: NodeRef<html::Div>,
}

/// The address as the nearest route sees it. Unlike the router's own, it does not change while
/// the route is being left.
fn route_url() -> Option<ArcRwSignal<Url>> {
    use_context()
}

/// A page: a scope keyed by its address, with the behaviour of every [`BasePage`](crate::BasePage) above.
///
/// It sets the title, shows the error page in place of a child's `Err`, offers a closed tab's
/// draft, guards leaving, announces itself, and restores its scroll position on Back.
///
/// Under [`Pages`], the whole of the page's component is in that scope. On a plain `Route` only
/// the children are, so declare state and hooks in a component among them.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[component]
/// fn OrderPage(id: u64) -> impl IntoView {
///     let note = use_state("note", String::new); // under `Pages`, this order's own
///     view! {
///         <Page title=format!("Order {id}")>
///             <textarea bind:value=note/>
///         </Page>
///     }
/// }
/// ```
#[component]
pub fn Page(
    /// The document's title.
    #[prop(into)]
    title: TextProp,
    /// Replaces the [`MasterHost`](crate::MasterHost)'s layout while this page shows.
    #[prop(optional, into)]
    master: MaybeProp<Layout>,
    /// On a plain `Route` a page is keyed by its path. Give this what else tells two pages
    /// apart, such as a parameter in the query.
    #[prop(optional, into)]
    key: MaybeProp<String>,
    children: ChildrenFn,
) -> impl IntoView {
    let build = move || {
        use_context::<Frame>().inspect(|frame| frame.title.set(title.clone()));
        request_layout(master);
        children()
    };
    if use_context::<Frame>().is_some() {
        return build();
    }
    let url = route_url();
    let address = move || {
        let path = url.as_ref().map(|url| url.read().path().to_owned()).unwrap_or_default();
        key.get().map_or(path.clone(), |key| {
            format!("{path}{}", &formwork_core::link::fill("/", &[("key", key)])[1..])
        })
    };
    fresh(address, move |address| frame(&address, build.clone())).into_any()
}

#[derive(Debug, thiserror::Error)]
#[error("<Pages> is in no route: make it the view of a <Route>, such as one with the path `/*any`")]
struct NoRoute;

/// Shows the page for the typed link that the address stands for. See [`routes!`](crate::routes).
///
/// Each link gets a page of its own, built anew. An address that is no link shows "Page not found".
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// use leptos_router::{components::{ParentRoute, Route, Router, Routes}, path};
///
/// # #[component] fn Shell() -> impl IntoView {}
/// # #[component] fn OrderPage(id: u64) -> impl IntoView {}
/// routes! {
///     pub enum Shop {
///         Home = "/",
///         Order { id: u64 } = "/orders/:id",
///     }
/// }
///
/// fn page(link: Shop) -> AnyView {
///     match link {
///         Shop::Home => view! { <LinkTo link=Shop::Order { id: 1 }>"First order"</LinkTo> }.into_any(),
///         Shop::Order { id } => view! { <OrderPage id/> }.into_any(),
///     }
/// }
///
/// # fn app() -> impl IntoView {
/// view! {
///     <Router>
///         <Routes fallback=|| ()>
///             <ParentRoute path=path!("") view=Shell>
///                 <Route path=path!("/*any") view=|| view! { <Pages view=page/> }/>
///             </ParentRoute>
///         </Routes>
///     </Router>
/// }
/// # }
/// ```
#[component]
pub fn Pages<L: Link, V: IntoView + 'static, F: Fn(L) -> V + Clone + Send + 'static>(
    /// The page for a link, unless the [`Site`](struct@crate::Site) replaces it.
    view: F,
    #[prop(marker)] _types: std::marker::PhantomData<(L, V)>,
) -> impl IntoView {
    let Some(url) = route_url() else { return Reporter::here().in_place_of_view(NoRoute) };
    let site = use_site();
    let culture = use_culture();
    let base = site.base.clone();
    pages_scope().set(Some(use_scope()));
    let link = move || L::parse(&local_address(&base, url.read().path(), url.read().search())?);
    let page = move |link: Option<L>| {
        let site = site.clone();
        let view = view.clone();
        frame(&link.as_ref().map_or_else(|| "not found".into(), L::href), move || match link {
            Some(link) => site.page_for(&link).unwrap_or_else(|| view(link).into_any()),
            None => {
                let title = move || culture.text("Page not found");
                view! { <Page title><h1>{title}</h1></Page> }.into_any()
            }
        })
    };
    fresh(link, page).into_any()
}

/// An address holds no space, so this reads well in a path and no two pages share it.
pub(super) fn page_id(address: &str) -> String {
    format!("page{}", address.trim_end_matches('/').replace('/', " "))
}

/// The scope that [`Pages`] stands in.
pub(super) fn pages_scope() -> ArcRwSignal<Option<Scope>> {
    #[derive(Clone, Default)]
    struct Around(ArcRwSignal<Option<Scope>>);
    crate::context::ambient::or_provide(Around::default).0
}

fn frame(address: &str, page: impl FnOnce() -> AnyView + Send + 'static) -> AnyView {
    let build = move || {
        let base = use_context::<Base>().unwrap_or_default();
        let frame = Frame { scope: Node::current().id, title: RwSignal::default(), root: NodeRef::new() };
        let is_showing = RwSignal::new(true);
        provide_context(frame);
        provide_context(Showing::While(is_showing.into()));
        use_context::<Services>().inspect(|services| provide_context(services.for_page()));
        guard::install();
        arrival::install(frame.title, frame.root, base.clone());
        let error_page = {
            let base = base.clone();
            move |errors| {
                // The boundary cleans this up when its errors have gone.
                is_showing.set(false);
                on_cleanup(move || _ = is_showing.try_set(true));
                let base = base.clone();
                view! { <Provider value=Showing::AsErrorPage>{base.error_page(errors)}</Provider> }
            }
        };
        view! {
            <div class="fw-page" style:display="contents" node_ref=frame.root>
                <DraftNotice/>
                <ErrorBoundary fallback=error_page>{base.set_up()} {page()}</ErrorBoundary>
            </div>
        }
    };
    scoped(page_id(address), build).into_any()
}
