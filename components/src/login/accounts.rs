//! What an app implements to use the login controls.

use formwork_core::sync::protocol::User;
use leptos::prelude::Error;
use serde::Deserialize;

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
