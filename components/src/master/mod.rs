//! Master layouts: regions that pages fill.

mod board;
mod content;
mod host;
mod layout;
mod placeholder;
mod region;
mod site;

pub use content::*;
pub use host::*;
pub use layout::Layout;
pub use placeholder::*;
pub use region::Region;
use region::RegionError;
pub use site::*;

use crate::{context::Lock, state::Node};
use board::Board;
use formwork_core::tree::NodeId;
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use std::{any::Any, sync::Arc};

type Offered = Vec<Arc<dyn Any + Send + Sync>>;

/// The masters around a place.
#[derive(Clone)]
pub(crate) struct Masters {
    /// Shared by a master and all that nest in it. A server has none.
    board: Option<Board>,
    /// On a server, the HTML of the contents that no placeholder has shown yet.
    rendered: Arc<Lock<Vec<(Region, String)>>>,
    /// Nearest first.
    chain: Vec<(u64, ArcRwSignal<Offered>)>,
    /// The scope that the nearest one stands in.
    pub scope: NodeId,
}

impl Masters {
    pub fn depth(&self) -> usize {
        self.chain.len()
    }
}

/// A layout whose [`Placeholder`]s the pages inside it fill with [`Content`]. Masters nest.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*, leptos_router::components::Outlet};
/// const TOOLBAR: Region = Region::new("toolbar");
///
/// #[component]
/// fn Shell() -> impl IntoView { // the view of a `ParentRoute`
///     view! {
///         <Master>
///             <header><Placeholder region=TOOLBAR>"Shown unless a page fills it"</Placeholder></header>
///             <main><Outlet/></main>
///         </Master>
///     }
/// }
///
/// #[component]
/// fn Orders() -> impl IntoView {
///     view! { <Content region=TOOLBAR><button>"New order"</button></Content> }
/// }
/// ```
#[component]
pub fn Master(
    /// While true, no default is built. Give it the router's `set_is_routing` signal if pages
    /// fill regions only after their data has come.
    #[prop(optional, into)]
    routing: Signal<bool>,
    children: Children,
) -> impl IntoView {
    let outer = use_context::<Masters>();
    Owner::new().with(|| {
        let board = outer.as_ref().map_or_else(Board::new, |outer| outer.board.clone());
        let own = (board.as_ref().map_or(0, |board| board.add_master(routing)), ArcRwSignal::default());
        let rendered = outer.as_ref().map(|outer| outer.rendered.clone()).unwrap_or_default();
        let chain = std::iter::once(own).chain(outer.into_iter().flat_map(|outer| outer.chain)).collect();
        provide_context(Masters { board, rendered, chain, scope: Node::current().id });
        OwnedView::new(children())
    })
}

/// Offers a value to the pages and controls of the nearest master. Call it inside the master.
///
/// Offer an `Arc<dyn Trait>`, and a control works under every master that implements the trait.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*, std::sync::Arc};
/// trait StatusBar: Send + Sync {
///     fn say(&self, text: &str);
/// }
///
/// #[component]
/// fn Footer() -> impl IntoView { // in the master
///     let status = RwSignal::new(String::new());
/// #   impl StatusBar for RwSignal<String> { fn say(&self, text: &str) { self.set(text.into()) } }
///     provide_master::<Arc<dyn StatusBar>>(Arc::new(status));
///     view! { <footer>{status}</footer> }
/// }
///
/// #[component]
/// fn SaveButton() -> impl IntoView { // anywhere in a page
///     let bar = use_master::<Arc<dyn StatusBar>>();
///     view! { <button on:click=move |_| _ = bar.get().map(|bar| bar.say("Saved"))>"Save"</button> }
/// }
/// ```
pub fn provide_master<T: Clone + Send + Sync + 'static>(value: T) {
    let Some((_, offered)) = use_context::<Masters>().and_then(|masters| masters.chain.into_iter().next())
    else {
        return leptos::logging::error!(
            "formwork: {} is offered outside any master: call `provide_master` inside <Master>",
            std::any::type_name::<T>()
        );
    };
    let value: Arc<dyn Any + Send + Sync> = Arc::new(value);
    offered.write().push(value.clone());
    on_cleanup(move || offered.write().retain(|other| !Arc::ptr_eq(other, &value)));
}

/// What the nearest master that offers a `T` offers. It follows a switch of master.
pub fn use_master<T: Clone + Send + Sync + 'static>() -> Signal<Option<T>> {
    let chain = use_context::<Masters>().map(|masters| masters.chain).unwrap_or_default();
    Signal::derive(move || {
        chain.iter().find_map(|(_, offered)| {
            offered.read().iter().rev().find_map(|value| value.downcast_ref().cloned())
        })
    })
}
