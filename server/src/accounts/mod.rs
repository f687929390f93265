//! The built-in accounts: registering, signing in and changing a password.

mod password;
pub(crate) mod session;
mod throttle;

use crate::{
    ApiError, Server,
    hub::News,
    store::{Db, digest, micros, now, token},
};
use formwork_core::{
    form::{Schema, rule},
    sync::protocol::{Credentials, NewPassword, User},
};
use std::time::Duration;

const INVITATION_LIFE: Duration = Duration::from_secs(7 * 24 * 3600);

/// Locked by all that depends on whether there is an admin yet.
pub(crate) const ADMIN_LOCK: &str = "\u{1}admin";

/// The role of the first account.
pub(crate) const ADMIN: &str = "admin";

/// Its id, its address, its password's hash, and whether it is the admin's.
type Account = (String, String, String, i64);

fn user(id: String, email: String, is_admin: i64) -> User {
    if is_admin > 0 { User::new(id, email).role(ADMIN) } else { User::new(id, email) }
}

fn folded(email: &str) -> String {
    email.trim().to_lowercase().replace('\0', " ")
}

async fn account(db: &mut Db, email: &str) -> sqlx::Result<Option<Account>> {
    sqlx::query_as("SELECT id, email, password, is_admin FROM accounts WHERE email = $1")
        .bind(folded(email))
        .fetch_optional(db)
        .await
}

pub(crate) async fn admin(db: &mut Db) -> sqlx::Result<Option<User>> {
    let found: Option<(String, String)> =
        sqlx::query_as("SELECT id, email FROM accounts WHERE is_admin = 1").fetch_optional(db).await?;
    Ok(found.map(|(id, email)| user(id, email, 1)))
}

impl Server {
    pub(crate) async fn find_user(&self, email: &str) -> Result<Option<User>, ApiError> {
        if let Some(find) = &self.0.settings.find_user {
            return Ok(find(email.trim().into()).await);
        }
        let found = account(&mut *self.0.store.readers.acquire().await?, email).await?;
        Ok(found.map(|(id, email, _, is_admin)| user(id, email, is_admin)))
    }

    /// Gives the user, and the token of their new session.
    pub(crate) async fn register(
        &self,
        credentials: Credentials,
        address: &str,
    ) -> Result<(User, String), ApiError> {
        let email = folded(&credentials.email);
        if let Some(problem) =
            Schema::new().field("", [rule::required(), rule::email()]).check(&email.as_str().into()).pop()
        {
            return Err(ApiError::invalid(problem.message).at("email"));
        }
        password::check_length(&credentials.password)?;
        self.count_attempt(None, address).await?;
        let hash = self.hash(credentials.password).await?;

        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        let is_first = admin(&mut tx).await?.is_none();
        let used = sqlx::query("DELETE FROM invitations WHERE token = $1 AND expires > $2");
        let used = used
            .bind(digest(&credentials.invitation.unwrap_or_default()))
            .bind(now())
            .execute(&mut *tx)
            .await?;
        if !is_first && !self.0.settings.is_registration_open && used.rows_affected() == 0 {
            return Err(ApiError::forbidden(
                "Registering needs an invitation link that is new and unused. Ask the admin for one.",
            ));
        }
        if account(&mut tx, &email).await?.is_some() {
            return Err(ApiError::conflict("This address has an account already. Sign in.").at("email"));
        }
        // The same in a new database, so that a browser's data still belongs to its person there.
        let user = user(digest(&email)[..22].into(), email, is_first.into());
        let insert = sqlx::query("INSERT INTO accounts VALUES ($1, $2, $3, $4)");
        insert
            .bind(&user.id)
            .bind(&user.email)
            .bind(hash)
            .bind(i64::from(is_first))
            .execute(&mut *tx)
            .await?;
        if is_first {
            sqlx::query("UPDATE members SET account = $1, email = $2 WHERE account = ''")
                .bind(&user.id)
                .bind(&user.email)
                .execute(&mut *tx)
                .await?;
        }
        let token = session::start(&mut tx, &user.id).await?;
        tx.commit().await?;
        Ok((user, token))
    }

    pub(crate) async fn sign_in(
        &self,
        credentials: Credentials,
        address: &str,
    ) -> Result<(User, String), ApiError> {
        let wrong = || ApiError::forbidden("The email or the password is wrong.");
        let (id, email, hash, is_admin) =
            self.verify(&credentials.email, credentials.password, address).await?.ok_or_else(wrong)?;
        let mut tx = self.0.store.begin_locked(&id).await?;
        // The password may have been changed while it was being checked.
        account(&mut tx, &email).await?.filter(|(_, _, now, _)| *now == hash).ok_or_else(wrong)?;
        let token = session::start(&mut tx, &id).await?;
        tx.commit().await?;
        Ok((user(id, email, is_admin), token))
    }

    async fn verify(
        &self,
        email: &str,
        password: String,
        address: &str,
    ) -> Result<Option<Account>, ApiError> {
        let email = folded(email);
        self.count_attempt(Some(&email), address).await?;
        let found = account(&mut *self.0.store.readers.acquire().await?, &email).await?;
        if !self.matches(password, found.as_ref().map(|(_, _, hash, _)| hash.clone())).await? {
            return Ok(None);
        }
        self.forgive_attempt(&email, address).await?;
        Ok(found)
    }

    /// Ends all of the account's sessions, and gives the token of a new one.
    pub(crate) async fn change_password(
        &self,
        user: &User,
        change: NewPassword,
        address: &str,
    ) -> Result<String, ApiError> {
        password::check_length(&change.password)?;
        self.verify(&user.email, change.old, address)
            .await?
            .ok_or_else(|| ApiError::forbidden("This is not your password.").at("old"))?;
        self.set_password(&user.id, change.password).await
    }

    async fn set_password(&self, id: &str, password: String) -> Result<String, ApiError> {
        let hash = self.hash(password).await?;
        let mut tx = self.0.store.begin_locked(id).await?;
        sqlx::query("UPDATE accounts SET password = $2 WHERE id = $1")
            .bind(id)
            .bind(hash)
            .execute(&mut *tx)
            .await?;
        sqlx::query("DELETE FROM sessions WHERE account = $1").bind(id).execute(&mut *tx).await?;
        let token = session::start(&mut tx, id).await?;
        self.0.hub.commit(&self.0.store, tx, vec![News::Access(id.into())]).await?;
        Ok(token)
    }

    /// Gives an account a new random password, signs it out everywhere, and lifts its throttle.
    pub async fn reset_password(&self, email: &str) -> Result<String, ApiError> {
        let found = account(&mut *self.0.store.readers.acquire().await?, email).await?;
        let ((id, email, ..), password) = (found.ok_or_else(|| ApiError::not_found("account"))?, token());
        self.set_password(&id, password.clone()).await?;
        self.clear_attempts(&email).await?;
        Ok(password)
    }

    /// A token that lets one person register within a week, at `/register?invitation=TOKEN`.
    pub async fn invite(&self) -> Result<String, ApiError> {
        let token = token();
        let insert = sqlx::query("INSERT INTO invitations VALUES ($1, $2)")
            .bind(digest(&token))
            .bind(now() + micros(INVITATION_LIFE));
        insert.execute(&self.0.store.writers).await?;
        Ok(token)
    }
}
