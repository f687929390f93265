//! The built-in accounts: registering, signing in and changing a password.

mod admin;
mod invitations;
mod password;
pub(crate) mod session;
mod throttle;
mod tokens;

pub(crate) use session::Pass;

use crate::{
    ApiError, Server,
    hub::News,
    store::{Db, Sql, digest, token},
};
use formwork_core::{
    form::{Schema, rule},
    sync::protocol::{Credentials, NewPassword, User},
};

/// Locked by all that depends on who the admins are, or on which addresses are taken.
pub(crate) const ADMIN_LOCK: &str = "\u{1}admin";

/// The role of the first account.
pub(crate) const ADMIN: &str = "admin";

const MAX_EMAIL_BYTES: usize = 254;

struct Stored {
    user: User,
    password_hash: String,
    is_disabled: bool,
}

fn user(id: String, email: String, is_admin: i64) -> User {
    if is_admin > 0 { User::new(id, email).role(ADMIN) } else { User::new(id, email) }
}

fn folded(email: &str) -> String {
    email.trim().to_lowercase().replace('\0', " ")
}

/// As it is stored.
fn checked_email(email: &str) -> Result<String, ApiError> {
    let email = folded(email);
    let schema = Schema::new().field("", [rule::required(), rule::email()]);
    if let Some(problem) = schema.check(&email.as_str().into()).pop() {
        return Err(ApiError::invalid(problem.message).at("email"));
    }
    if email.len() > MAX_EMAIL_BYTES || email.contains(char::is_control) {
        return Err(
            ApiError::invalid("An address may take 254 bytes, with no control character.").at("email")
        );
    }
    Ok(email)
}

async fn stored_where(db: &mut Db, column: &str, value: String) -> sqlx::Result<Option<Stored>> {
    let query = Sql::new(format!(
        "SELECT id, email, password, is_admin, is_disabled FROM accounts WHERE {column} = ?"
    ));
    let found: Option<(String, String, String, i64, i64)> = query.bind(value).fetch(db).await?.pop();
    Ok(found.map(|(id, email, password_hash, is_admin, is_disabled)| Stored {
        user: user(id, email, is_admin),
        password_hash,
        is_disabled: is_disabled > 0,
    }))
}

async fn by_email(db: &mut Db, email: &str) -> sqlx::Result<Option<Stored>> {
    stored_where(db, "email", folded(email)).await
}

/// The account with an address, or else with an id.
async fn named(db: &mut Db, name: &str) -> Result<Stored, ApiError> {
    let found = match by_email(db, name).await? {
        None => stored_where(db, "id", name.replace('\0', " ")).await?,
        found => found,
    };
    found.ok_or_else(|| ApiError::not_found("account"))
}

/// One who can sign in. Once there is an account, there always is such a one.
pub(crate) async fn admin(db: &mut Db) -> sqlx::Result<Option<User>> {
    let query = sqlx::query_as(
        "SELECT id, email FROM accounts WHERE is_admin = 1 ORDER BY is_disabled, email LIMIT 1",
    );
    let found: Option<(String, String)> = query.fetch_optional(db).await?;
    Ok(found.map(|(id, email)| user(id, email, 1)))
}

/// What the `import` command has made waits under an empty account.
pub(crate) async fn give_imports(db: &mut Db, admin: &User) -> sqlx::Result<()> {
    let writes = vec![
        Sql::new("UPDATE members SET account = ?, email = ? WHERE account = ''")
            .bind(&admin.id)
            .bind(&admin.email),
        Sql::new("UPDATE collections SET payer = ? WHERE payer = ''").bind(&admin.id),
    ];
    Sql::run_all(db, writes).await
}

/// The same in a new database, so that a browser's data still belongs to its person there.
async fn new_id(db: &mut Db, email: &str) -> sqlx::Result<String> {
    let usual = digest(email)[..22].to_owned();
    // An account that began with this address may have another by now.
    let is_taken = stored_where(db, "id", usual.clone()).await?.is_some();
    Ok(if is_taken { token() } else { usual })
}

impl Server {
    async fn stored(&self, name: &str) -> Result<Stored, ApiError> {
        named(&mut *self.0.store.readers.acquire().await?, name).await
    }

    pub(crate) async fn find_user(&self, email: &str) -> Result<Option<User>, ApiError> {
        if let Some(find) = &self.0.settings.find_user {
            return Ok(find(email.trim().into()).await);
        }
        let found = by_email(&mut *self.0.store.readers.acquire().await?, email).await?;
        Ok(found.map(|it| it.user))
    }

    /// Gives the user, and the token of their new session.
    pub(crate) async fn register(
        &self,
        credentials: Credentials,
        address: &str,
    ) -> Result<(User, String), ApiError> {
        let email = checked_email(&credentials.email)?;
        password::check_new(&credentials.password)?;
        self.count_attempt(None, address).await?;
        let hash = self.hash(credentials.password).await?;

        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        let is_first = admin(&mut tx).await?.is_none();
        let invited = invitations::take(&mut tx, &credentials.invitation.unwrap_or_default(), &email).await;
        match invited {
            Err(refusal) if refusal.status().is_server_error() => return Err(refusal),
            Err(refusal) if !is_first && !self.0.settings.is_registration_open => return Err(refusal),
            _ => {}
        }
        if by_email(&mut tx, &email).await?.is_some() {
            return Err(ApiError::conflict("This address has an account already. Sign in.").at("email"));
        }
        let user = user(new_id(&mut tx, &email).await?, email, is_first.into());
        let insert = Sql::new("INSERT INTO accounts (id, email, password, is_admin) VALUES (?, ?, ?, ?)");
        insert.bind(&user.id).bind(&user.email).bind(hash).bind(i64::from(is_first)).run(&mut tx).await?;
        if is_first {
            give_imports(&mut tx, &user).await?;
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
        let checked =
            self.verify(&credentials.email, credentials.password, address).await?.ok_or_else(wrong)?;
        let mut tx = self.0.store.begin_locked(&checked.user.id).await?;
        // The account may have been changed while the password was being checked.
        let now = by_email(&mut tx, &checked.user.email).await?;
        let now = now.filter(|now| now.password_hash == checked.password_hash).ok_or_else(wrong)?;
        if now.is_disabled {
            return Err(ApiError::forbidden("This account is disabled. Ask the admin."));
        }
        let token = session::start(&mut tx, &now.user.id).await?;
        tx.commit().await?;
        Ok((now.user, token))
    }

    async fn verify(&self, email: &str, password: String, address: &str) -> Result<Option<Stored>, ApiError> {
        let email = folded(email);
        self.count_attempt(Some(&email), address).await?;
        let found = by_email(&mut *self.0.store.readers.acquire().await?, &email).await?;
        if !self.matches(password, found.as_ref().map(|it| it.password_hash.clone())).await? {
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
        password::check_new(&change.password)?;
        if self.verify(&user.email, change.old, address).await?.is_none() {
            return Err(ApiError::forbidden("This is not your password.").at("old"));
        }
        self.set_password(&user.id, change.password).await
    }

    async fn set_password(&self, id: &str, password: String) -> Result<String, ApiError> {
        let hash = self.hash(password).await?;
        let mut tx = self.0.store.begin_locked(id).await?;
        Sql::new("UPDATE accounts SET password = ? WHERE id = ?").bind(hash).bind(id).run(&mut tx).await?;
        Sql::new("DELETE FROM sessions WHERE account = ?").bind(id).run(&mut tx).await?;
        let token = session::start(&mut tx, id).await?;
        self.0.hub.commit(tx, vec![News::Access(id.into())]).await?;
        Ok(token)
    }

    /// Gives an account a new random password, ends its sessions and its API tokens, and lifts its throttle.
    pub async fn reset_password(&self, email: &str) -> Result<String, ApiError> {
        let user = self.stored(email).await?.user;
        let password = token();
        self.0.store.write(Sql::new("DELETE FROM tokens WHERE account = ?").bind(&user.id)).await?;
        self.set_password(&user.id, password.clone()).await?;
        self.clear_attempts(&user.email).await?;
        Ok(password)
    }
}
