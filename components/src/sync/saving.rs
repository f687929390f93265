//! The future of a change that shows already.

use super::SyncError;
use futures::{FutureExt, channel::oneshot};
use std::{
    pin::Pin,
    task::{Context, Poll},
};

/// Ends once a change is stored in this browser, or has been taken back because it cannot be.
///
/// The change happens whether or not this is awaited. If it is not, a failure goes to the console.
pub struct Saving<T = ()>(oneshot::Receiver<Result<(), SyncError>>, T);

impl Saving {
    /// With the function that ends it.
    pub(super) fn new() -> (Self, impl FnOnce(Result<(), SyncError>)) {
        let (done, ended) = oneshot::channel();
        let end = move |result| {
            if let Err(Err(error)) = done.send(result) {
                leptos::logging::error!("formwork: a change was not saved: {error}");
            }
        };
        (Self(ended, ()), end)
    }

    pub(crate) fn refused(error: SyncError) -> Self {
        let (saving, end) = Self::new();
        crate::browser::soon(move || end(Err(error)));
        saving
    }

    pub(crate) fn giving<T>(self, value: T) -> Saving<T> {
        Saving(self.0, value)
    }
}

impl<T: Clone + Unpin> Future for Saving<T> {
    type Output = Result<T, SyncError>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Self::Output> {
        self.0
            .poll_unpin(context)
            .map(|ended| ended.unwrap_or(Err(SyncError::NoProvider)).map(|()| self.1.clone()))
    }
}
