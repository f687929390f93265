//! Whose data this browser shows.
//!
//! It is remembered, so that the app starts offline, and stays when a sign-in expires. Only a
//! sign-out, or another's sign-in, changes it. Each account's data is filed under a name of its own.

use crate::{
    browser::{
        IN_BROWSER, after_settling, keep_alive,
        storage::{Disk, WebStorage},
    },
    login::Login,
};
use formwork_core::{path::Path, state::draft, sync::protocol::User};
use gloo::events::EventListener;
use leptos::prelude::*;

/// The name that an account's drafts, session and collections are filed under.
pub(super) fn filed_under(app: &str, account: &str) -> String {
    format!("{app}{}", Path::root().child("account").child(account))
}

pub(super) fn collections_name(app: &str) -> String {
    format!("formwork/{app}/collections")
}

fn key(app: &str) -> String {
    format!("formwork/{app}/signed in")
}

pub(super) fn remembered(app: &str) -> Option<User> {
    serde_json::from_value(draft::decode(&WebStorage::Local.get(&key(app))?).ok()?).ok()
}

/// Keeps `account` in step with a login, and with the other tabs.
pub(super) fn follow(app: String, account: RwSignal<Option<User>>, login: Login) {
    let app = StoredValue::new(app);
    let switch = move |to: Option<User>| {
        let Some(from) = account.try_get_untracked().filter(|from| *from != to) else { return };
        account.set(to.clone());
        // The account's components have gone by then, and write nothing more.
        if let (Some(from), None) = (from, to) {
            let name = filed_under(&app.read_value(), &from.id);
            after_settling(move || after_settling(move || wipe(&name)));
        }
    };
    Effect::new(move || {
        if let Some(user) = login.user() {
            _ = WebStorage::Local.set(&key(&app.read_value()), &draft::encode(&user));
            switch(Some(user));
        }
    });
    login.after_sign_out(move || {
        WebStorage::Local.remove(&key(&app.read_value()));
        switch(None);
    });
    if IN_BROWSER {
        keep_alive(EventListener::new(&window(), "storage", move |event| {
            if js_sys::Reflect::get(event, &"key".into())
                .is_ok_and(|changed| changed == key(&app.read_value()))
            {
                switch(remembered(&app.read_value()));
                wasm_bindgen_futures::spawn_local(async move { _ = login.refresh().await });
            }
        }));
    }
}

fn wipe(name: &str) {
    for storage in [WebStorage::Local, WebStorage::Session] {
        for key in &storage.keys(&format!("formwork/{name}/")) {
            storage.remove(key);
        }
    }
    Disk::delete(&collections_name(name));
    Disk::delete(&crate::files::files_name(name));
    Disk::delete(&crate::keep::drafts_name(name));
}
