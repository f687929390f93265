//! `localStorage` and `sessionStorage`, either of which may be blocked or full.

use crate::browser::{IN_BROWSER, describe};
use leptos::prelude::window;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WebStorage {
    Local,
    Session,
}

impl WebStorage {
    fn open(self) -> Result<web_sys::Storage, String> {
        let storage = match self {
            _ if !IN_BROWSER => Ok(None),
            Self::Local => window().local_storage(),
            Self::Session => window().session_storage(),
        };
        storage.map_err(|error| describe(&error))?.ok_or_else(|| "storage is switched off".into())
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.open().ok()?.get_item(key).ok()?
    }

    pub fn set(self, key: &str, value: &str) -> Result<(), String> {
        self.open()?.set_item(key, value).map_err(|error| describe(&error))
    }

    pub fn remove(self, key: &str) {
        if let Ok(storage) = self.open() {
            _ = storage.remove_item(key);
        }
    }

    pub fn keys(self, prefix: &str) -> Vec<String> {
        let Ok(storage) = self.open() else { return Vec::new() };
        let keys = js_sys::Object::keys(&storage);
        keys.iter().filter_map(|key| key.as_string()).filter(|key| key.starts_with(prefix)).collect()
    }
}
