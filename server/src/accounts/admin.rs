//! What an admin does to accounts. Each is named by its address or its id.

use super::{ADMIN, ADMIN_LOCK, by_email, checked_email, folded, named};
use crate::{
    ApiError, Server,
    collections::usage,
    hub::News,
    store::{Db, Sql},
};
use formwork_core::sync::protocol::{Account, AccountChange, AccountList, Quota, User};

const PAGE_ACCOUNTS: usize = 500;

/// As the database has it.
fn quota_number(quota: Quota) -> Result<i64, ApiError> {
    match quota {
        Quota::Bytes(0) => Err(ApiError::invalid("A quota needs at least one byte.").at("quota")),
        Quota::Bytes(bytes) => Ok(bytes.try_into().unwrap_or(i64::MAX)),
        Quota::Unlimited => Ok(0),
        _ => Ok(-1),
    }
}

/// With no admin left, whoever registered next would become one.
async fn check_other_admin(db: &mut Db, user: &User) -> Result<(), ApiError> {
    let others =
        sqlx::query("SELECT 1 FROM accounts WHERE is_admin = 1 AND is_disabled = 0 AND id <> $1 LIMIT 1");
    if user.is(ADMIN) && others.bind(&user.id).fetch_optional(db).await?.is_none() {
        return Err(ApiError::conflict("This is the only admin. Make someone else an admin first."));
    }
    Ok(())
}

async fn change_email(db: &mut Db, user: &User, email: &str) -> Result<(), ApiError> {
    let email = checked_email(email)?;
    if by_email(db, &email).await?.is_some_and(|other| other.user.id != user.id) {
        return Err(ApiError::conflict("This address has an account already.").at("email"));
    }
    let writes =
        ["UPDATE accounts SET email = ? WHERE id = ?", "UPDATE members SET email = ? WHERE account = ?"];
    Ok(Sql::run_all(db, writes.map(|write| Sql::new(write).bind(&email).bind(&user.id)).into()).await?)
}

impl Server {
    async fn accounts_where(&self, condition: &str, value: String) -> Result<Vec<Account>, ApiError> {
        let query = Sql::new(format!(
            "SELECT id, email, is_admin, is_disabled, quota, {},
                 (SELECT COUNT(*) FROM members WHERE account = accounts.id AND role = 'owner' AND collection NOT LIKE '~%')
             FROM accounts WHERE {condition} ORDER BY email LIMIT {}",
            usage("accounts.id"),
            PAGE_ACCOUNTS + 1
        ));
        let rows = query.bind(value).fetch(&mut *self.0.store.readers.acquire().await?).await?;
        let account =
            |(id, email, is_admin, is_disabled, quota, bytes, tables): (_, _, i64, i64, i64, i64, i64)| {
                Account {
                    id,
                    email,
                    is_admin: is_admin > 0,
                    is_disabled: is_disabled > 0,
                    tables: tables as u64,
                    bytes: bytes as u64,
                    quota: match quota {
                        ..0 => Quota::Default,
                        0 => Quota::Unlimited,
                        bytes => Quota::Bytes(bytes as u64),
                    },
                    limit: self.quota_in_force(quota),
                }
            };
        Ok(rows.into_iter().map(account).collect())
    }

    /// A page of the built-in accounts: those whose addresses come after this one, which may be empty.
    pub async fn accounts(&self, after: &str) -> Result<AccountList, ApiError> {
        let mut accounts = self.accounts_where("email > ?", folded(after)).await?;
        let more = accounts.len() > PAGE_ACCOUNTS;
        accounts.truncate(PAGE_ACCOUNTS);
        Ok(AccountList { accounts, more })
    }

    /// The account with an address or an id.
    pub async fn account(&self, account: &str) -> Result<Account, ApiError> {
        let id = self.stored(account).await?.user.id;
        self.accounts_where("id = ?", id).await?.pop().ok_or_else(|| ApiError::not_found("account"))
    }

    /// Changes an account, whole or not at all. It refuses to leave the server with no admin.
    pub async fn change_account(&self, account: &str, change: &AccountChange) -> Result<(), ApiError> {
        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        let user = named(&mut tx, account).await?.user;
        let set = |column: &str, value: i64| {
            Sql::new(format!("UPDATE accounts SET {column} = ? WHERE id = ?")).bind(value).bind(&user.id)
        };
        let disables = change.is_disabled == Some(true);
        if disables || change.is_admin == Some(false) {
            check_other_admin(&mut tx, &user).await?;
            // A leaver could otherwise come back by a link of their own making.
            Sql::new("DELETE FROM invitations WHERE author = ?").bind(&user.id).run(&mut tx).await?;
        }
        if let Some(email) = &change.email {
            change_email(&mut tx, &user, email).await?;
        }
        if let Some(is_admin) = change.is_admin {
            set("is_admin", is_admin.into()).run(&mut tx).await?;
        }
        if let Some(quota) = change.quota {
            set("quota", quota_number(quota)?).run(&mut tx).await?;
        }
        if let Some(is_disabled) = change.is_disabled {
            set("is_disabled", is_disabled.into()).run(&mut tx).await?;
        }
        if disables {
            Sql::new("DELETE FROM sessions WHERE account = ?").bind(&user.id).run(&mut tx).await?;
            Sql::new("DELETE FROM tokens WHERE account = ?").bind(&user.id).run(&mut tx).await?;
        }
        Ok(self.0.hub.commit(tx, vec![News::Access(user.id.into())]).await?)
    }

    /// Makes `to` the owner of each shared collection that `from` owns, and takes `from` out of it. Gives their number.
    pub async fn hand_over(&self, from: &str, to: &str) -> Result<u64, ApiError> {
        let from = self.stored(from).await?.user;
        let refused = |why: &str| ApiError::invalid(why).at("to");
        let to = by_email(&mut *self.0.store.readers.acquire().await?, to).await?;
        let to = to.ok_or_else(|| refused("Nobody with this address has an account."))?;
        if to.is_disabled {
            return Err(refused("This account is disabled."));
        }
        if to.user.id == from.id {
            return Err(refused("This is the same account."));
        }
        self.pass_ownership(&from, &to.user).await
    }

    /// Deletes an account with its drafts and private collections. Its changes stay in the histories, under its address.
    ///
    /// It refuses the only admin, and the only owner of a shared collection: see [`hand_over`](Self::hand_over).
    pub async fn delete_account(&self, account: &str) -> Result<(), ApiError> {
        let user = self.stored(account).await?.user;
        check_other_admin(&mut *self.0.store.readers.acquire().await?, &user).await?;
        self.check_owns_nothing_alone(&user).await?;
        // First, so that it makes nothing new meanwhile.
        self.change_account(&user.id, &AccountChange { is_disabled: Some(true), ..AccountChange::default() })
            .await?;
        self.end_memberships(&user).await?;

        let mut tx = self.0.store.begin_locked(ADMIN_LOCK).await?;
        let writes = [
            "DELETE FROM accounts WHERE id = ?",
            "DELETE FROM sessions WHERE account = ?",
            "UPDATE members SET email = '' WHERE account = ?",
            // The next sweep removes these.
            "UPDATE uploads SET expires = 0 WHERE account = ?",
            "UPDATE actions SET started = 0 WHERE account = ?",
        ];
        Sql::run_all(&mut tx, writes.map(|write| Sql::new(write).bind(&user.id)).into()).await?;
        Ok(tx.commit().await?)
    }
}
