//! API tokens, by which a script acts as an account.

use super::{Pass, invitations::ID_LENGTH, named};
use crate::{
    ApiError, Server,
    hub::News,
    store::{Sql, digest, now, token},
};
use axum::http::{HeaderMap, StatusCode, header};
use formwork_core::sync::protocol::{IssuedToken, NewToken, Token, TokenList, User};

/// It tells our tokens from those that a proxy may add, and lets a scanner find one that has leaked.
const PREFIX: &str = "fw_";
const MAX_TOKENS: i64 = 100;
const MAX_NAME_CHARS: usize = 100;

pub(super) fn token_in(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    Some(token.trim()).filter(|token| scheme.eq_ignore_ascii_case("bearer") && token.starts_with(PREFIX))
}

impl Server {
    pub(super) async fn bearer_of(&self, token: &str) -> Result<(User, Pass), ApiError> {
        let query = sqlx::query_as(
            "SELECT id, email, is_admin, is_read_only FROM tokens JOIN accounts ON id = account WHERE token = $1 AND is_disabled = 0",
        );
        let found: Option<(String, String, i64, i64)> =
            query.bind(digest(token)).fetch_optional(&self.0.store.readers).await?;
        let unknown =
            || ApiError::new(StatusCode::UNAUTHORIZED, "This token is unknown, or has been revoked.");
        let (id, email, is_admin, is_read_only) = found.ok_or_else(unknown)?;
        Ok((super::user(id, email, is_admin), Pass::Token { is_read_only: is_read_only > 0 }))
    }

    /// Makes an API token for the account with an address or an id. It lasts until it is revoked.
    pub async fn create_token(&self, account: &str, wanted: &NewToken) -> Result<IssuedToken, ApiError> {
        let name = wanted.name.trim();
        if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) || name.contains(char::is_control) {
            return Err(
                ApiError::invalid("A token needs a name of 1 to 100 characters, on one line.").at("name")
            );
        }
        let mut tx = self.0.store.begin_locked(super::ADMIN_LOCK).await?;
        let owner = named(&mut tx, account).await?;
        if owner.is_disabled {
            return Err(ApiError::conflict("This account is disabled."));
        }
        let held = sqlx::query_scalar::<_, i64>("SELECT COUNT(*) FROM tokens WHERE account = $1");
        if held.bind(&owner.user.id).fetch_one(&mut *tx).await? >= MAX_TOKENS {
            return Err(ApiError::too_large("An account may have 100 tokens. Revoke some first."));
        }
        let token = format!("{PREFIX}{}", token());
        let hash = digest(&token);
        let insert = Sql::new("INSERT INTO tokens VALUES (?, ?, ?, ?, ?)").bind(&hash).bind(&owner.user.id);
        insert.bind(name).bind(i64::from(wanted.is_read_only)).bind(now()).run(&mut tx).await?;
        tx.commit().await?;
        Ok(IssuedToken { id: hash[..ID_LENGTH].into(), token })
    }

    /// An account's API tokens.
    pub async fn tokens(&self, account: &str) -> Result<TokenList, ApiError> {
        let id = self.stored(account).await?.user.id;
        let query = sqlx::query_as(
            "SELECT token, name, is_read_only, created FROM tokens WHERE account = $1 ORDER BY created DESC",
        );
        let rows = query.bind(id).fetch_all(&self.0.store.readers).await?;
        let listed = |(digest, name, is_read_only, created): (String, String, i64, i64)| Token {
            id: digest.chars().take(ID_LENGTH).collect(),
            name,
            is_read_only: is_read_only > 0,
            created: created as u64 / 1000,
        };
        Ok(TokenList { tokens: rows.into_iter().map(listed).collect() })
    }

    /// Ends one of an account's API tokens, with its event streams.
    pub async fn revoke_token(&self, account: &str, id: &str) -> Result<(), ApiError> {
        let owner = self.stored(account).await?.user.id;
        let delete =
            Sql::new(format!("DELETE FROM tokens WHERE account = ? AND substr(token, 1, {ID_LENGTH}) = ?"));
        let mut tx = self.0.store.begin().await?;
        if delete.bind(&owner).bind(id.replace('\0', " ")).run(&mut tx).await? == 0 {
            return Err(ApiError::not_found("token"));
        }
        Ok(self.0.hub.commit(tx, vec![News::Access(owner.into())]).await?)
    }
}
