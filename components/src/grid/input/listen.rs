//! Listens to an event, with leave to cancel it.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::untrack;
use wasm_bindgen::JsCast;
use web_sys::{Event, EventTarget};

/// `E` is the type of the events of that name.
pub fn on<E: JsCast>(
    target: &EventTarget,
    name: &'static str,
    handle: impl Fn(&E) + 'static,
) -> EventListener {
    on_any(target, name, Box::new(move |event| handle(event.unchecked_ref())))
}

fn on_any(target: &EventTarget, name: &'static str, handle: Box<dyn Fn(&Event)>) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event| untrack(|| handle(event)))
}
