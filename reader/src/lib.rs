//! The web worker that reads files for Formwork's `TableImport`, and writes workbooks for its `DataGrid`.
//!
//! An app makes it a second program, `src/bin/reader.rs`:
//!
//! ```no_run
//! fn main() {
//!     formwork_reader::run();
//! }
//! ```
//!
//! Trunk builds that for this line in `index.html`:
//!
//! ```html
//! <link data-trunk rel="rust" data-bin="reader" data-type="worker" data-loader-shim />
//! ```
#![allow(clippy::needless_doctest_main, reason = "the example is a whole file")]

mod post;
mod read;
mod write;

use formwork_core::table::Report;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::MessageEvent;

/// Listens to the page that started this worker.
pub fn run() {
    let listener = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        if message.get(2).is_truthy() {
            spawn_local(write::answer(message));
        } else {
            spawn_local(read::answer(message));
        }
    });
    post::scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    read::report(&Report::Ready, &[]);
}
