//! What an app implements to use the login controls.

use leptos::prelude::Error;
use serde::{Deserialize, Serialize};

/// Someone who is signed in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct User {
    /// Never changes, and is no other user's.
    pub id: String,
    /// What they signed in with.
    pub email: String,
    /// Such as `admin`. They decide what is shown. A server must check them itself.
    pub roles: Vec<String>,
}

impl User {
    /// A user with no role.
    pub fn new(id: impl Into<String>, email: impl Into<String>) -> Self {
        Self { id: id.into(), email: email.into(), roles: Vec::new() }
    }

    /// Adds a role.
    #[must_use]
    pub fn role(mut self, role: impl Into<String>) -> Self {
        self.roles.push(role.into());
        self
    }
}

/// What a [`CreateUserWizard`](super::CreateUserWizard) has asked for. It has no `Debug`, so that no log gets the password.
#[derive(Clone, Deserialize)]
#[non_exhaustive]
pub struct NewUser {
    /// The address.
    pub email: String,
    /// The password.
    pub password: String,
    /// The inputs of the app's own steps, by id.
    #[serde(flatten)]
    pub details: serde_json::Map<String, serde_json::Value>,
}

/// An account system. Write its methods as `async fn`.
///
/// An `Err` is shown in the form. A [`Problem`](crate::Problem) at `email` or `password` shows on that field.
pub trait Accounts: Send + Sync + 'static {
    /// Who is signed in already.
    fn current(&self) -> impl Future<Output = Result<Option<User>, Error>>;

    /// Signs in.
    fn sign_in(&self, email: String, password: String) -> impl Future<Output = Result<User, Error>>;

    /// Creates an account, and signs in with it.
    fn create(&self, user: NewUser) -> impl Future<Output = Result<User, Error>>;

    /// Signs out.
    fn sign_out(&self) -> impl Future<Output = Result<(), Error>>;
}
