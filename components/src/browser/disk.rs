//! An IndexedDB database, used as one sorted map from text keys.

use futures::{TryFutureExt, channel::oneshot};
use idb::{DatabaseEvent, KeyRange, ObjectStoreParams, Query, TransactionMode};
use std::future::IntoFuture;
use wasm_bindgen::JsValue;

const STORE: &str = "records";

pub(crate) enum Step {
    Put(String, JsValue),
    Remove(String),
    RemovePrefix(String),
}

/// The browser's storage refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DiskError(pub String);

impl From<idb::Error> for DiskError {
    fn from(error: idb::Error) -> Self {
        Self(error.to_string())
    }
}

pub(crate) struct Disk(idb::Database);

/// Left open, the connection would block the database's deletion, and call a listener that has gone.
impl Drop for Disk {
    fn drop(&mut self) {
        self.0.close();
    }
}

fn starting_with(prefix: &str) -> Result<Query, idb::Error> {
    // Keys sort by UTF-16 code unit.
    let end = [prefix, &"\u{ffff}".repeat(2)].concat();
    Ok(KeyRange::bound(&prefix.into(), &end.into(), None, None)?.into())
}

/// Sees a request to its end even if the result is dropped, since the browser calls its listeners all the same.
fn seen_through<T: 'static>(
    request: impl IntoFuture<Output = Result<T, idb::Error>> + 'static,
) -> impl Future<Output = Result<T, DiskError>> {
    let (request, (send, result)) = (request.into_future(), oneshot::channel());
    wasm_bindgen_futures::spawn_local(async move { _ = send.send(request.await) });
    async move { Ok(result.await.map_err(|error| DiskError(error.to_string()))??) }
}

impl Disk {
    pub async fn open(name: &str) -> Result<Self, DiskError> {
        let mut request = idb::Factory::new()?.open(name, Some(1))?;
        request.on_upgrade_needed(|event| {
            if let Ok(database) = event.database() {
                _ = database.create_object_store(STORE, ObjectStoreParams::new());
            }
        });
        let mut disk = seen_through(request.into_future().map_ok(Self)).await?;
        // Else this tab would block a later release's upgrade, or the person's clearing of the site.
        disk.0.on_version_change(|event| {
            if let Ok(database) = event.database() {
                database.close();
            }
        });
        Ok(disk)
    }

    /// It happens once every tab has let go of the database, which each does when it is asked.
    pub fn delete(name: &str) {
        _ = idb::Factory::new().and_then(|factory| factory.delete(name));
    }

    /// For each prefix, its records in key order and without the prefix, all as of one moment.
    pub async fn scan<const N: usize>(
        &self,
        prefixes: [&str; N],
    ) -> Result<[Vec<(String, JsValue)>; N], DiskError> {
        let store = self.0.transaction(&[STORE], TransactionMode::ReadOnly)?.object_store(STORE)?;
        let mut requests = Vec::new();
        for prefix in prefixes {
            let keys = seen_through(store.get_all_keys(Some(starting_with(prefix)?), None)?);
            requests.push((keys, seen_through(store.get_all(Some(starting_with(prefix)?), None)?)));
        }
        let mut found = [const { Vec::new() }; N];
        for (((keys, values), prefix), found) in requests.into_iter().zip(prefixes).zip(&mut found) {
            let rest = |key: JsValue| {
                key.as_string().and_then(|key| Some(key.strip_prefix(prefix)?.to_owned())).unwrap_or_default()
            };
            *found = keys.await?.into_iter().map(rest).zip(values.await?).collect();
        }
        Ok(found)
    }

    pub async fn get(&self, key: &str) -> Result<Option<JsValue>, DiskError> {
        let store = self.0.transaction(&[STORE], TransactionMode::ReadOnly)?.object_store(STORE)?;
        seen_through(store.get(JsValue::from(key))?).await
    }

    /// Does all steps or none. The commit is explicit, so that it outlives a closing page.
    pub async fn write(&self, steps: Vec<Step>) -> Result<(), DiskError> {
        let transaction = self.0.transaction(&[STORE], TransactionMode::ReadWrite)?;
        let store = transaction.object_store(STORE)?;
        let started = steps.into_iter().try_for_each(|step| match step {
            Step::Put(key, value) => store.put(&value, Some(&key.into())).map(drop),
            Step::Remove(key) => store.delete(JsValue::from(key)).map(drop),
            Step::RemovePrefix(prefix) => store.delete(starting_with(&prefix)?).map(drop),
        });
        if let Err(error) = started {
            _ = transaction.abort();
            return Err(error.into());
        }
        match seen_through(transaction.commit()?).await? {
            idb::TransactionResult::Committed => Ok(()),
            idb::TransactionResult::Aborted => {
                Err(DiskError("the write was refused, perhaps for lack of space".into()))
            }
        }
    }
}
