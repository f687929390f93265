//! Asks before a page is left by a link, by Back or by closing the tab. The router has no guard.

use crate::{
    browser::{IN_BROWSER, keep_alive, target_of},
    context::{Listeners, Lock, ambient},
    culture::{Culture, use_culture},
    keep::Keeping,
    state::use_scope,
};
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Event, EventTarget, HtmlAnchorElement, MouseEvent};

type Wish = dyn Fn() -> bool + Send + Sync;

/// With the culture to ask in.
type Guard = (Arc<Wish>, Culture);

/// The app's live guards.
#[derive(Clone)]
pub(super) struct Guards {
    wishes: Arc<Listeners<Guard>>,
    /// The address that the user is at, to go back to when they choose to stay.
    address: Arc<Lock<String>>,
}

/// Asks the user before they leave, whenever `wants` is true, until this component goes.
///
/// A page already asks when its input could not be kept. Use this for what is never kept, such
/// as a secret or a running upload.
///
/// It cannot always ask: iOS has no prompt for a reload or a closing tab, and a second Back goes through.
pub fn guard_leaving(wants: impl Fn() -> bool + Send + Sync + 'static) {
    let guards = Guards::current();
    guards.wishes.add((Arc::new(wants), use_culture()));
    if let Some(url) = use_context::<ArcRwSignal<leptos_router::location::Url>>() {
        let address = guards.address.clone();
        Effect::new(move || *address.get() = address_of(url.read().path(), url.read().search()));
    }
}

/// The guard that every page has.
pub(super) fn install() {
    let keeping = use_context::<Keeping>();
    let scope = use_scope();
    guard_leaving(move || keeping.as_ref().is_some_and(Keeping::is_at_risk) && scope.has_changes());
}

fn address_of(path: &str, search: &str) -> String {
    let search = search.trim_start_matches('?');
    [path, if search.is_empty() { "" } else { "?" }, search].concat()
}

fn property(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

fn browser_address() -> String {
    address_of(&location().pathname().unwrap_or_default(), &location().search().unwrap_or_default())
}

impl Guards {
    pub fn current() -> Self {
        ambient::or_provide(|| {
            let guards = Self { wishes: Arc::default(), address: Arc::default() };
            if IN_BROWSER {
                // Capturing listeners run before the router's.
                let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
                let on = |target: &EventTarget, name, handle: fn(&Self, &Event)| {
                    let guards = guards.clone();
                    EventListener::new_with_options(target, name, options, move |event| {
                        handle(&guards, event);
                    })
                };
                // Chromium calls `popstate` listeners in the order they were added, so the router's
                // would come first. There the Navigation API asks before anything has moved.
                let on_history = match property(&window(), "navigation").dyn_into() {
                    Ok(navigation) => on(&navigation, "navigate", Self::on_navigate),
                    Err(_) => on(&window(), "popstate", Self::on_pop),
                };
                keep_alive([
                    on_history,
                    on(&window(), "click", Self::on_click),
                    on(&window(), "beforeunload", Self::on_unload),
                ]);
            }
            guards
        })
    }

    fn objection(&self) -> Option<Culture> {
        self.wishes.all().into_iter().find(|(wants, _)| untrack(&**wants)).map(|(_, culture)| culture)
    }

    pub fn may_leave(&self) -> bool {
        self.objection().is_none_or(|culture| {
            window()
                .confirm_with_message(&culture.text("Leave this page? What you entered here may be lost."))
                .unwrap_or(true)
        })
    }

    /// A link that loads another document is left to `beforeunload`.
    fn on_click(&self, event: &Event) {
        let link = target_of(event)
            .and_then(|target| target.closest("a[href]").ok()??.dyn_into::<HtmlAnchorElement>().ok());
        let is_plain = |click: &MouseEvent| {
            click.button() == 0
                && !(click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key())
        };
        let is_routed = |link: HtmlAnchorElement| {
            link.target().is_empty()
                && !link.has_attribute("download")
                && !link.rel().contains("external")
                && location().origin().is_ok_and(|origin| origin == link.origin())
                && address_of(&link.pathname(), &link.search()) != browser_address()
        };
        if event.dyn_ref().is_some_and(is_plain) && link.is_some_and(is_routed) && !self.may_leave() {
            event.prevent_default();
            event.stop_immediate_propagation();
        }
    }

    fn on_navigate(&self, event: &Event) {
        let destination = property(event, "destination");
        let is_routed_step = property(event, "navigationType") == "traverse"
            && property(&destination, "sameDocument").is_truthy()
            && !property(event, "hashChange").is_truthy()
            // A wizard's steps share one address.
            && property(&destination, "url").as_string() != location().href().ok();
        if is_routed_step && event.cancelable() && !self.may_leave() {
            event.prevent_default();
        }
    }

    /// The browser has moved already, so staying means putting the address back.
    fn on_pop(&self, event: &Event) {
        let address = self.address.get().clone();
        if !address.is_empty() && address != browser_address() && !self.may_leave() {
            event.stop_immediate_propagation();
            _ = window()
                .history()
                .and_then(|history| history.push_state_with_url(&JsValue::NULL, "", Some(&address)));
        }
    }

    fn on_unload(&self, event: &Event) {
        if self.objection().is_some() {
            event.prevent_default();
        }
    }
}
