//! The one way to the browser's storage. `clippy.toml` closes the others.
//!
//! Any call here may be refused, and then says so. `tests/e2e/support/faults.ts` breaks what lies beneath.
#![allow(clippy::disallowed_methods, reason = "this is the module that may")]

mod connection;
mod disk;
pub(crate) mod persistence;
mod web;

pub(crate) use disk::{Disk, Step};
pub(crate) use web::WebStorage;

use super::describe;
use wasm_bindgen::JsValue;

/// The browser's storage refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DiskError(pub String);

impl DiskError {
    fn of(error: Option<web_sys::DomException>) -> Self {
        match error {
            Some(error) => JsValue::from(error).into(),
            None => Self("the browser gave up without a cause".into()),
        }
    }

    fn is_lack_of_space(&self) -> bool {
        self.0.starts_with("QuotaExceededError")
    }
}

impl From<JsValue> for DiskError {
    fn from(error: JsValue) -> Self {
        Self(describe(&error))
    }
}
