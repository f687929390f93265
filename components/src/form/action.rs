//! What a form does when it is sent.

use formwork_core::{
    form::{Problem, Reply, Schema},
    path::Path,
};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::sync::Arc;

/// A checked form on its way to its action.
pub(crate) struct Submission {
    pub value: Value,
    pub schema: Arc<Schema>,
    /// The same as last time, if that got no answer and nothing has changed since.
    pub key: String,
}

type Run = dyn Fn(Submission) -> LocalBoxFuture<'static, Result<Reply, Error>> + Send + Sync;

/// What a [`Form`](fn@super::Form) does with its data, once that has passed its rules.
#[derive(Clone)]
pub struct FormAction(pub(crate) Arc<Run>);

impl FormAction {
    /// Calls a function with the data as a `T`. A value that does not fit gives an error on its field.
    ///
    /// `Ok(())` accepts the form, and a [`Reply`] can say more. An `Err` is shown, on its field if
    /// it is a [`Problem`], and the form keeps everything.
    pub fn new<T: DeserializeOwned, R: Into<Reply>, Running>(
        run: impl Fn(T) -> Running + Send + Sync + 'static,
    ) -> Self
    where
        Running: Future<Output = Result<R, Error>> + 'static,
    {
        Self(Arc::new(move |Submission { value, schema, .. }| {
            let running = schema.read(&value, &Path::root()).map(&run);
            Box::pin(async move { Ok(running?.await?.into()) })
        }))
    }

    /// With whether that is an answer. Without one, the action may or may not have been done.
    pub(super) async fn run(&self, submission: Submission) -> (Reply, bool) {
        let result = untrack(|| self.0(submission)).await;
        let is_answered = result.is_ok();
        let refusal = |error: Error| {
            vec![error.downcast_ref().cloned().unwrap_or_else(|| Problem::new("", error.to_string()))].into()
        };
        (result.unwrap_or_else(refusal), is_answered)
    }
}
