//! A form's data on its way to an action.

use super::editor::{Place, Viewer};
use formwork_core::form::{Problem, Reply, Schema};
use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

/// A checked form on its way to its action.
pub(crate) struct Submission {
    pub value: Value,
    pub schema: Arc<Schema>,
    /// The same as last time, if that got no answer and nothing has changed since.
    pub key: String,
    /// The form that it is of. A button's has none.
    pub form: Option<Viewer>,
    /// Its action saves to a collection, so its files need not be uploaded first.
    pub queues_files: bool,
}

pub(super) type Run = dyn Fn(Submission) -> LocalBoxFuture<'static, Result<Reply, Error>> + Send + Sync;

/// An action that has been started, and so ends even if its component goes.
#[derive(Clone)]
pub(crate) struct Held(pub Arc<Run>);

/// Context that puts work before the action of each form below, such as waiting for uploads.
#[derive(Clone, Copy)]
pub(crate) struct BeforeSending(pub Callback<(Held, Place), Held>);

impl Held {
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
