//! What a screen needs of its data.

use super::fields::new_key;
use crate::{
    form::{message_of, server_error},
    source::{Coming, PageOf, QuerySource, Source},
};
use formwork_core::{
    form::{Problem, Reply},
    model::{Model, RecordChanges},
    path::Id,
    query::Query,
};
use futures::{FutureExt, TryFutureExt};
use leptos::prelude::*;
use std::{ops::Range, sync::Arc};

const PAGE_SIZE: usize = 100;

type Call<Given, Answer> = Arc<dyn Fn(Given) -> Coming<Answer> + Send + Sync>;

#[derive(Clone)]
struct Calls<T: Model> {
    get: Call<Id, Option<T>>,
    create: Option<Call<T, Reply>>,
    update: Option<Call<RecordChanges<T>, Reply>>,
    delete: Option<Call<Id, Reply>>,
}

/// Records of a model: a page of them for a query, one by its key, and the ways to change them.
///
/// A signal of a vector converts to one, and so does a `Collection`. For your own database, give it
/// Leptos server functions or any other async functions. A screen offers only what it was given.
///
/// Like a signal, it lasts as long as the owner that it is made in.
pub struct Records<T: Model> {
    source: Source<T>,
    calls: StoredValue<Calls<T>>,
}

impl<T: Model> Clone for Records<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Model> Copy for Records<T> {}

fn changing<Given, R: Into<Reply> + 'static, Running>(
    run: impl Fn(Given) -> Running + Send + Sync + 'static,
) -> Call<Given, Reply>
where
    Running: Future<Output = Result<R, ServerFnError>> + 'static,
{
    Arc::new(move |given| run(given).map_ok(Into::into).map_err(server_error).boxed_local())
}

fn refusal<Answer: 'static>() -> Coming<Answer> {
    Box::pin(async { Err(Problem::new("", "This cannot be sent from here any more.").into()) })
}

fn gone() -> Reply {
    Reply::new().error("", "Someone else has deleted this record.")
}

impl<T: Model> Records<T> {
    /// `page` gives some of the rows that match a query, with the number of all that do. `get` gives one by its key.
    pub fn new<Paging, Getting>(
        page: impl Fn(Query, Range<usize>) -> Paging + Send + Sync + 'static,
        get: impl Fn(Id) -> Getting + Send + Sync + 'static,
    ) -> Self
    where
        Paging: Future<Output = Result<(Vec<T>, usize), ServerFnError>> + 'static,
        Getting: Future<Output = Result<Option<T>, ServerFnError>> + 'static,
    {
        let source = QuerySource::new(PAGE_SIZE, move |request| {
            let page =
                page(request.query, request.range).map_ok(|(rows, total)| PageOf::new(rows).of_total(total));
            page.map_err(|error| std::io::Error::other(message_of(&server_error(error))).into())
        });
        Self::reading(source.into(), Arc::new(move |key| get(key).map_err(server_error).boxed_local()))
    }

    fn reading(source: Source<T>, get: Call<Id, Option<T>>) -> Self {
        Self { source, calls: StoredValue::new(Calls { get, create: None, update: None, delete: None }) }
    }

    fn with(self, change: impl FnOnce(&mut Calls<T>)) -> Self {
        self.calls.try_update_value(change);
        self
    }

    /// Lets the user add records. `create` must [check](Model::check) the record and give it its key.
    ///
    /// This and the next two answer with `()`, with problems for the fields, or with any [`Reply`].
    #[must_use]
    pub fn with_create<R: Into<Reply> + 'static, Running>(
        self,
        create: impl Fn(T) -> Running + Send + Sync + 'static,
    ) -> Self
    where
        Running: Future<Output = Result<R, ServerFnError>> + 'static,
    {
        self.with(|calls| calls.create = Some(changing(create)))
    }

    /// Lets the user edit records. `update` should [apply](RecordChanges::apply) the changes to the saved record.
    #[must_use]
    pub fn with_update<R: Into<Reply> + 'static, Running>(
        self,
        update: impl Fn(RecordChanges<T>) -> Running + Send + Sync + 'static,
    ) -> Self
    where
        Running: Future<Output = Result<R, ServerFnError>> + 'static,
    {
        self.with(|calls| calls.update = Some(changing(update)))
    }

    /// Lets the user delete records, each by its key.
    #[must_use]
    pub fn with_delete<R: Into<Reply> + 'static, Running>(
        self,
        delete: impl Fn(Id) -> Running + Send + Sync + 'static,
    ) -> Self
    where
        Running: Future<Output = Result<R, ServerFnError>> + 'static,
    {
        self.with(|calls| calls.delete = Some(changing(delete)))
    }

    /// The rows, for a grid, a list or a `MultiSelect`.
    pub fn source(self) -> Source<T> {
        self.source
    }

    /// Whether records can be added.
    pub fn can_create(self) -> bool {
        self.calls.try_with_value(|calls| calls.create.is_some()).unwrap_or(false)
    }

    /// Whether records can be edited.
    pub fn can_update(self) -> bool {
        self.calls.try_with_value(|calls| calls.update.is_some()).unwrap_or(false)
    }

    /// Whether records can be deleted.
    pub fn can_delete(self) -> bool {
        self.calls.try_with_value(|calls| calls.delete.is_some()).unwrap_or(false)
    }

    /// The record with a key, if there is one.
    pub async fn get(self, key: Id) -> Result<Option<T>, Error> {
        self.calls.try_get_value().map_or_else(refusal, |calls| (calls.get)(key)).await
    }

    /// Adds a record.
    pub async fn create(self, record: T) -> Result<Reply, Error> {
        self.change(|calls| calls.create, record).await
    }

    /// Changes a record.
    pub async fn update(self, changes: RecordChanges<T>) -> Result<Reply, Error> {
        self.change(|calls| calls.update, changes).await
    }

    /// Deletes a record.
    pub async fn delete(self, key: Id) -> Result<Reply, Error> {
        self.change(|calls| calls.delete, key).await
    }

    async fn change<Given>(
        self,
        choose: fn(Calls<T>) -> Option<Call<Given, Reply>>,
        given: Given,
    ) -> Result<Reply, Error> {
        let reply =
            self.calls.try_get_value().and_then(choose).map_or_else(refusal, |call| call(given)).await;
        self.source.refresh();
        reply
    }
}

/// A record that has no key yet, or one that is in use, gets a new one.
fn with_free_key<T: Model>(record: T, keys: &[Id]) -> Result<T, ServerFnError> {
    let own = record.record_key();
    let is_blank = own.as_str().trim_matches(['0', '-']).is_empty();
    let info = T::describe();
    let Some(key) = info.key().filter(|_| is_blank || keys.contains(&own)) else { return Ok(record) };
    let numbers = keys.iter().filter_map(|key| key.as_str().parse::<u64>().ok());
    let mut json = serde_json::to_value(record)?;
    json[key.name] = new_key(key, || numbers.max().map_or(1, |most| most + 1));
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
            let keys: Vec<Id> = all.read_untracked().iter().map(T::record_key).collect();
            let record = with_free_key(record, &keys)?;
            all.write().push(record);
            Ok(Reply::new())
        };
        let update = move |changes: RecordChanges<T>| async move {
            let Some(saved) = find(changes.key()) else { return Ok(gone()) };
            let merged = match changes.apply(&saved).await {
                Ok(merged) => merged,
                Err(problems) => return Ok(problems.into()),
            };
            if let Some(record) = all.write().iter_mut().find(|it| it.record_key() == *changes.key()) {
                *record = merged;
            }
            Ok(Reply::new())
        };
        let delete = move |key: Id| async move {
            all.write().retain(|record| record.record_key() != key);
            Ok(())
        };
        Self::reading(all.into(), Arc::new(move |key| Box::pin(std::future::ready(Ok(find(&key))))))
            .with_create(create)
            .with_update(update)
            .with_delete(delete)
    }
}

#[cfg(feature = "sync")]
impl<T: Model> From<crate::sync::Collection<T>> for Records<T> {
    fn from(collection: crate::sync::Collection<T>) -> Self {
        let all = collection.records();
        let find = move |key: Id| async move {
            crate::state::until(move || collection.is_loaded().then_some(())).await;
            all.try_with_untracked(|all| all.iter().find(|it| it.value.record_key() == key).cloned())?
        };
        let create = move |record: T| async move {
            if let Err(problems) = record.check().await {
                return Ok(problems.into());
            }
            let keys: Vec<Id> = all.read_untracked().iter().map(|it| it.value.record_key()).collect();
            collection.create(&with_free_key(record, &keys)?).await?;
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
        let values = Memo::new_with_compare(
            move |_| all.read().iter().map(|it| it.value.clone()).collect(),
            |_, _| true,
        );
        let loaded = Source::from(values);
        let is_loaded = Memo::new(move |_| collection.is_loaded());
        let source = Source::switch(move || if is_loaded.get() { loaded } else { Source::loading() });
        Self::reading(
            source,
            Arc::new(move |key| find(key).map(|found| Ok(found.map(|it| it.value))).boxed_local()),
        )
        .with_create(create)
        .with_update(update)
        .with_delete(delete)
    }
}
