//! A master that can be replaced by a page, or switched at run time.

use super::{Content, Layout, Master, Region, use_site};
use crate::markup::fresh;
use leptos::prelude::*;
use std::sync::Arc;

/// The layouts that live pages ask for. While an old page lingers, the new one's is the last.
#[derive(Clone, Copy)]
struct Requests(RwSignal<Vec<Arc<MaybeProp<Layout>>>>);

/// Asks the nearest host for a layout, until the current owner is cleaned up.
pub(crate) fn request_layout(layout: MaybeProp<Layout>) {
    let Some(Requests(requests)) = use_context() else {
        if layout.get_untracked().is_some() {
            leptos::logging::error!(
                "formwork: a page asks for a master, but nothing can switch to it: use <MasterHost>"
            );
        }
        return;
    };
    let request = Arc::new(layout);
    requests.write().push(request.clone());
    on_cleanup(move || {
        _ = requests.try_update(|requests| requests.retain(|other| !Arc::ptr_eq(other, &request)));
    });
}

/// Owns the page, and mounts it into a layout. The layout can change while the page lives on.
///
/// The layout is the [`Page`](crate::Page)'s `master`, or else this one's, or else the [`Site`](struct@crate::Site)'s.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*, leptos_router::components::Outlet};
/// const SCREEN: Layout = Layout::new("screen", || {
///     view! { <nav>"…"</nav> <main><Placeholder region=Region::BODY/></main> }.into_any()
/// });
/// const PRINT: Layout = Layout::new("print", || view! { <Placeholder region=Region::BODY/> }.into_any());
///
/// #[component]
/// fn Shell(printing: Signal<bool>) -> impl IntoView {
///     let master = Signal::derive(move || if printing.get() { PRINT } else { SCREEN });
///     view! { <MasterHost master><Outlet/></MasterHost> }
/// }
/// ```
#[component]
pub fn MasterHost(
    /// The layout of the pages that ask for none.
    #[prop(optional, into)]
    master: MaybeProp<Layout>,
    /// See [`Master`].
    #[prop(optional, into)]
    routing: Signal<bool>,
    /// The page, which is usually the router's `Outlet`.
    children: Children,
) -> impl IntoView {
    let requests = RwSignal::<Vec<Arc<MaybeProp<Layout>>>>::default();
    let site = use_site().master;
    let layout = move || {
        requests
            .read()
            .last()
            .and_then(|request| request.try_get().flatten())
            .or_else(|| master.get())
            .or(site)
            .unwrap_or(Layout::BARE)
    };
    view! {
        <Master routing>
            {provide_context(Requests(requests))}
            <Content region=Region::BODY>{children()}</Content>
            {fresh(layout, |layout| (layout.view)())}
        </Master>
    }
}
