//! A server, and the hooks and settings that make one.

use crate::{
    Action, Client, DatabaseError, collections::Folder, housekeeping, hub::Hub, metrics::Metrics,
    store::Store,
};
use axum::http::request::Parts;
use formwork_core::{
    form::Schema,
    sync::protocol::{Role, User},
};
use futures::future::BoxFuture;
use governor::{DefaultKeyedRateLimiter, Quota};
use std::{collections::BTreeMap, num::NonZeroU32, sync::Arc, time::Duration};
use tokio::sync::Semaphore;

/// This many seconds' worth of requests may come at once.
const BURST_SECONDS: NonZeroU32 = NonZeroU32::new(10).unwrap();
/// Each takes 19 MB.
const HASHES_AT_ONCE: usize = 4;
/// Exports, searches and folds. Each holds a connection for as long as it reads a table.
const SCANS_AT_ONCE: usize = 2;
/// What the large requests that are under way may take together, once they are parsed. Others wait.
const LARGE_BODY_BYTES: usize = 200 << 20;

type SignIn = dyn Fn(&Parts) -> BoxFuture<'static, Option<User>> + Send + Sync;
type FindUser = dyn Fn(String) -> BoxFuture<'static, Option<User>> + Send + Sync;
type Permissions = dyn Fn(&User, &str, Option<Role>) -> Option<Role> + Send + Sync;
type Rules = dyn Fn(&str) -> Option<Schema> + Send + Sync;

/// A [`Server`]'s settings and hooks.
#[must_use]
pub struct Builder {
    url: String,
    listener_url: Option<String>,
    rate: u32,
    keeps_house: bool,
    pub(crate) quota: u64,
    pub(crate) history: Option<Duration>,
    pub(crate) is_registration_open: bool,
    pub(crate) is_behind_proxy: bool,
    pub(crate) sign_in: Option<Box<SignIn>>,
    pub(crate) find_user: Option<Box<FindUser>>,
    pub(crate) permissions: Option<Box<Permissions>>,
    pub(crate) rules: Option<Box<Rules>>,
    pub(crate) actions: BTreeMap<String, Action>,
}

impl Builder {
    /// Lets anyone register. By default all but the first need an invitation.
    pub fn open_registration(self, is_registration_open: bool) -> Self {
        Self { is_registration_open, ..self }
    }

    /// Takes a client's address from the last entry of `X-Forwarded-For`.
    pub fn behind_proxy(self, is_behind_proxy: bool) -> Self {
        Self { is_behind_proxy, ..self }
    }

    /// The requests a second that one account may make, with ten seconds' worth at once. The default is 200, and 0 is no limit.
    pub fn rate(self, rate: u32) -> Self {
        Self { rate, ..self }
    }

    /// The bytes that an account may store, unless it has a quota of its own. The default, 0, is no limit.
    pub fn quota(self, bytes: u64) -> Self {
        Self { quota: bytes, ..self }
    }

    /// Removes revisions once they are this old. By default they are kept for good. See [`Server::prune`].
    pub fn history(self, age: Duration) -> Self {
        Self { history: Some(age), ..self }
    }

    /// Another way to the same PostgreSQL database, for `LISTEN`, which does not work through a transaction pooler.
    pub fn listener_database(self, url: &str) -> Self {
        Self { listener_url: Some(url.into()), ..self }
    }

    /// With `false` it starts no sweeping, pruning or folding of its own. That suits a command which soon ends.
    #[doc(hidden)]
    pub fn housekeeping(self, keeps_house: bool) -> Self {
        Self { keeps_house, ..self }
    }

    /// Says who a request is from, in place of the built-in accounts, whose routes then refuse.
    pub fn sign_in<Finding>(self, identify: impl Fn(&Parts) -> Finding + Send + Sync + 'static) -> Self
    where
        Finding: Future<Output = Option<User>> + Send + 'static,
    {
        Self { sign_in: Some(Box::new(move |request| Box::pin(identify(request)))), ..self }
    }

    /// With [`sign_in`](Self::sign_in): finds the user with an address, so that a collection can be shared with them.
    pub fn find_user<Finding>(self, find: impl Fn(String) -> Finding + Send + Sync + 'static) -> Self
    where
        Finding: Future<Output = Option<User>> + Send + 'static,
    {
        Self { find_user: Some(Box::new(move |email| Box::pin(find(email)))), ..self }
    }

    /// Has the last word on a user's role in a collection, given its id and their role as a member.
    ///
    /// It is not asked about private collections. Making one's own needs [`Role::Owner`] from it.
    pub fn permissions(
        self,
        decide: impl Fn(&User, &str, Option<Role>) -> Option<Role> + Send + Sync + 'static,
    ) -> Self {
        Self { permissions: Some(Box::new(decide)), ..self }
    }

    /// Gives the schema that each changed record of a collection must pass, by the collection's id.
    pub fn rules(self, schema_of: impl Fn(&str) -> Option<Schema> + Send + Sync + 'static) -> Self {
        Self { rules: Some(Box::new(schema_of)), ..self }
    }

    /// Adds an action.
    pub fn action(mut self, name: &str, action: Action) -> Self {
        self.actions.insert(name.into(), action);
        self
    }

    /// Opens the database, and creates or upgrades it if need be.
    pub async fn open(self) -> Result<Server, DatabaseError> {
        let store = Store::open(&self.url).await?;
        if self.listener_url.is_some() && !store.is_postgres {
            return Err(DatabaseError::Refused("a database for the listener is only for PostgreSQL".into()));
        }
        if let Some(url) = &self.listener_url {
            store.check_is_same(url).await?;
        }
        let hub = Hub::start(&store, self.listener_url.as_ref().unwrap_or(&self.url)).await?;
        let quota = |rate| Quota::per_second(rate).allow_burst(rate.saturating_mul(BURST_SECONDS));
        let limiter = NonZeroU32::new(self.rate).map(|rate| DefaultKeyedRateLimiter::keyed(quota(rate)));
        let shared = Arc::new(Shared {
            store,
            hub,
            limiter,
            hashing: Arc::new(Semaphore::new(HASHES_AT_ONCE)),
            scans: Semaphore::new(SCANS_AT_ONCE),
            large_bodies: Arc::new(Semaphore::new(LARGE_BODY_BYTES)),
            folder: Folder::default(),
            metrics: Metrics::new(),
            #[cfg(feature = "uploads")]
            uploads: std::sync::OnceLock::new(),
            settings: self,
        });
        if shared.settings.keeps_house {
            housekeeping::start(Arc::downgrade(&shared));
        }
        Ok(Server(shared))
    }
}

pub(crate) struct Shared {
    pub store: Store,
    pub hub: Hub,
    pub settings: Builder,
    pub limiter: Option<DefaultKeyedRateLimiter<String>>,
    pub hashing: Arc<Semaphore>,
    pub scans: Semaphore,
    /// A permit is a byte.
    pub large_bodies: Arc<Semaphore>,
    pub folder: Folder,
    pub metrics: Metrics,
    #[cfg(feature = "uploads")]
    pub uploads: std::sync::OnceLock<crate::uploads::Uploads>,
}

/// A database, and the listeners who want to hear of its changes. Clones share both.
#[derive(Clone)]
pub struct Server(pub(crate) Arc<Shared>);

impl Server {
    /// A server for the database at `sqlite://FILE` or `postgres://…`.
    pub fn builder(url: &str) -> Builder {
        Builder {
            url: url.into(),
            listener_url: None,
            rate: 200,
            keeps_house: true,
            quota: 0,
            history: None,
            is_registration_open: false,
            is_behind_proxy: false,
            sign_in: None,
            find_user: None,
            permissions: None,
            rules: None,
            actions: BTreeMap::new(),
        }
    }

    /// Opens a database with the default settings.
    pub async fn open(url: &str) -> Result<Self, DatabaseError> {
        Self::builder(url).open().await
    }

    /// The routes under `/api`.
    pub fn router(&self) -> axum::Router {
        crate::api::router(self.clone())
    }

    /// Reads and changes collections as a user, with no HTTP between.
    pub fn client(&self, user: User) -> Client {
        Client { server: self.clone(), user }
    }

    /// Writes one consistent copy of all data to a new SQLite file, while the server runs. See [`backup`](fn@crate::backup).
    pub async fn backup(&self, file: &std::path::Path) -> Result<(), DatabaseError> {
        crate::backup(&self.0.settings.url, file).await.map(drop)
    }

    /// Fills this database, which must be empty, from a backup. Open it again afterwards. See [`restore`](fn@crate::restore).
    pub async fn restore(self, file: &std::path::Path) -> Result<(), DatabaseError> {
        crate::restore(&self.0.settings.url, file).await.map(drop)
    }

    /// Ends the event streams, which a graceful shutdown would otherwise wait for.
    pub fn close(&self) {
        self.0.hub.close();
    }

    /// Closes the database, once the requests have ended. A SQLite file is then whole without its `-wal`.
    pub async fn shut_down(&self) {
        self.close();
        self.0.store.close().await;
    }
}
