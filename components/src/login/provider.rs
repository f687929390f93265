//! Holds who is signed in.

use super::{Accounts, NewUser, User};
use crate::{browser::IN_BROWSER, context::Listeners, state::track_quietly};
use futures::future::LocalBoxFuture;
use leptos::{context::Provider, prelude::*};
use std::sync::Arc;

pub(super) enum Request {
    Current,
    SignIn(String, String),
    Create(NewUser),
    SignOut,
}

type Ask = dyn Fn(Request) -> LocalBoxFuture<'static, Result<Option<User>, Error>> + Send + Sync;

type Guard = dyn Fn() -> LocalBoxFuture<'static, bool> + Send + Sync;

/// The account system of a [`Login`](fn@Login), with who is signed in.
#[derive(Clone, Copy)]
pub struct Login {
    ask: StoredValue<Arc<Ask>>,
    guards: StoredValue<Listeners<Arc<Guard>>>,
    signed_out: StoredValue<Listeners<Callback<()>>>,
    /// `None` until that is known.
    pub(super) user: RwSignal<Option<Option<User>>>,
}

#[derive(Debug, thiserror::Error)]
#[error("<{0}> has no accounts: put <Login accounts=…> around it")]
pub(super) struct NoLogin(pub &'static str);

/// The nearest login.
pub fn use_login() -> Option<Login> {
    use_context()
}

/// Gives the login controls inside an account system, and asks it who is signed in.
#[component]
pub fn Login(
    /// The account system.
    accounts: impl Accounts,
    children: Children,
) -> impl IntoView {
    view! { <Provider value=Login::new(accounts)>{children()}</Provider> }
}

impl Login {
    pub(crate) fn new(accounts: impl Accounts) -> Self {
        let accounts = Arc::new(accounts);
        let ask: Arc<Ask> = Arc::new(move |request| {
            let accounts = accounts.clone();
            Box::pin(async move {
                match request {
                    Request::Current => accounts.current().await,
                    Request::SignIn(email, password) => accounts.sign_in(email, password).await.map(Some),
                    Request::Create(user) => accounts.create(user).await.map(Some),
                    Request::SignOut => accounts.sign_out().await.map(|()| None),
                }
            })
        });
        let login = Self {
            ask: StoredValue::new(ask.clone()),
            guards: StoredValue::default(),
            signed_out: StoredValue::default(),
            user: RwSignal::new(None),
        };
        if IN_BROWSER {
            wasm_bindgen_futures::spawn_local(async move {
                let current = ask(Request::Current).await.unwrap_or_default();
                // A sign-in may have overtaken it.
                login.user.try_update(|user| _ = user.get_or_insert(current));
            });
        }
        login
    }

    pub(super) async fn ask(self, request: Request) -> Result<(), Error> {
        if let Some(ask) = self.ask.try_get_value() {
            self.user.try_set(Some(ask(request).await?));
        }
        Ok(())
    }

    /// Who is signed in. Reactive.
    pub fn user(self) -> Option<User> {
        track_quietly(&self.user);
        self.user.try_get_untracked()??
    }

    /// Asks again who is signed in, as after a server has said that the sign-in expired.
    pub async fn refresh(self) -> Result<(), Error> {
        self.ask(Request::Current).await
    }

    /// Signs out, and says whether it did.
    ///
    /// Inside a [`SyncProvider`](crate::SyncProvider) that clears the account's data from this
    /// browser. If some is only here, the user is asked first.
    pub async fn sign_out(self) -> Result<bool, Error> {
        for guard in self.guards.try_with_value(Listeners::all).unwrap_or_default() {
            if !guard().await {
                return Ok(false);
            }
        }
        self.ask(Request::SignOut).await?;
        for listener in self.signed_out.try_with_value(Listeners::all).into_iter().flatten() {
            _ = listener.try_run(());
        }
        Ok(true)
    }

    pub(crate) fn before_sign_out(
        self,
        may: impl Fn() -> LocalBoxFuture<'static, bool> + Send + Sync + 'static,
    ) {
        self.guards.with_value(|guards| guards.add(Arc::new(may)));
    }

    pub(crate) fn after_sign_out(self, listener: impl Fn() + Send + Sync + 'static) {
        self.signed_out.with_value(|listeners| listeners.add(listener.into()));
    }
}
