//! Thin drivers over the browser. On a server they do nothing.

mod announce;
mod hydration;
mod input;
pub(crate) mod presence;
mod press;
mod replay;
mod schedule;
mod scrolling;
pub(crate) mod storage;
mod strip;
mod style;

pub(crate) use announce::announce;
pub(crate) use hydration::{STAND_IN, is_hydrating, is_live};
pub(crate) use input::{insert_text, is_composing, is_touch_device, match_media};
pub(crate) use press::{after_press, watch_presses};
pub(crate) use schedule::{after_settling, next_task, pace, pace_in_slices_of, soon};
pub(crate) use scrolling::Scrolling;
pub(crate) use strip::keep_in_strip;
pub(crate) use style::{Sheet, use_stylesheet};

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use wasm_bindgen::{JsCast, JsValue};

/// False while rendering on a server, and in native tests.
pub(crate) const IN_BROWSER: bool = cfg!(all(target_arch = "wasm32", target_os = "unknown"));

/// A value that only a browser can make, in a form that Leptos can store. A server gets `None`.
pub(crate) fn browser_only<T>(make: impl FnOnce() -> T) -> Option<SendWrapper<T>> {
    if IN_BROWSER { Some(SendWrapper::new(make())) } else { None }
}

/// Milliseconds since 1970.
pub(crate) fn now() -> u64 {
    if IN_BROWSER {
        return js_sys::Date::now() as u64;
    }
    std::time::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_millis() as u64)
}

/// 24 hexadecimal digits that no other tab or device will draw.
pub(crate) fn random_id() -> String {
    let mut bytes = [0_u8; 12];
    if window().crypto().and_then(|crypto| crypto.get_random_values_with_u8_array(&mut bytes)).is_err() {
        bytes = bytes.map(|_| (js_sys::Math::random() * 256.0) as u8);
    }
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A [`random_id`] that sorts by time. Those of one millisecond keep their order too.
pub(crate) fn ordered_id() -> String {
    thread_local! {
        static LAST: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
    }
    LAST.set((now() * 1024).max(LAST.get() + 1));
    format!("{:014x}{}", LAST.get(), &random_id()[..10])
}

/// Keeps a browser object, such as a listener, until the current owner is cleaned up.
pub(crate) fn keep_alive<T: 'static>(value: T) {
    // A server may clean up on another thread.
    if IN_BROWSER {
        let value = SendWrapper::new(value);
        on_cleanup(move || drop(value));
    }
}

/// What a JavaScript exception says.
pub(crate) fn describe(error: &JsValue) -> String {
    error.as_string().unwrap_or_else(|| error.unchecked_ref::<js_sys::Object>().to_string().into())
}

/// The element that an event happened at.
pub(crate) fn target_of(event: &web_sys::Event) -> Option<web_sys::Element> {
    event.target()?.dyn_into().ok()
}

/// The elements inside one that match a selector, in the document's order.
pub(crate) fn select_all(within: &web_sys::Element, selector: &str) -> Vec<web_sys::Element> {
    let Ok(found) = within.query_selector_all(selector) else { return Vec::new() };
    (0..found.length()).filter_map(|at| found.item(at)).map(JsCast::unchecked_into).collect()
}

/// Whether no element has the focus, as after the removal of the one that had it.
pub(crate) fn focus_is_lost() -> bool {
    document().active_element().is_none_or(|focused| Some(focused) == document().body().map(Into::into))
}

/// Focuses an element without scrolling to it.
pub(crate) fn focus_in_place(element: &web_sys::HtmlElement) {
    let options = web_sys::FocusOptions::new();
    options.set_prevent_scroll(true);
    _ = element.focus_with_options(&options);
}
