//! What a form does when it is sent.

use super::{
    deliver::deliver,
    send::Delivery,
    submission::{Held, Run, Submission},
};
use crate::update::{Cache, use_cache};
use formwork_core::{
    form::{Problem, Reply, Shape},
    path::Path,
};
use futures::TryFutureExt;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use std::sync::Arc;

/// What a [`Form`](fn@super::Form) does with its data, once that has passed its rules.
///
/// Like a signal, it lasts as long as the owner that it is made in.
#[derive(Clone, Copy)]
pub struct FormAction {
    run: StoredValue<Held>,
    pub(super) cache: Cache,
    queues_files: bool,
    /// Only the constructor names it, so an app whose forms have no action carries none of that code.
    deliver: fn(Self) -> Delivery,
}

/// A server function's error, in words for the user.
pub(crate) fn server_error(error: ServerFnError) -> Error {
    let message = match error {
        ServerFnError::Request(_) => "The server cannot be reached. Try again.".into(),
        ServerFnError::ServerError(message) => message,
        other => other.to_string(),
    };
    Problem::new("", message).into()
}

/// An error's text, without a problem's path.
pub(crate) fn message_of(error: &Error) -> String {
    error.downcast_ref().map_or_else(|| error.to_string(), Problem::text)
}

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
        Self::running(Arc::new(move |Submission { value, schema, form, .. }| {
            let running = match (schema.read(&value, &Path::root()), form) {
                (Err(misfit), Some(form)) => Err(form.blame(misfit)),
                (read, _) => read.map(&run),
            };
            let left_out = schema.left_out::<T>(&value);
            Box::pin(async move {
                let mut reply: Reply = running?.await?.into();
                reply.left_out.extend(left_out);
                Ok(reply)
            })
        }))
    }

    /// As [`new`](Self::new), for a Leptos server function. Declare that with `#[server(input = Json)]`.
    pub fn from_server_fn<T: DeserializeOwned, R: Into<Reply>, Running>(
        run: impl Fn(T) -> Running + Send + Sync + 'static,
    ) -> Self
    where
        Running: Future<Output = Result<R, ServerFnError>> + 'static,
    {
        Self::new(move |value| run(value).map_err(server_error))
    }

    /// Names fields that its type leaves out on purpose, such as a search box, so that a success clears them too.
    ///
    /// Secrets, checkboxes and fields with the rule [`equal_to`](crate::rule::equal_to) need not be named.
    #[must_use]
    pub fn ignoring(self, paths: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        let ignored: Arc<[Shape]> = paths.into_iter().map(Into::into).collect();
        let Held(run) = self.hold();
        let action = Self::running(Arc::new(move |submission| {
            let ignored = ignored.clone();
            Box::pin(run(submission).map_ok(move |mut reply| {
                reply.left_out.retain(|shape| !ignored.iter().any(|ignored| shape.is_within(ignored)));
                reply
            }))
        }));
        Self { queues_files: self.queues_files, ..action }
    }

    /// Runs without waiting for the form's uploads, so that it works offline. The action must save the files in a
    /// `Collection`, and await that. The collection then uploads them before it sends the record.
    ///
    /// A form still waits if nobody is signed in, or if the browser cannot store the files.
    #[must_use]
    pub fn queuing_files(self) -> Self {
        Self { queues_files: true, ..self }
    }

    pub(crate) fn running(run: Arc<Run>) -> Self {
        let deliver = |action: Self| deliver(action.hold(), action.cache, action.queues_files);
        Self { run: StoredValue::new(Held(run)), cache: use_cache(), queues_files: false, deliver }
    }

    pub(super) fn delivery(self) -> Delivery {
        (self.deliver)(self)
    }

    /// One whose owner has gone fails, so that the form keeps everything.
    pub(super) fn hold(self) -> Held {
        let gone = || Problem::new("", "This cannot be sent from here any more.").into();
        self.run
            .try_get_value()
            .unwrap_or_else(|| Held(Arc::new(move |_| Box::pin(std::future::ready(Err(gone()))))))
    }
}
