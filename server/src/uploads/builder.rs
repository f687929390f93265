//! The settings of [`Uploads`].

use super::{Settings, Uploads, access::Permit, shelf::Shelf};
use formwork_core::form::rule::{Rule, file_size};
use object_store::{ObjectStore, local::LocalFileSystem};
use std::{io, path::Path, sync::Arc, time::Duration};

const DEFAULT_MOST_BYTES: u64 = 100_000_000;
/// See [`Uploads::builder`].
#[must_use]
pub struct UploadsBuilder {
    address: String,
    permit: Permit,
    rules: Vec<Rule>,
    abandoned_after: Option<Duration>,
}

impl UploadsBuilder {
    pub(super) fn new(address: &str, permit: Permit) -> Self {
        let address = address.trim_end_matches('/').into();
        Self { address, permit, rules: Vec::new(), abandoned_after: None }
    }

    /// Refuses a file that breaks a `file_size` or `file_types` among these, before any of it is sent.
    ///
    /// Without a `file_size`, a file may have 100 MB.
    pub fn rules(mut self, rules: impl IntoIterator<Item = Rule>) -> Self {
        self.rules.extend(rules);
        self
    }

    /// An upload that is not kept goes this long after its last byte. The default is a week, or 90 days
    /// once a server [keeps files in](crate::Server::keep_files_in) it.
    pub fn abandoned_after(self, abandoned_after: Duration) -> Self {
        Self { abandoned_after: Some(abandoned_after), ..self }
    }

    /// Stores the files in a folder, which is made if it is missing. Put nothing else there.
    pub fn in_folder(self, folder: impl AsRef<Path>) -> io::Result<Uploads> {
        std::fs::create_dir_all(&folder)?;
        let store = LocalFileSystem::new_with_prefix(folder)?.with_automatic_cleanup(true).with_fsync(true);
        Ok(self.in_store(Arc::new(store)))
    }

    /// Stores the files anywhere else, such as in S3. The store must be able to refuse a put of an object that exists.
    pub fn in_store(self, store: Arc<dyn ObjectStore>) -> Uploads {
        let Self { address, permit, mut rules, abandoned_after } = self;
        if rules.iter().all(|rule| rule.most_bytes().is_none()) {
            rules.push(file_size(DEFAULT_MOST_BYTES));
        }
        Uploads(Arc::new(Settings {
            address,
            shelf: Shelf(store),
            permit,
            rules,
            abandoned_after,
            serves_collections: false.into(),
        }))
    }
}
