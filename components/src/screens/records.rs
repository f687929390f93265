//! What a screen needs of its data.

use crate::{
    form::{message_of, server_error},
    markup::Reporter,
    source::{Coming, PageOf, QuerySource, Source},
};
use formwork_core::{
    form::{Problem, Reply},
    model::{Model, RecordChanges},
    path::Id,
    query::{Group, Query},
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
    /// What `source` is made of, if a server gives the rows.
    remote: Option<QuerySource<T>>,
    calls: StoredValue<Calls<T>>,
    /// It saves to a collection, so a form need not wait for its uploads.
    pub(super) queues_files: bool,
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

fn as_shown(error: ServerFnError) -> Error {
    std::io::Error::other(message_of(&server_error(error))).into()
}

fn refusal<Answer: 'static>() -> Coming<Answer> {
    Box::pin(async { Err(Problem::new("", "This cannot be sent from here any more.").into()) })
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` has no key, so its records cannot be told apart: mark a field `#[model(key)]`")]
struct NoKey(&'static str);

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
            page.map_err(as_shown)
        });
        let get: Call<_, _> = Arc::new(move |key| get(key).map_err(server_error).boxed_local());
        Self { remote: Some(source), ..Self::reading(source.into(), get) }
    }

    pub(super) fn reading(source: Source<T>, mut get: Call<Id, Option<T>>) -> Self {
        if T::key_name().is_none() {
            Reporter::here().report_while_alive(NoKey(std::any::type_name::<T>()));
            get = Arc::new(|_| refusal());
        }
        let calls = Calls { get, create: None, update: None, delete: None };
        Self { source, remote: None, calls: StoredValue::new(calls), queues_files: false }
    }

    fn with(self, change: impl FnOnce(&mut Calls<T>)) -> Self {
        if T::key_name().is_some() {
            self.calls.try_update_value(change);
        }
        Self { queues_files: false, ..self }
    }

    /// Lets the user group the list and see totals. See [`GroupsSql`](crate::model::GroupsSql).
    ///
    /// Records that are not from [`new`](Self::new) are at hand, and need none.
    #[must_use]
    pub fn with_groups<Counting>(self, groups: impl Fn(Query) -> Counting + Send + Sync + 'static) -> Self
    where
        Counting: Future<Output = Result<Vec<Group>, ServerFnError>> + 'static,
    {
        let Some(remote) = self.remote else { return self };
        Self {
            source: remote.with_groups(move |request| groups(request.query).map_err(as_shown)).into(),
            ..self
        }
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
