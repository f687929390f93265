//! Routes that take files by the [tus](https://tus.io) protocol, and give them out again. Any axum app can embed them.
//!
//! ```no_run
//! use formwork_server::{rule, uploads::{Access, Uploads}};
//!
//! # fn user_in(_: &axum::http::HeaderMap) -> Option<String> { None }
//! # fn run() -> Result<(), Box<dyn std::error::Error>> {
//! let uploads = Uploads::builder("/files", |access: Access| async move { user_in(&access.headers) })
//!     .rules([rule::file_size(20_000_000), rule::file_types(["image/*", ".pdf"])])
//!     .in_folder("data/files")?;
//! let app: axum::Router = axum::Router::new().nest("/files", uploads.router());
//! # Ok(()) }
//! ```
//!
//! An upload is abandoned, and removed, unless the app [keeps](Uploads::keep) it when it saves its form.

mod access;
mod builder;
mod download;
mod shelf;
mod tus;

pub use access::{Access, Operation};
pub use builder::UploadsBuilder;
pub use object_store;

use crate::ApiError;
use access::Permit;
use axum::{
    Router,
    http::HeaderMap,
    routing::{get, post},
};
use formwork_core::form::{Attachment, rule::Rule};
use shelf::{Fate, Info, Shelf};
use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

const SWEEP_PAUSE: Duration = Duration::from_secs(3600);
const ABANDONED_AFTER: Duration = Duration::from_hours(7 * 24);
/// A browser may upload one of a record's files, and then be offline for long before it sends the record.
const ABANDONED_WITH_COLLECTIONS_AFTER: Duration = Duration::from_hours(90 * 24);

/// A place for files. Clones share it. Several servers can share one store.
#[derive(Clone)]
pub struct Uploads(Arc<Settings>);

struct Settings {
    address: String,
    shelf: Shelf,
    permit: Permit,
    rules: Vec<Rule>,
    abandoned_after: Option<Duration>,
    serves_collections: AtomicBool,
}

impl Uploads {
    /// `address` is where browsers reach the routes, such as `/files`.
    ///
    /// `permit` is asked about each request. It gives the id of the user who makes it, or `None` to refuse.
    pub fn builder<Asking>(
        address: &str,
        permit: impl Fn(Access) -> Asking + Send + Sync + 'static,
    ) -> UploadsBuilder
    where
        Asking: Future<Output = Option<String>> + Send + 'static,
    {
        UploadsBuilder::new(address, Box::new(move |access| Box::pin(permit(access))))
    }

    /// The routes, to nest at the address. While they are served, abandoned uploads are removed every hour.
    ///
    /// Call it inside a Tokio runtime.
    pub fn router<S: Clone + Send + Sync + 'static>(&self) -> Router<S> {
        let settings = Arc::downgrade(&self.0);
        tokio::spawn(async move {
            while let Some(settings) = settings.upgrade() {
                // The error is in the log, and the next round tries again.
                _ = Self(settings).sweep().await;
                tokio::time::sleep(SWEEP_PAUSE).await;
            }
        });
        Router::new()
            .route("/", post(tus::create).options(tus::describe))
            .route("/{id}", get(download::download).head(tus::offset).patch(tus::append).delete(tus::cancel))
            .layer(axum::middleware::from_fn(tus::version))
            .with_state(self.clone())
    }

    /// Checks the files that a form adds to those that its record had `before`, and keeps them for good.
    ///
    /// Each must be a whole upload of this user's, with the name, size and type that the form states.
    /// So a schema's rules for files then hold of the real ones. Call it before the record is stored.
    pub async fn keep(
        &self,
        user: &str,
        files: &[Attachment],
        before: &[Attachment],
    ) -> Result<(), ApiError> {
        for file in files.iter().filter(|file| !before.contains(file)) {
            if !self.keep_if_own(user, file).await? {
                return Err(ApiError::invalid(format!(
                    "“{}” is not on the server. Add it again.",
                    file.name
                )));
            }
        }
        Ok(())
    }

    /// Says whether it is a whole upload of this user's, as it is stated, and is now kept.
    pub(crate) async fn keep_if_own(&self, user: &str, file: &Attachment) -> Result<bool, ApiError> {
        let Some(id) = self.id_of(file) else { return Ok(false) };
        let Some(info) = self.0.shelf.info(id).await? else { return Ok(false) };
        let is_as_stated =
            info.name == file.name && info.size == file.size && info.media_type == file.media_type;
        let is_whole = self.0.shelf.parts(id).await?.end() == info.size;
        if !is_as_stated || !is_whole || info.owner != user {
            return Ok(false);
        }
        Ok(self.0.shelf.decide(id, Fate::Kept).await? == Fate::Kept)
    }

    /// Deletes a file, kept or not. Call it once no record has the file: a draft that is saved twice gives it to two.
    pub async fn remove(&self, file: &Attachment) -> Result<(), ApiError> {
        match self.id_of(file) {
            Some(id) => self.0.shelf.remove(id).await,
            None => Ok(()),
        }
    }

    /// Removes the uploads that nobody has kept, or added to for a long time. Gives their number.
    pub async fn sweep(&self) -> Result<usize, ApiError> {
        let serves_collections = self.0.serves_collections.load(Ordering::Relaxed);
        let default = if serves_collections { ABANDONED_WITH_COLLECTIONS_AFTER } else { ABANDONED_AFTER };
        self.0.shelf.sweep(self.0.abandoned_after.unwrap_or(default)).await
    }

    pub(crate) fn serve_collections(&self) {
        self.0.serves_collections.store(true, Ordering::Relaxed);
    }

    fn id_of<'a>(&self, file: &'a Attachment) -> Option<&'a str> {
        let id = file.url.as_ref()?.strip_prefix(&self.0.address)?.strip_prefix('/')?;
        Some(id).filter(|id| shelf::is_id(id))
    }

    fn url_of(&self, id: &str) -> String {
        format!("{}/{id}", self.0.address)
    }

    /// Gives the user's id.
    async fn ask(&self, access: Access) -> Result<String, ApiError> {
        let refusal = match access.operation {
            Operation::Download => "You may not see this file.",
            _ => "You may not upload this file.",
        };
        (self.0.permit)(access).await.ok_or_else(|| ApiError::forbidden(refusal))
    }

    /// An upload, if the request may do this with it. Only its owner may add to it or cancel it.
    async fn open(&self, id: &str, operation: Operation, headers: &HeaderMap) -> Result<Info, ApiError> {
        let info = if shelf::is_id(id) { self.0.shelf.info(id).await? } else { None };
        let info = info.ok_or_else(|| ApiError::not_found("file"))?;
        let file = Attachment::new(id, &info.name, info.size, &info.media_type).at(self.url_of(id));
        let user = self
            .ask(Access { operation, headers: headers.clone(), file, owner: Some(info.owner.clone()) })
            .await?;
        if operation != Operation::Download && user != info.owner {
            return Err(ApiError::not_found("file"));
        }
        Ok(info)
    }
}
