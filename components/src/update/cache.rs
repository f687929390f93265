//! The app's cache.

use crate::{
    browser::now,
    context::{Listeners, Lock, ambient},
};
use formwork_core::cache::{CachePolicy, Entries};
use futures::future::{FutureExt, LocalBoxFuture, Shared};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{any::Any, rc::Rc, sync::Arc};

/// A load is cached from its start, so concurrent askers share it, and going stale drops it too.
type Load = Shared<LocalBoxFuture<'static, Result<Rc<dyn Any>, Error>>>;
type TopicListener = dyn Fn(&str) + Send + Sync;

/// Values by key, with expiry and topics. It holds 1,000, and drops the one used longest ago.
///
/// ```
/// # use {formwork::{prelude::*, CachePolicy}, leptos::prelude::*, std::time::Duration};
/// # async fn fetch_orders() -> Result<Vec<u64>, Error> { Ok(vec![]) }
/// # async fn example(cache: formwork::Cache) -> Result<(), Error> {
/// let policy = CachePolicy::new().expires_after(Duration::from_secs(60)).depends_on("orders");
/// let orders = cache.get("open orders", policy, fetch_orders).await?;
/// cache.mark_stale("orders"); // drops it, and reloads each `UpdatePanel` with this topic
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct Cache {
    shared: StoredValue<Arc<Contents>>,
}

#[derive(Default)]
struct Contents {
    entries: Lock<Entries<SendWrapper<Load>>>,
    listeners: Listeners<Arc<TopicListener>>,
}

#[derive(Debug, thiserror::Error)]
#[error("the cache holds another type than {1} under `{0}`: give each value a key of its own")]
struct KeyInUse(String, &'static str);

/// The app's cache.
pub fn use_cache() -> Cache {
    ambient::or_provide(|| Cache { shared: StoredValue::default() })
}

impl Cache {
    /// The value under a key, which `load` gives if there is no good one. A failure is not kept.
    pub async fn get<T: Clone + 'static, Loading>(
        self,
        key: &str,
        policy: CachePolicy,
        load: impl FnOnce() -> Loading,
    ) -> Result<T, Error>
    where
        Loading: Future<Output = Result<T, Error>> + 'static,
    {
        let Some(contents) = self.shared.try_get_value() else { return load().await };
        let cached = contents.entries.get().get(key, now()).map(|load| Load::clone(load));
        let shared = cached.unwrap_or_else(|| {
            let shared = load().map(|loaded| Ok(Rc::new(loaded?) as Rc<dyn Any>)).boxed_local().shared();
            contents.entries.get().insert(key, SendWrapper::new(shared.clone()), policy, now());
            shared
        });
        let loaded = shared.clone().await;
        let mut entries = contents.entries.get();
        if loaded.is_err() && entries.get(key, now()).is_some_and(|load| load.ptr_eq(&shared)) {
            entries.remove(key);
        }
        loaded?.downcast_ref().cloned().ok_or_else(|| KeyInUse(key.into(), std::any::type_name::<T>()).into())
    }

    /// Drops the value under a key.
    pub fn remove(self, key: &str) {
        self.shared.try_with_value(|contents| contents.entries.get().remove(key));
    }

    /// Drops the values that depend on a topic, and reloads the panels that it triggers.
    pub fn mark_stale(self, topic: &str) {
        let Some(contents) = self.shared.try_get_value() else { return };
        contents.entries.get().mark_stale(topic);
        for listener in &contents.listeners.all() {
            listener(topic);
        }
    }

    /// Calls `listener` with each topic that goes stale, until the current owner is cleaned up.
    pub(super) fn listen(self, listener: impl Fn(&str) + Send + Sync + 'static) {
        self.shared.try_with_value(|contents| contents.listeners.add(Arc::new(listener)));
    }
}
