//! An IndexedDB database, used as one sorted map from text keys.

use super::{
    DiskError,
    connection::{self, Connection, FirstEvent, STORE},
};
use js_sys::Array;
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use wasm_bindgen::prelude::*;
use web_sys::{IdbKeyRange, IdbObjectStore, IdbTransaction, IdbTransactionMode};

pub(crate) enum Step {
    /// Text or a `Uint8Array`. Never a `Blob`, which WebKit refuses in private mode and then hangs.
    Put(String, JsValue),
    Remove(String),
    RemovePrefix(String),
}

/// Keys without their prefix, in order, each with its value.
type Records = Vec<(String, JsValue)>;

/// Each use waits until it is open, and opens it again if the browser has closed it.
pub(crate) struct Disk {
    name: String,
    connection: RefCell<Option<Rc<Connection>>>,
    /// Of the database that was last opened.
    identity: RefCell<Option<String>>,
    is_cleared: Cell<bool>,
    /// Opening it again would undo a sign-out's deletion.
    is_given_up: Rc<Cell<bool>>,
}

impl Disk {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            connection: RefCell::default(),
            identity: RefCell::default(),
            is_cleared: Cell::new(false),
            is_given_up: Rc::default(),
        }
    }

    pub fn delete(name: &str) {
        connection::delete(name);
    }

    /// Whether the browser has deleted what was stored. A write may rely on that, so all are refused until [`Self::start_over`].
    pub fn is_cleared(&self) -> bool {
        self.is_cleared.get()
    }

    /// Whether nothing more can be written: it is cleared, or another tab has deleted or upgraded it.
    pub fn is_lost(&self) -> bool {
        self.is_cleared() || self.is_given_up.get()
    }

    pub fn start_over(&self) {
        self.is_cleared.set(false);
    }

    /// For each prefix its records, all as of one moment.
    pub async fn scan<const N: usize>(&self, prefixes: [&str; N]) -> Result<[Records; N], DiskError> {
        let found = self.attempt(IdbTransactionMode::Readonly, async |store| scan(store, &prefixes).await);
        let mut found = found.await?.into_iter();
        Ok(prefixes.map(|_| found.next().unwrap_or_default()))
    }

    pub async fn get(&self, key: &str) -> Result<Option<JsValue>, DiskError> {
        self.attempt(IdbTransactionMode::Readonly, async |store| get(store, key).await).await
    }

    /// Does all steps or none, and succeeds only once the browser has stored them.
    pub async fn write(&self, steps: Vec<Step>) -> Result<(), DiskError> {
        self.attempt(IdbTransactionMode::Readwrite, async |store| write(store, &steps).await).await
    }

    /// Runs a transaction. If it fails, it runs once more on a new connection: iOS closes the old one
    /// in the background, and may tell of that only through a failure.
    async fn attempt<T>(
        &self,
        mode: IdbTransactionMode,
        work: impl AsyncFn(&IdbObjectStore) -> Result<T, DiskError>,
    ) -> Result<T, DiskError> {
        let mut is_last_try = false;
        loop {
            let connection = self.connect()?;
            let result = match self.begin(&connection, mode).await {
                Ok(store) => work(&store).await,
                Err(error) => Err(error),
            };
            match &result {
                Err(error) if !error.is_lack_of_space() => self.disconnect(&connection),
                _ => return result,
            }
            if is_last_try {
                return result;
            }
            is_last_try = true;
        }
    }

    fn connect(&self) -> Result<Rc<Connection>, DiskError> {
        if self.is_given_up.get() {
            return Err(DiskError("another tab has deleted or upgraded it, so reload this one".into()));
        }
        let mut current = self.connection.borrow_mut();
        let connection = match current.take() {
            Some(connection) => connection,
            None => Rc::new(Connection::open(&self.name, self.is_given_up.clone())?),
        };
        *current = Some(connection.clone());
        Ok(connection)
    }

    /// Another use that failed may have replaced it already.
    fn disconnect(&self, failed: &Rc<Connection>) {
        self.connection.borrow_mut().take_if(|current| Rc::ptr_eq(current, failed));
    }

    async fn begin(
        &self,
        connection: &Connection,
        mode: IdbTransactionMode,
    ) -> Result<IdbObjectStore, DiskError> {
        let database = connection.database().await?;
        let identity = connection::identity(&database);
        let earlier = self.identity.replace(Some(identity.clone()));
        if earlier.is_some_and(|earlier| earlier != identity) {
            self.is_cleared.set(true);
        }
        if self.is_cleared() && mode == IdbTransactionMode::Readwrite {
            return Err(DiskError(
                "it has deleted this site's data, so copy what you need and reload".into(),
            ));
        }
        Ok(database.transaction_with_str_and_mode(STORE, mode)?.object_store(STORE)?)
    }
}

fn starting_with(prefix: &str) -> Result<IdbKeyRange, JsValue> {
    // Keys sort by UTF-16 code unit.
    IdbKeyRange::bound(&prefix.into(), &[prefix, "\u{ffff}\u{ffff}"].concat().into())
}

/// A request's `error` bubbles up to here, and counts: WebKit may complete the transaction all the same.
fn ending(store: &IdbObjectStore) -> FirstEvent {
    FirstEvent::of(&store.transaction(), &["complete", "error", "abort"])
}

async fn scan(store: &IdbObjectStore, prefixes: &[&str]) -> Result<Vec<Records>, DiskError> {
    let mut requests = Vec::new();
    for prefix in prefixes {
        let range = starting_with(prefix)?;
        requests.push((prefix, store.get_all_keys_with_key(&range)?, store.get_all_with_key(&range)?));
    }
    ending(store).is("complete").await?;
    let mut found = Vec::new();
    for (prefix, keys, values) in requests {
        let keys: Array = keys.result()?.unchecked_into();
        let values: Array = values.result()?.unchecked_into();
        let mut records = Records::new();
        for at in 0..keys.length() {
            let key = keys.get(at).as_string().unwrap_or_default();
            records.push((key.strip_prefix(prefix).unwrap_or_default().into(), values.get(at)));
        }
        found.push(records);
    }
    Ok(found)
}

async fn get(store: &IdbObjectStore, key: &str) -> Result<Option<JsValue>, DiskError> {
    let request = store.get(&key.into())?;
    ending(store).is("complete").await?;
    Ok(Some(request.result()?).filter(|value| !value.is_undefined()))
}

/// Aborts a transaction that has not ended, since the browser would commit the steps so far.
struct AbortOnDrop(IdbTransaction);

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        _ = self.0.abort();
    }
}

async fn write(store: &IdbObjectStore, steps: &[Step]) -> Result<(), DiskError> {
    let transaction = AbortOnDrop(store.transaction());
    let ending = ending(store);
    for step in steps {
        let request = match step {
            Step::Put(key, value) => store.put_with_key(value, &key.into())?,
            Step::Remove(key) => store.delete(&key.into())?,
            Step::RemovePrefix(prefix) => store.delete(&starting_with(prefix)?.into())?,
        };
        // A put copies its value at once. The wait gives each large one a task of its own.
        if matches!(step, Step::Put(_, value) if value.is_object()) {
            FirstEvent::of(&request, &["success", "error"]).is("success").await?;
        }
    }
    // Explicitly, so that the write outlives a closing page. From here on only a failure aborts it.
    #[allow(deprecated, reason = "only web-sys says so: it is part of IndexedDB 3, and has no successor")]
    transaction.0.commit()?;
    ending.is("complete").await
}
