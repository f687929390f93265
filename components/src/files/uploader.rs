//! What carries a file to a server.

use super::source::Bytes;
use formwork_core::form::Attachment;
use futures::future::LocalBoxFuture;
use js_sys::Uint8Array;
use std::{ops::Range, rc::Rc};
use web_sys::Blob;

/// Carries files to a server. [`Tus`](super::Tus) is one, and so is any async function of an [`Upload`].
///
/// ```
/// # use formwork::{Upload, UploadError};
/// # async fn post(_: web_sys::Blob) -> Option<String> { None }
/// async fn in_one_request(upload: Upload) -> Result<String, UploadError> {
///     post(upload.blob().await?).await.ok_or(UploadError::Interrupted)
/// }
/// ```
pub trait Uploader: Send + Sync + 'static {
    /// Sends a file, and gives the address that it can be downloaded from. To cancel, the future is dropped.
    fn upload(&self, upload: Upload) -> LocalBoxFuture<'_, Result<String, UploadError>>;

    /// Whether a file that has arrived is known to have gone from the server since. It is then sent again.
    fn is_gone(&self, _url: String) -> LocalBoxFuture<'_, bool> {
        Box::pin(async { false })
    }

    /// No draft has this upload any more, and no action was given it. `resume` is what it [remembered](Upload::remember).
    fn abandon(&self, _resume: String) -> LocalBoxFuture<'_, ()> {
        Box::pin(async {})
    }
}

impl<Function, Sending> Uploader for Function
where
    Function: Fn(Upload) -> Sending + Send + Sync + 'static,
    Sending: Future<Output = Result<String, UploadError>> + 'static,
{
    fn upload(&self, upload: Upload) -> LocalBoxFuture<'_, Result<String, UploadError>> {
        Box::pin(self(upload))
    }
}

/// Why a file has not arrived.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UploadError {
    /// The connection or the server is down. It is tried again by itself.
    #[error("the upload was interrupted")]
    Interrupted,
    /// With the reason, for the user. Only they try it again.
    #[error("{0}")]
    Refused(String),
}

/// One try at sending a file.
pub struct Upload {
    pub(super) bytes: Rc<Bytes>,
    pub(super) resume: Option<String>,
    pub(super) remember: Box<dyn Fn(String)>,
    pub(super) report: Box<dyn Fn(u64)>,
}

fn unreadable<Cause>(_: Cause) -> UploadError {
    UploadError::Refused("This file cannot be read. Remove it, and add it again.".into())
}

impl Upload {
    /// Its name, size and type.
    pub fn file(&self) -> &Attachment {
        &self.bytes.file
    }

    /// Some of its bytes, up to its end. Ask for a few megabytes at a time, and memory stays flat.
    pub async fn read(&self, range: Range<u64>) -> Result<Uint8Array, UploadError> {
        let end = range.end.min(self.file().size);
        self.bytes.read(range.start.min(end)..end).await.map_err(unreadable)
    }

    /// All of it, for one request.
    pub async fn blob(&self) -> Result<Blob, UploadError> {
        self.bytes.blob().await.map_err(unreadable)
    }

    /// What an earlier try [remembered](Self::remember), before a reload too.
    pub fn resume(&self) -> Option<&str> {
        self.resume.as_deref()
    }

    /// Keeps what a later try needs to go on, such as the upload's address.
    pub fn remember(&self, resume: impl Into<String>) {
        (self.remember)(resume.into());
    }

    /// Shows how many bytes have arrived.
    pub fn report(&self, arrived: u64) {
        (self.report)(arrived);
    }
}
