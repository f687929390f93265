//! A server, and the hooks and settings that make one.

use crate::{
    Action, Client, DatabaseError,
    hub::Hub,
    store::{self, Store},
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
const SWEEP_PAUSE: Duration = Duration::from_secs(600);
/// Each takes 19 MB.
const HASHES_AT_ONCE: usize = 4;

type SignIn = dyn Fn(&Parts) -> BoxFuture<'static, Option<User>> + Send + Sync;
type FindUser = dyn Fn(String) -> BoxFuture<'static, Option<User>> + Send + Sync;
type Permissions = dyn Fn(&User, &str, Option<Role>) -> Option<Role> + Send + Sync;
type Rules = dyn Fn(&str) -> Option<Schema> + Send + Sync;

/// A [`Server`]'s settings and hooks.
#[must_use]
pub struct Builder {
    url: String,
    rate: u32,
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
        let hub = Hub::start(store.is_postgres.then_some(&self.url)).await?;
        let quota = |rate| Quota::per_second(rate).allow_burst(rate.saturating_mul(BURST_SECONDS));
        let limiter = NonZeroU32::new(self.rate).map(|rate| DefaultKeyedRateLimiter::keyed(quota(rate)));
        let shared = Arc::new(Shared {
            store,
            hub,
            limiter,
            hashing: Arc::new(Semaphore::new(HASHES_AT_ONCE)),
            settings: self,
        });
        let sweeping = Arc::downgrade(&shared);
        tokio::spawn(async move {
            while let Some(shared) = sweeping.upgrade() {
                shared.limiter.iter().for_each(DefaultKeyedRateLimiter::retain_recent);
                _ = store::sweep(&shared.store)
                    .await
                    .inspect_err(|error| tracing::warn!(%error, "expired rows were not removed"));
                drop(shared);
                tokio::time::sleep(SWEEP_PAUSE).await;
            }
        });
        Ok(Server(shared))
    }
}

pub(crate) struct Shared {
    pub store: Store,
    pub hub: Hub,
    pub settings: Builder,
    pub limiter: Option<DefaultKeyedRateLimiter<String>>,
    pub hashing: Arc<Semaphore>,
}

/// A database, and the listeners who want to hear of its changes. Clones share both.
#[derive(Clone)]
pub struct Server(pub(crate) Arc<Shared>);

impl Server {
    /// A server for the database at `sqlite://FILE` or `postgres://…`.
    pub fn builder(url: &str) -> Builder {
        let (sign_in, find_user, permissions, rules, actions) = Default::default();
        Builder {
            url: url.into(),
            rate: 200,
            is_registration_open: false,
            is_behind_proxy: false,
            sign_in,
            find_user,
            permissions,
            rules,
            actions,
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

    /// Writes one consistent copy of all data to a new SQLite file, while the server runs.
    pub async fn backup(&self, file: &std::path::Path) -> Result<(), DatabaseError> {
        store::backup(&self.0.store, file).await
    }

    /// Fills this database, which must be empty, from a [`backup`](Self::backup). Open it again afterwards.
    pub async fn restore(self, file: &std::path::Path) -> Result<(), DatabaseError> {
        store::restore(&self.0.store, file).await
    }

    /// Ends the event streams, which a graceful shutdown would otherwise wait for.
    pub fn close(&self) {
        self.0.hub.close();
    }
}
