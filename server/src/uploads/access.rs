//! What the app is asked before each request.

use axum::http::HeaderMap;
use formwork_core::form::Attachment;
use futures::future::BoxFuture;

pub(super) type Permit = Box<dyn Fn(Access) -> BoxFuture<'static, Option<String>> + Send + Sync>;

/// A request that needs the app's permission.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Access {
    /// What it would do.
    pub operation: Operation,
    /// Its headers, with any cookie.
    pub headers: HeaderMap,
    /// The file. For a new one, the size is what it will have, so a quota can be checked.
    pub file: Attachment,
    /// The user who uploaded it, unless it is new.
    pub owner: Option<String>,
}

/// What a request would do with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Begin to upload it.
    Create,
    /// Ask how much has arrived, or send more.
    Resume,
    /// Take back an upload that is not kept.
    Cancel,
    /// Read it.
    Download,
}
