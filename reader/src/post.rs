//! The way to the page.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Sends `[json, parts]`, and hands over the parts' memory.
pub fn post(json: &str, parts: impl Iterator<Item = Vec<u8>>) {
    let parts: Array = parts.map(|bytes| Uint8Array::from(&bytes[..])).collect();
    let buffers: Array = parts.iter().map(|part| part.unchecked_into::<Uint8Array>().buffer()).collect();
    _ = scope().post_message_with_transfer(&Array::of2(&json.into(), &parts), &buffers);
}
