//! One connection to an IndexedDB database. The browser may close it at any time.
//!
//! It calls the browser directly: the `idb` crate would add 7 KB of compressed wasm to every app with drafts.

use super::DiskError;
use crate::browser::random_id;
use js_sys::{Array, Promise, Reflect};
use leptos::prelude::window;
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, EventTarget, IdbDatabase, IdbFactory, IdbRequest};

pub(super) const STORE: &str = "records";

/// An opening may get no answer at all, and a page waits for it.
const OPENING_MS: i32 = 10_000;

/// The first of some events. Its listeners are the browser's own functions, so they outlive any future.
pub(super) struct FirstEvent(Promise);

impl FirstEvent {
    pub fn of(target: &EventTarget, names: &[&str]) -> Self {
        Self(Promise::new(&mut |resolve, _| {
            for name in names {
                _ = target.add_event_listener_with_callback(name, &resolve);
            }
        }))
    }

    fn within(self, milliseconds: i32) -> Self {
        let timeout = Promise::new(&mut |resolve, _| {
            _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, milliseconds);
        });
        Self(Promise::race(&Array::of2(&self.0, &timeout)))
    }

    /// Waits for it. An event with another name is a failure, of the request or transaction that it came from.
    pub async fn is(&self, wanted: &str) -> Result<(), DiskError> {
        let event = JsFuture::from(self.0.clone()).await?;
        let Some(event) = event.dyn_ref::<Event>() else {
            return Err(DiskError("the database does not answer".into()));
        };
        if event.type_() == wanted {
            return Ok(());
        }
        let error = Reflect::get(&event.target().into(), &"error".into())?;
        let cause = if error.is_object() { Some(error.unchecked_into()) } else { None };
        Err(DiskError::of(cause))
    }
}

pub(super) struct Connection {
    request: IdbRequest,
    opened: FirstEvent,
}

fn factory() -> Result<IdbFactory, DiskError> {
    window().indexed_db()?.ok_or_else(|| DiskError("IndexedDB is switched off".into()))
}

/// Has a function called with the database at each such event of that database, or of its opening.
fn on(target: &EventTarget, name: &str, act: Box<dyn Fn(IdbDatabase)>) {
    let listener = Closure::<dyn FnMut(Event)>::new(move |event: Event| {
        let target = JsValue::from(event.target());
        let opened = target.dyn_ref::<IdbRequest>().and_then(|request| request.result().ok());
        act(opened.unwrap_or(target).unchecked_into());
    });
    _ = target.add_event_listener_with_callback(name, listener.into_js_value().unchecked_ref());
}

fn create_stores(database: IdbDatabase) {
    _ = database.create_object_store(STORE);
    // It stays empty. See `identity`.
    _ = database.create_object_store(&["tag ", &random_id()].concat());
}

/// What tells a database from another that was made under its name, after the browser had deleted the first.
pub(super) fn identity(database: &IdbDatabase) -> String {
    let stores = Reflect::get(database, &"objectStoreNames".into()).unwrap_or_default();
    Array::from(&stores).join(",").into()
}

/// It happens once every tab has let go of the database, which each does when it is asked.
pub(super) fn delete(name: &str) {
    if let Ok(factory) = factory() {
        _ = factory.delete_database(name);
    }
}

impl Connection {
    /// `is_given_up` is set when another tab deletes the database, or a later release upgrades it.
    pub fn open(name: &str, is_given_up: Rc<Cell<bool>>) -> Result<Self, DiskError> {
        let request: IdbRequest = factory()?.open_with_u32(name, 1)?.into();
        let give_up = move |database: IdbDatabase| {
            is_given_up.set(true);
            database.close();
        };
        let watch = move |database: IdbDatabase| on(&database, "versionchange", Box::new(give_up.clone()));
        on(&request, "upgradeneeded", Box::new(create_stores));
        on(&request, "success", Box::new(watch));
        let opened = FirstEvent::of(&request, &["success", "error"]).within(OPENING_MS);
        Ok(Self { request, opened })
    }

    pub async fn database(&self) -> Result<IdbDatabase, DiskError> {
        self.opened.is("success").await?;
        Ok(self.request.result()?.unchecked_into())
    }
}

/// Left open, the connection would block the database's deletion.
impl Drop for Connection {
    fn drop(&mut self) {
        match self.request.result() {
            Ok(database) if database.is_object() => database.unchecked_into::<IdbDatabase>().close(),
            _ => on(&self.request, "success", Box::new(|database| database.close())),
        }
    }
}
