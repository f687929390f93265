//! The routes of accounts, members and history. They need the server, and so are not queued.

use super::{Body, Http, Refusal, collection, escaped, json};
use crate::{
    login::{Accounts, NewUser},
    state::track_quietly,
};
use formwork_core::{
    form::Problem,
    sync::{
        Failure,
        protocol::{
            Credentials, Decision, History, HistoryQuery, Invitation, Member, Members, NewPassword, Revision,
            Role, SignedIn, User,
        },
    },
};
use gloo::net::http::Method;
use leptos::prelude::*;

/// Formwork's own server. Get it with [`use_server`].
///
/// An `Err` is a [`Problem`], so a [`FormAction`](crate::FormAction) that passes it on shows it on its field.
#[derive(Clone, Copy)]
pub struct SyncServer {
    base: StoredValue<String>,
    /// Whose data this browser shows, which it knows offline too.
    account: RwSignal<Option<User>>,
    is_missing: RwSignal<Option<bool>>,
}

/// The `server` of the nearest [`SyncProvider`](crate::SyncProvider).
pub fn use_server() -> Option<SyncServer> {
    use_context()
}

impl SyncServer {
    pub(in crate::sync) fn new(base: &str, account: RwSignal<Option<User>>) -> Self {
        Self {
            base: StoredValue::new(base.trim_end_matches('/').into()),
            account,
            is_missing: RwSignal::new(None),
        }
    }

    pub(in crate::sync) fn http(self) -> Http {
        Http { account: self.account.try_get_untracked().flatten().map(|user| user.id), ..self.anonymous() }
    }

    fn anonymous(self) -> Http {
        Http { base: self.base.try_get_value().unwrap_or_default(), account: None }
    }

    /// Whether a server may be at its address, which on a static host none is. `None` until that is known. Reactive.
    pub fn is_there(self) -> Option<bool> {
        track_quietly(&self.is_missing);
        self.is_missing.try_get_untracked()?.map(|is_missing| !is_missing)
    }

    /// A token that lets one user register within a week. Put it in the link as `?invitation=TOKEN`.
    pub async fn invite(self) -> Result<String, Problem> {
        Ok(self.http().ask::<Invitation>(Method::POST, "invitations", Body::None).await?.token)
    }

    /// Changes the password, and signs the account out everywhere else. Problems are at `old` and `password`.
    pub async fn change_password(self, old: String, password: String) -> Result<(), Problem> {
        Ok(self.http().send(Method::PUT, "password", json(&NewPassword { old, password })).await.map(drop)?)
    }

    /// A collection's members.
    pub async fn members(self, id: &str) -> Result<Vec<Member>, Problem> {
        Ok(self.http().ask::<Members>(Method::GET, &collection(id, "/members"), Body::None).await?.members)
    }

    /// Adds a member, changes their role, or with `None` takes them out. An unknown address is a problem at `email`.
    pub async fn set_member(self, id: &str, email: &str, role: Option<Role>) -> Result<(), Problem> {
        Ok(self
            .http()
            .send(Method::PUT, &collection(id, "/members"), json(&Member { email: email.into(), role }))
            .await
            .map(drop)?)
    }

    /// A page of a collection's revisions, newest first.
    pub async fn history(
        self,
        id: &str,
        HistoryQuery { record, before, proposals }: HistoryQuery,
    ) -> Result<Vec<Revision>, Problem> {
        let mut query = format!("/revisions?proposals={proposals}");
        query.extend(record.map(|record| format!("&record={}", escaped(&record))));
        query.extend(before.map(|before| format!("&before={before}")));
        Ok(self.http().ask::<History>(Method::GET, &collection(id, &query), Body::None).await?.revisions)
    }

    /// Approves or discards a proposal, or reverts a revision. If a value has changed since, the problem is at `decision`.
    pub async fn decide(self, id: &str, version: u64, decision: Decision) -> Result<(), Problem> {
        Ok(self
            .http()
            .send(Method::POST, &collection(id, &format!("/revisions/{version}")), json(&decision))
            .await
            .map(drop)?)
    }

    async fn enter(self, route: &str, credentials: Credentials) -> Result<User, Error> {
        let signed_in: SignedIn =
            self.anonymous().ask(Method::POST, route, json(&credentials)).await.map_err(Problem::from)?;
        Ok(signed_in.user.ok_or(Failure::SignedOut)?)
    }
}

impl Accounts for SyncServer {
    /// Offline, whoever was signed in still is.
    async fn current(&self) -> Result<Option<User>, Error> {
        let answer = self.anonymous().ask::<SignedIn>(Method::GET, "session", Body::None).await;
        self.is_missing.try_set(Some(matches!(answer, Err(Refusal(Failure::NoServer, _)))));
        Ok(answer.map_or_else(|_| self.account.try_get_untracked().flatten(), |signed_in| signed_in.user))
    }

    async fn sign_in(&self, email: String, password: String) -> Result<User, Error> {
        self.enter("session", Credentials { email, password, invitation: None }).await
    }

    /// The invitation is the one in the page's address.
    async fn create(&self, NewUser { email, password, .. }: NewUser) -> Result<User, Error> {
        let query = location().search().unwrap_or_default();
        let invitation =
            query.split(['?', '&']).find_map(|pair| pair.strip_prefix("invitation=")).map(String::from);
        self.enter("accounts", Credentials { email, password, invitation }).await
    }

    async fn sign_out(&self) -> Result<(), Error> {
        Ok(self
            .anonymous()
            .send(Method::DELETE, "session", Body::None)
            .await
            .map(drop)
            .map_err(Problem::from)?)
    }
}
