//! Records that live in the browser: in a vector, or in a collection.

use super::{Records, fields::new_key};
use formwork_core::{
    form::Reply,
    model::{Model, RecordChanges},
    path::Id,
};
use leptos::prelude::*;
use std::sync::Arc;

fn gone() -> Reply {
    Reply::new().error("", "Someone else has deleted this record.")
}

fn unreachable() -> ServerFnError {
    ServerFnError::new("This cannot be sent from here any more.")
}

/// A record that has no key yet, or one that is in use, gets a new one.
fn with_free_key<T: Model>(
    record: T,
    keys: &[Id],
    next_number: impl FnOnce() -> u64,
) -> Result<T, ServerFnError> {
    let own = record.record_key();
    let is_blank = own.as_str().trim_matches(['0', '-']).is_empty();
    let info = T::describe();
    let Some(key) = info.key().filter(|_| is_blank || keys.contains(&own)) else { return Ok(record) };
    let mut json = serde_json::to_value(record)?;
    json[key.name] = new_key(key, next_number);
    Ok(serde_json::from_value(json)?)
}

impl<T: Model> From<RwSignal<Vec<T>>> for Records<T> {
    fn from(all: RwSignal<Vec<T>>) -> Self {
        let find = move |key: &Id| {
            all.try_with_untracked(|all| all.iter().find(|it| it.record_key() == *key).cloned())?
        };
        let create = move |record: T| async move {
            if let Err(problems) = record.check().await {
                return Ok(problems.into());
            }
            let keys: Vec<Id> =
                all.try_read_untracked().ok_or_else(unreachable)?.iter().map(T::record_key).collect();
            let highest = keys.iter().filter_map(|key| key.as_str().parse::<u64>().ok()).max();
            let record = with_free_key(record, &keys, || highest.map_or(1, |highest| highest + 1))?;
            all.write().push(record);
            Ok(Reply::new())
        };
        let update = move |changes: RecordChanges<T>| async move {
            while let Some(saved) = find(changes.key()) {
                let merged = match changes.apply(&saved).await {
                    Ok(merged) => merged,
                    Err(problems) => return Ok(problems.into()),
                };
                // It may have changed while an async rule ran.
                let is_as_read = |record: &T| {
                    record.record_key() == *changes.key()
                        && RecordChanges::between(&saved, record).names().next().is_none()
                };
                let place = all.try_read_untracked().ok_or_else(unreachable)?.iter().position(is_as_read);
                if let Some(place) = place {
                    all.update(|all| all[place] = merged);
                    return Ok(Reply::new());
                }
            }
            Ok(gone())
        };
        let delete = move |key: Id| async move {
            all.try_update(|all| all.retain(|record| record.record_key() != key)).ok_or_else(unreachable)
        };
        Self::reading(all.into(), Arc::new(move |key| Box::pin(std::future::ready(Ok(find(&key))))))
            .with_create(create)
            .with_update(update)
            .with_delete(delete)
    }
}

#[cfg(feature = "sync")]
mod in_collection {
    use super::*;
    use crate::{source::Source, state::until_true, sync::Collection};
    use futures::FutureExt;

    /// Devices cannot agree on the next number. It fits an `i32`.
    fn random_number() -> u64 {
        1 + (js_sys::Math::random() * f64::from(i32::MAX)) as u64
    }

    impl<T: Model> From<Collection<T>> for Records<T> {
        fn from(collection: Collection<T>) -> Self {
            let all = collection.records();
            let loaded = move || until_true(move || collection.is_loaded());
            let find = move |key: Id| async move {
                loaded().await;
                all.try_with_untracked(|all| all.iter().find(|it| it.value.record_key() == key).cloned())?
            };
            let create = move |record: T| async move {
                if let Err(problems) = record.check().await {
                    return Ok(problems.into());
                }
                loaded().await;
                let keys: Vec<Id> = all
                    .try_read_untracked()
                    .ok_or_else(unreachable)?
                    .iter()
                    .map(|it| it.value.record_key())
                    .collect();
                collection.create(&with_free_key(record, &keys, random_number)?).await?;
                Ok(Reply::new())
            };
            let update = move |changes: RecordChanges<T>| async move {
                let Some(saved) = find(changes.key().clone()).await else { return Ok(gone()) };
                match changes.apply(&saved.value).await {
                    Ok(merged) => collection.replace(saved.key, &saved.value, &merged).await?,
                    Err(problems) => return Ok(problems.into()),
                }
                Ok(Reply::new())
            };
            let delete = move |key: Id| async move {
                if let Some(saved) = find(key).await {
                    collection.delete(saved.key).await?;
                }
                Ok(())
            };
            let values = move |_: Option<&Vec<T>>| all.read().iter().map(|it| it.value.clone()).collect();
            let rows = Source::from(Memo::new_with_compare(values, |_, _| true));
            let is_loaded = Memo::new(move |_| collection.is_loaded());
            let source = Source::switch(move || if is_loaded.get() { rows } else { Source::loading() });
            let get = move |key| find(key).map(|found| Ok(found.map(|it| it.value))).boxed_local();
            let mut records = Self::reading(source, Arc::new(get))
                .with_create(create)
                .with_update(update)
                .with_delete(delete);
            records.queues_files = true;
            records
        }
    }
}
