//! The component at the top of an app.

use super::{
    Keeping,
    keeper::{Health, Keeper},
    panic_notice,
    shelf::Shelf,
};
use crate::{
    browser::{IN_BROWSER, keep_alive, storage::persistence},
    context::ambient::AppName,
    session::AppSession,
    state::{Node, Runtime},
};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use send_wrapper::SendWrapper;
use std::{cell::RefCell, rc::Rc, sync::Arc};
use wasm_bindgen::JsCast;

/// Keeps the state of everything inside through reloads, closed tabs and crashes.
///
/// Without it, state lasts until the page is unloaded. It also shows a notice if the app panics and,
/// where the browser allows, asks before the tab is closed with input that could not be kept.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # #[component] fn OrderForm() -> impl IntoView {}
/// # fn app() -> impl IntoView {
/// view! {
///     <Formwork name="shop">
///         <DraftNotice/>
///         <OrderForm/>
///     </Formwork>
/// }
/// # }
/// ```
#[component]
pub fn Formwork(
    /// Keeps this app's stored data apart from that of others on the same origin.
    #[prop(into)]
    name: String,
    /// Asks the browser not to evict this site's storage, once there is something to keep. Firefox asks the user in turn.
    #[prop(default = true)]
    ask_to_persist: bool,
    children: Children,
) -> impl IntoView {
    if !ask_to_persist {
        persistence::never_ask();
    }
    rooted(name, true, children)
}

/// Gives a view a store, a session and, if it `keeps`, drafts that are filed under a name.
pub(crate) fn rooted(name: String, keeps: bool, children: impl FnOnce() -> AnyView) -> OwnedView<AnyView> {
    Owner::new().with(|| {
        let root = Node::root();
        if IN_BROWSER && keeps {
            panic_notice::install();
            provide_context(keep(&name, &root.runtime));
        }
        provide_context(root);
        provide_context(AppSession::here());
        provide_context(AppName(name));
        OwnedView::new(children())
    })
}

fn keep(name: &str, runtime: &Arc<Runtime>) -> Keeping {
    let keeping = Keeping {
        health: Health::default(),
        shelf: SendWrapper::new(Rc::new(Shelf::new(name))),
        keeper: SendWrapper::new(Rc::new(RefCell::new(None))),
    };
    let start = {
        let keeping = keeping.clone();
        let runtime = runtime.clone();
        move || {
            let is_only_copy = keeping.health.is_failing.get_untracked() || keeping.is_at_risk();
            let shelf = (*keeping.shelf).clone();
            let keeper = Keeper::start(runtime.clone(), shelf, keeping.health.clone(), is_only_copy);
            keeping.keeper.replace(Some(keeper));
        }
    };
    start();

    let current = keeping.keeper.clone();
    let keeper = move || current.borrow().clone();
    let leave = {
        let keeper = keeper.clone();
        move || {
            if let Some(keeper) = keeper() {
                keeper.leave();
            }
        }
    };
    runtime.listen(move |changes, origin| {
        if let Some(keeper) = keeper() {
            keeper.record(changes, origin);
        }
    });
    on_cleanup(leave.clone());
    let guarded = keeping.clone();
    keep_alive([
        EventListener::new(&window(), "pagehide", move |_| leave()),
        // The tab may have loaded the app again while this page was in the back-forward cache.
        EventListener::new(&window(), "pageshow", move |event| {
            if event.unchecked_ref::<web_sys::PageTransitionEvent>().persisted() {
                start();
            }
        }),
        EventListener::new_with_options(
            &window(),
            "beforeunload",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                if guarded.is_at_risk() {
                    event.prevent_default();
                }
            },
        ),
    ]);
    keeping
}
