//! An IndexedDB database, used as one sorted map from text keys.
//!
//! It calls the browser directly: the `idb` crate would add 7 KB of compressed wasm to every app with drafts.

use super::describe;
use js_sys::{Array, Function, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, EventTarget, IdbDatabase, IdbKeyRange, IdbObjectStore, IdbRequest, IdbTransactionMode};

const STORE: &str = "records";

pub(crate) enum Step {
    Put(String, JsValue),
    Remove(String),
    RemovePrefix(String),
}

/// The browser's storage refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DiskError(pub String);

impl From<JsValue> for DiskError {
    fn from(error: JsValue) -> Self {
        Self(describe(&error))
    }
}

/// Each use waits until it is open, and fails if it could not be.
pub(crate) struct Disk(Result<(IdbRequest, Ending), DiskError>);

/// Left open, the connection would block the database's deletion.
impl Drop for Disk {
    fn drop(&mut self) {
        if let Ok((request, _)) = &self.0 {
            match request.result() {
                Ok(database) if database.is_object() => database.unchecked_into::<IdbDatabase>().close(),
                _ => on(request, "success", |database| database.close()),
            }
        }
    }
}

fn starting_with(prefix: &str) -> Result<IdbKeyRange, JsValue> {
    // Keys sort by UTF-16 code unit.
    IdbKeyRange::bound(&prefix.into(), &[prefix, "\u{ffff}\u{ffff}"].concat().into())
}

/// The first of two events. Its listeners are the browser's own functions, so they outlive any future.
struct Ending {
    event: Promise,
    good: &'static str,
}

impl Ending {
    fn of(target: &EventTarget, good: &'static str, bad: &str) -> Self {
        let event = Promise::new(&mut |resolve, _| {
            for name in [good, bad] {
                _ = target.add_event_listener_with_callback(name, &resolve);
            }
        });
        Self { event, good }
    }

    async fn is_good(&self) -> bool {
        JsFuture::from(self.event.clone())
            .await
            .is_ok_and(|event| event.unchecked_into::<Event>().type_() == self.good)
    }
}

/// Has a function called with the database at each such event of that database, or of its opening.
fn on(target: &EventTarget, name: &str, act: fn(IdbDatabase)) {
    let listener = Closure::<dyn FnMut(Event)>::new(move |event: Event| {
        let target = JsValue::from(event.target());
        let opened = target.dyn_ref::<IdbRequest>().and_then(|request| request.result().ok());
        act(opened.unwrap_or(target).unchecked_into());
    });
    _ = target.add_event_listener_with_callback(name, &listener.into_js_value().unchecked_into::<Function>());
}

impl Disk {
    pub fn new(name: &str) -> Self {
        Self(Self::request(name))
    }

    fn request(name: &str) -> Result<(IdbRequest, Ending), DiskError> {
        let factory = window().indexed_db()?.ok_or_else(|| DiskError("IndexedDB is switched off".into()))?;
        let request = factory.open_with_u32(name, 1)?;
        on(&request, "upgradeneeded", |database| _ = database.create_object_store(STORE));
        // Else this tab would block a later release's upgrade, or the person's clearing of the site.
        on(&request, "success", |database| on(&database, "versionchange", |database| database.close()));
        let ending = Ending::of(&request, "success", "error");
        Ok((request.into(), ending))
    }

    /// It happens once every tab has let go of the database, which each does when it is asked.
    pub fn delete(name: &str) {
        _ = window().indexed_db().ok().flatten().map(|factory| factory.delete_database(name));
    }

    async fn begin(&self, mode: IdbTransactionMode) -> Result<IdbObjectStore, DiskError> {
        let (request, ending) = self.0.as_ref().map_err(DiskError::clone)?;
        if !ending.is_good().await {
            return Err(refusal(request.error()?));
        }
        let database: IdbDatabase = request.result()?.unchecked_into();
        Ok(database.transaction_with_str_and_mode(STORE, mode)?.object_store(STORE)?)
    }

    /// For each prefix, its records in key order and without the prefix, all as of one moment.
    pub async fn scan<const N: usize>(
        &self,
        prefixes: [&str; N],
    ) -> Result<[Vec<(String, JsValue)>; N], DiskError> {
        let mut found = [const { Vec::new() }; N];
        self.scan_into(&prefixes, &mut found).await?;
        Ok(found)
    }

    async fn scan_into(
        &self,
        prefixes: &[&str],
        found: &mut [Vec<(String, JsValue)>],
    ) -> Result<(), DiskError> {
        let (store, mut requests) = (self.begin(IdbTransactionMode::Readonly).await?, Vec::new());
        for prefix in prefixes {
            let range = starting_with(prefix)?;
            requests.push((store.get_all_keys_with_key(&range)?, store.get_all_with_key(&range)?));
        }
        finished(&store).await?;
        for (((keys, values), prefix), found) in requests.iter().zip(prefixes).zip(found) {
            let (keys, values): (Array, Array) =
                (keys.result()?.unchecked_into(), values.result()?.unchecked_into());
            for at in 0..keys.length() {
                let key = keys.get(at).as_string().unwrap_or_default();
                found.push((key.strip_prefix(prefix).unwrap_or_default().into(), values.get(at)));
            }
        }
        Ok(())
    }

    pub async fn get(&self, key: &str) -> Result<Option<JsValue>, DiskError> {
        let store = self.begin(IdbTransactionMode::Readonly).await?;
        let request = store.get(&key.into())?;
        finished(&store).await?;
        Ok(Some(request.result()?).filter(|value| !value.is_undefined()))
    }

    /// Does all steps or none. The commit is explicit, so that it outlives a closing page.
    pub async fn write(&self, steps: Vec<Step>) -> Result<(), DiskError> {
        let store = self.begin(IdbTransactionMode::Readwrite).await?;
        let started = steps.into_iter().try_for_each(|step| {
            match step {
                Step::Put(key, value) => store.put_with_key(&value, &key.into()),
                Step::Remove(key) => store.delete(&key.into()),
                Step::RemovePrefix(prefix) => store.delete(&starting_with(&prefix)?.into()),
            }
            .map(drop)
        });
        if let Err(error) = started {
            _ = store.transaction().abort();
            return Err(error.into());
        }
        #[allow(
            deprecated,
            reason = "only web-sys says so: it is part of IndexedDB 3, and has no successor"
        )]
        store.transaction().commit()?;
        finished(&store).await
    }
}

async fn finished(store: &IdbObjectStore) -> Result<(), DiskError> {
    let transaction = store.transaction();
    if Ending::of(&transaction, "complete", "abort").is_good().await {
        Ok(())
    } else {
        Err(refusal(transaction.error()))
    }
}

fn refusal(error: Option<web_sys::DomException>) -> DiskError {
    error.map_or_else(
        || DiskError("the browser gave up without a cause".into()),
        |error| JsValue::from(error).into(),
    )
}
