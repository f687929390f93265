//! Passwords, hashed with Argon2id off the async threads.

use crate::{ApiError, Server};
use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};
use formwork_core::sync::protocol::MIN_PASSWORD;
use passwords::analyzer::is_common_password;

const MAX_PASSWORD: usize = 1_000;

pub(super) fn check_new(password: &str) -> Result<(), ApiError> {
    let refused = |why: String| Err(ApiError::invalid(why).at("password"));
    if !(MIN_PASSWORD..=MAX_PASSWORD).contains(&password.chars().count()) {
        return refused(format!("A password needs {MIN_PASSWORD} to {MAX_PASSWORD} characters."));
    }
    if is_common_password(password) || is_common_password(password.to_lowercase()) {
        return refused("This password is very common, so it would be guessed. Choose another.".into());
    }
    Ok(())
}

impl Server {
    /// The turn is held by the work itself, which goes on if the request is dropped.
    async fn in_turn<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, ApiError> {
        let turn =
            self.0.hashing.clone().acquire_owned().await.map_err(|error| ApiError::internal(&error))?;
        Ok(tokio::task::spawn_blocking(move || (work(), turn).0).await?)
    }

    pub(super) async fn hash(&self, password: String) -> Result<String, ApiError> {
        let hash = self
            .in_turn(move || {
                Argon2::default().hash_password(password.as_bytes()).map(|hash| hash.to_string())
            })
            .await?;
        hash.map_err(|error| ApiError::internal(&error))
    }

    /// With no hash it takes as long, so that the time does not tell who has an account.
    pub(super) async fn matches(&self, password: String, hash: Option<String>) -> Result<bool, ApiError> {
        let Some(hash) = hash else { return self.hash(password).await.map(|_| false) };
        self.in_turn(move || {
            PasswordHash::new(&hash)
                .is_ok_and(|hash| Argon2::default().verify_password(password.as_bytes(), &hash).is_ok())
        })
        .await
    }
}
