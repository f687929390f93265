//! The app's collections.

use super::{
    SharedTable, SyncError, SyncStatus, driver,
    http::Http,
    local::{Contact, Local},
};
use crate::{
    ambient::AppName,
    browser::{IN_BROWSER, keep_alive, random_id},
    state::{track_quietly, until},
};
use formwork_core::{
    sync::{
        Home, Known, Record, Replica,
        protocol::{Field, Manifest},
    },
    table::{Chunk, Table},
};
use futures::future::abortable;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{context::Provider, prelude::*};
use send_wrapper::SendWrapper;
use std::rc::Rc;

/// A table in a list of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableInfo {
    /// What [`Collections::open`] takes.
    pub id: String,
    /// What people see.
    pub name: String,
    /// The number of rows.
    pub rows: usize,
}

/// The tables that this browser holds or has heard of. Get it with [`use_collections`].
#[derive(Clone, Copy)]
pub struct Collections {
    /// A server has none.
    connection: StoredValue<Option<Connection>>,
}

struct Connection {
    local: SendWrapper<Rc<Local>>,
    http: Option<Http>,
}

/// Keeps collections in this browser for everything inside, and shares them through a server.
///
/// ```
/// # use {formwork::{prelude::*, *}, leptos::prelude::*};
/// async fn example(collections: Collections) -> Result<(), SyncError> {
///     let id = collections.create("Towns", &Table::from_rows(["Name"], [["Oslo"]])).await?;
///     let towns = collections.open(&id).await?;
///     assert_eq!(towns.cell(0, 0), "Oslo");
///     Ok(())
/// }
///
/// # fn app() -> impl IntoView {
/// view! { <SyncProvider server="/api"><SyncIndicator/></SyncProvider> }
/// # }
/// ```
#[component]
pub fn SyncProvider(
    /// The address of the server's `/api`. With none, or none there, the data stays in this browser.
    #[prop(optional, into)]
    server: Option<String>,
    children: Children,
) -> impl IntoView {
    let connect = || {
        let name = format!("formwork/{}/collections", AppName::current());
        let (wake, wakes) = futures::channel::mpsc::unbounded();
        let (local, http) =
            (Local::new(&name, wake), server.map(|base| Http { base: base.trim_end_matches('/').into() }));
        let (running, abort) = abortable(driver::run(name, local.clone(), http.clone(), wakes));
        wasm_bindgen_futures::spawn_local(async move { _ = running.await });
        on_cleanup(move || abort.abort());
        let (guarded, options) = (local.clone(), EventListenerOptions::enable_prevent_default());
        keep_alive(EventListener::new_with_options(&window(), "beforeunload", options, move |event| {
            if guarded.is_at_risk() {
                event.prevent_default();
            }
        }));
        Connection { local: SendWrapper::new(local), http }
    };
    let collections = Collections { connection: StoredValue::new(IN_BROWSER.then(connect)) };
    view! { <Provider value=collections>{children()}</Provider> }
}

/// The nearest [`SyncProvider`]'s collections. Without one they are empty, and refuse changes.
pub fn use_collections() -> Collections {
    use_context().unwrap_or_else(|| Collections { connection: StoredValue::new(None) })
}

impl Collections {
    pub(super) fn local(self) -> Result<Rc<Local>, SyncError> {
        self.connection
            .try_with_value(|it| it.as_ref().map(|it| Rc::clone(&it.local)))
            .flatten()
            .ok_or(SyncError::NoProvider)
    }

    /// Reads the replica, and tracks it.
    pub(super) fn read<R: Default>(self, read: impl FnOnce(&Replica) -> R) -> R {
        let Ok(local) = self.local() else { return R::default() };
        track_quietly(&local.changed);
        read(&local.replica.borrow())
    }

    async fn loaded(self) -> Result<Rc<Local>, SyncError> {
        let local = self.local()?;
        let is_loaded = local.is_loaded.clone();
        until(move || is_loaded.get().then_some(())).await;
        Ok(local)
    }

    /// The tables, by name. Reactive.
    pub fn tables(self) -> Vec<TableInfo> {
        let info = |known: &Known| TableInfo {
            id: known.id.clone(),
            name: known.manifest.name.clone(),
            rows: known.manifest.chunks.iter().map(|&rows| rows as usize).sum(),
        };
        let mut tables: Vec<_> = self.read(|replica| replica.collections().values().map(info).collect());
        tables.sort_by_cached_key(|table| table.name.to_lowercase());
        tables
    }

    /// Where the data stands. Reactive.
    pub fn status(self) -> SyncStatus {
        let Ok(local) = self.local() else { return SyncStatus::Starting };
        let needs_attention = |replica: &Replica| {
            replica.returned().next().is_some() || replica.collections().values().any(|known| known.detached)
        };
        match local.contact.get() {
            Contact::Untried => SyncStatus::Starting,
            Contact::NoServer => SyncStatus::BrowserOnly,
            _ if self.read(needs_attention) => SyncStatus::NeedsAttention,
            Contact::Lost => SyncStatus::Offline,
            Contact::Made if self.read(Replica::has_unsent) => SyncStatus::Syncing,
            Contact::Made => SyncStatus::Synced,
        }
    }

    /// Stores a new table whole or not at all, and gives its id. It is shared as soon as it can be.
    pub async fn create(self, name: &str, table: &Table) -> Result<String, SyncError> {
        let (local, id) = (self.loaded().await?, random_id());
        let manifest = Manifest {
            name: name.into(),
            fields: table
                .titles()
                .iter()
                .enumerate()
                .map(|(place, title)| Field { id: format!("c{place}"), title: title.clone() })
                .collect(),
            chunks: table.chunks().iter().map(|chunk| chunk.rows() as u32).collect(),
        };
        let known = Known { id: id.clone(), manifest, home: Home::Local, pulled: 0, detached: false };
        let chunks = table.chunks().iter().map(Chunk::to_bytes).enumerate().collect();
        local.commit_with_chunks([Record::Collection(known)].into_iter().collect(), &id, chunks).await?;
        local.wake();
        Ok(id)
    }

    /// Opens a table. What this browser lacks of its base is fetched, and kept.
    pub async fn open(self, id: &str) -> Result<SharedTable, SyncError> {
        let local = self.loaded().await?;
        let (waiting, wanted) = (local.clone(), id.to_owned());
        // A link may name a table that only the first listing will tell of.
        let known = until(move || {
            let known = self.read(|replica| replica.collections().get(&wanted).cloned());
            (known.is_some() || waiting.contact.get() != Contact::Untried).then_some(known)
        });
        let missing = || {
            if local.contact.get_untracked() == Contact::Lost {
                SyncError::Unreachable
            } else {
                SyncError::NotFound
            }
        };
        let manifest = known.await.ok_or_else(missing)?.manifest;
        let mut chunks = Vec::new();
        for (number, &rows) in manifest.chunks.iter().enumerate() {
            let fits = |bytes: &[u8]| {
                Chunk::from_bytes(bytes)
                    .ok()
                    .filter(|it| it.rows() == rows as usize && it.columns() == manifest.fields.len())
            };
            let chunk = match local.chunk(id, number).await?.and_then(|bytes| fits(&bytes)) {
                Some(chunk) => chunk,
                None => fits(&self.fetch_chunk(&local, id, number).await?).ok_or(SyncError::Unreachable)?,
            };
            chunks.push(chunk);
        }
        Ok(SharedTable::new(self, id, manifest, chunks))
    }

    async fn fetch_chunk(self, local: &Local, id: &str, number: usize) -> Result<Vec<u8>, SyncError> {
        let http = self
            .connection
            .try_with_value(|it| it.as_ref()?.http.clone())
            .flatten()
            .ok_or(SyncError::Unreachable)?;
        let bytes = http.chunk(id, number).await.map_err(|_| SyncError::Unreachable)?;
        // If it cannot be kept, it is fetched again next time.
        _ = local.commit_with_chunks(Default::default(), id, vec![(number, bytes.clone())]).await;
        Ok(bytes)
    }
}
