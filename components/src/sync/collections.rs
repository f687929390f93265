//! The app's collections.

use super::{
    Saving, SyncError,
    local::{Contact, Local, NewChunk, Wake},
};
use crate::{
    browser::random_id,
    state::{track_quietly, until},
};
use formwork_core::{
    sync::{
        Batch, Failure, Home, Known, Record, Replica, Transport, Trouble,
        protocol::{ABOUT, Edit, Manifest, NAME, Role, private_parts},
    },
    table::Table,
};
use js_sys::Uint8Array;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::rc::Rc;

/// A collection in a list of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CollectionInfo {
    /// What [`Collections::shared`] and `Collections::table` take.
    pub id: String,
    /// What users see.
    pub name: String,
    /// Whether it was made from a [`Table`].
    pub is_table: bool,
    /// This account's role.
    pub role: Role,
    /// Whether a server has it.
    pub is_on_server: bool,
    /// Its latest revision that this browser has.
    pub version: u64,
    /// The number of proposals that wait.
    pub proposals: u64,
    /// What stops its sync, until it is [sent again](Collections::send_again).
    pub trouble: Option<Trouble>,
}

/// The collections that this browser holds or has heard of. Get it with [`use_collections`].
#[derive(Clone, Copy)]
pub struct Collections {
    /// A server has none.
    pub(super) connection: StoredValue<Option<SendWrapper<Rc<Connection>>>>,
}

/// The nearest [`SyncProvider`](super::SyncProvider)'s collections. Without one they are empty, and refuse changes.
pub fn use_collections() -> Collections {
    use_context().unwrap_or_else(Collections::none)
}

pub(super) fn info(replica: &Replica, known: &Known) -> CollectionInfo {
    CollectionInfo {
        id: known.id.clone(),
        name: replica.name(known).into(),
        is_table: !known.manifest.fields.is_empty(),
        role: known.role,
        is_on_server: known.home != Home::Local,
        version: known.pulled,
        proposals: known.proposals,
        trouble: known.trouble.clone(),
    }
}

impl Collections {
    pub(super) fn none() -> Self {
        Self { connection: StoredValue::new(None) }
    }

    pub(super) fn connection(self) -> Result<Rc<Connection>, SyncError> {
        self.connection.try_with_value(|it| it.as_deref().cloned()).flatten().ok_or(SyncError::NoProvider)
    }

    pub(crate) fn local(self) -> Result<Rc<Local>, SyncError> {
        Ok(self.connection()?.local.clone())
    }

    pub(crate) fn transport(self) -> Result<Rc<dyn Transport>, SyncError> {
        Ok(self.connection()?.transport.clone().ok_or(Failure::NoServer)?)
    }

    /// Reads the replica, and tracks it.
    pub(crate) fn read<R: Default>(self, read: impl FnOnce(&Replica) -> R) -> R {
        let Ok(local) = self.local() else { return R::default() };
        track_quietly(&local.changed);
        read(&local.replica.borrow())
    }

    pub(crate) async fn loaded(self) -> Result<Rc<Local>, SyncError> {
        let local = self.local()?;
        local.loaded().await;
        Ok(local)
    }

    /// See [`Local::save`].
    pub(crate) fn save(
        self,
        id: &str,
        decide: impl FnOnce(&Replica) -> Result<Vec<Edit>, SyncError> + 'static,
    ) -> Saving {
        match self.local() {
            Ok(local) => local.save(id, |replica| Ok((decide(replica)?, Vec::new()))),
            Err(error) => Saving::refused(error),
        }
    }

    /// A collection, once this browser knows whether there is one: a link may name one that only the first listing tells of.
    pub(crate) async fn known(self, id: &str) -> Result<Known, SyncError> {
        let local = self.loaded().await?;
        let id = id.to_owned();
        until(move || {
            match (self.read(|replica| replica.collections().get(&id).cloned()), local.contact.get()) {
                (Some(known), _) => Some(Ok(known)),
                (None, Contact::Untried) => None,
                (None, Contact::Lost) => Some(Err(Failure::Unreachable(String::new()).into())),
                (None, _) => Some(Err(SyncError::NotFound)),
            }
        })
        .await
    }

    /// All but the private ones, by name. Reactive.
    pub fn list(self) -> Vec<CollectionInfo> {
        let is_listed = |known: &&Known| private_parts(&known.id).is_none();
        let mut all: Vec<_> = self.read(|replica| {
            replica.collections().values().filter(is_listed).map(|it| info(replica, it)).collect()
        });
        all.sort_by_cached_key(|it| it.name.to_lowercase());
        all
    }

    /// Waits until this browser knows whether there is a collection. A link may name one that it has yet to hear of.
    pub async fn wait_for(self, id: &str) -> Result<(), SyncError> {
        self.known(id).await.map(drop)
    }

    /// Tracked.
    #[cfg(feature = "tables")]
    pub(crate) fn present_columns(self, id: &str) -> Vec<crate::TableColumn> {
        let columns = |replica: &Replica| {
            Some(crate::TableColumn::present(
                &replica.collections().get(id)?.manifest,
                &replica.fields(id, ABOUT),
            ))
        };
        self.read(columns).unwrap_or_default()
    }

    /// One collection. Reactive.
    pub fn info(self, id: &str) -> Option<CollectionInfo> {
        self.read(|replica| Some(info(replica, replica.collections().get(id)?)))
    }

    /// Whether this browser has the only copy of a collection, or of some saved change to it. Reactive.
    ///
    /// [`use_persistence`](crate::use_persistence) says how safe it is there.
    pub fn is_only_here(self, id: &str) -> bool {
        self.read(|replica| replica.has_own_data_in(id))
    }

    /// Makes an empty collection that can be shared, and gives its id.
    pub async fn create(self, name: &str) -> Result<String, SyncError> {
        self.create_table(name, &Table::default()).await
    }

    /// Stores a new table whole or not at all, and gives its id. It goes to the server as soon as it can.
    pub async fn create_table(self, name: &str, table: &Table) -> Result<String, SyncError> {
        let chunks = table.chunks().iter().map(|chunk| Uint8Array::from(&chunk.to_bytes()[..]));
        self.store_table(table.manifest(name), chunks.collect()).await
    }

    pub(crate) async fn store_table(
        self,
        manifest: Manifest,
        chunks: Vec<Uint8Array>,
    ) -> Result<String, SyncError> {
        let local = self.loaded().await?;
        let id = random_id();
        let numbered = |(number, bytes)| NewChunk { collection: &id, number, bytes };
        let chunks = chunks.into_iter().enumerate().map(numbered).collect();
        let batch = Batch::from_iter([Record::Collection(Known::new(&id, manifest))]);
        local.store(batch, chunks).await?;
        local.wake(Wake::Saved);
        Ok(id)
    }

    /// Renames a collection. It is an edit like any other.
    pub fn rename(self, id: &str, name: &str) -> Saving {
        let own = id.to_owned();
        let name = name.into();
        self.save(id, move |replica| {
            let was = replica.name(replica.collections().get(&own).ok_or(SyncError::NotFound)?);
            Ok(vec![Edit::new(ABOUT, NAME, was.into(), name)])
        })
    }

    /// Deletes a collection for all its members, which needs the server and an owner. One that does not sync is deleted here alone.
    pub async fn delete(self, id: &str) -> Result<(), SyncError> {
        let local = self.loaded().await?;
        let known = self.known(id).await?;
        if known.trouble.is_none() && local.contact.get_untracked() != Contact::NoServer {
            match self.transport()?.delete(id).await {
                Ok(()) | Err(Failure::Gone) => {}
                Err(_) if known.home == Home::Local => {}
                Err(failure) => return Err(failure.into()),
            }
        }
        let batch = local.replica.borrow().dropped(id);
        local.store(batch, Vec::new()).await
    }
}

pub(super) struct Connection {
    pub local: Rc<Local>,
    /// For actions, it is there also when nobody is signed in.
    pub transport: Option<Rc<dyn Transport>>,
    /// Empty when there is none.
    pub account: String,
    /// The app's own name, which what was done while signed out is filed under.
    pub app: String,
}
