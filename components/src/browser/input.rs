//! What the user types and points with.

use wasm_bindgen::prelude::*;
use web_sys::KeyboardEvent;

#[wasm_bindgen]
extern "C" {
    type MediaQuery;
    #[wasm_bindgen(js_namespace = window, js_name = matchMedia)]
    fn match_media(query: &str) -> MediaQuery;
    #[wasm_bindgen(method, getter)]
    fn matches(this: &MediaQuery) -> bool;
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
