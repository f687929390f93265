//! Keeps the uploads that records of collections name.

use crate::{ApiError, Client, Server, uploads::Uploads};
use formwork_core::{form::Attachment, sync::protocol::Mutation};

impl Server {
    /// From now on, each upload that its owner saves in a collection is [kept](Uploads::keep). It stays when
    /// its record is changed or deleted, since the history still names it. Call it once, before [`Uploads::router`].
    pub fn keep_files_in(&self, uploads: &Uploads) {
        uploads.serve_collections();
        _ = self.0.uploads.set(uploads.clone());
    }
}

impl Client {
    /// Those of refused edits and proposals too, which may be applied much later.
    pub(super) async fn keep_files(&self, mutation: &Mutation) -> Result<(), ApiError> {
        let Some(uploads) = self.server.0.uploads.get() else { return Ok(()) };
        for file in mutation.edits.iter().flat_map(|edit| Attachment::all_in(&edit.value)) {
            uploads.keep_if_own(&self.user.id, &file).await?;
        }
        Ok(())
    }
}
