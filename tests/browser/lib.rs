//! The library's tests in a real browser. They are one binary, so that they link once.
#![cfg(all(test, target_arch = "wasm32"))]

mod form;
mod groups;
mod layers;
mod links;
mod list;
mod lookup;
mod masters;
mod overlays;
mod pages;
mod queries;
mod recipe;
mod repeater;
mod session;
mod state;
mod support;
mod sync;
mod tree;
mod update;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
