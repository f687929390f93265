//! What the user types and points with.

use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, EventInit, HtmlDocument, HtmlTextAreaElement, KeyboardEvent};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = web_sys::EventTarget)]
    pub(crate) type MediaQuery;
    #[wasm_bindgen(js_namespace = window, js_name = matchMedia)]
    pub(crate) fn match_media(query: &str) -> MediaQuery;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn matches(this: &MediaQuery) -> bool;
}

/// Whether a key belongs to an input method, as one that ends a composition does.
pub(crate) fn is_composing(key: &KeyboardEvent) -> bool {
    // Safari ends the composition before this event, and tells of it only by the key's code.
    key.is_composing() || key.key_code() == 229
}

/// Whether the main pointer is a finger, as on a phone or a tablet.
pub(crate) fn is_touch_device() -> bool {
    match_media("(pointer: coarse)").matches()
}

/// Types a text into the input or textarea that has the focus.
pub(crate) fn insert_text(field: &Element, text: &str) {
    // Only `execCommand` keeps the field's undo, but it takes minutes over thousands of lines.
    const MOST_LINES: usize = 100;
    let Some(area) = field.dyn_ref::<HtmlTextAreaElement>() else {
        return type_text(&text.replace(['\r', '\n'], " "));
    };
    if text.lines().count() <= MOST_LINES {
        return type_text(text);
    }
    let start = area.selection_start().ok().flatten().unwrap_or(0);
    let end = area.selection_end().ok().flatten().unwrap_or(start);
    _ = area.set_range_text_with_start_and_end_and_mode(text, start, end, "end");
    let options = EventInit::new();
    options.set_bubbles(true);
    _ = Event::new_with_event_init_dict("input", &options).and_then(|event| area.dispatch_event(&event));
}

fn type_text(text: &str) {
    _ = document().unchecked_into::<HtmlDocument>().exec_command_with_show_ui_and_value(
        "insertText",
        false,
        text,
    );
}
