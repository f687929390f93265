//! Sessions, and their cookie.

use crate::{
    ApiError, Server,
    hub::News,
    store::{Db, digest, micros, now, token},
};
use axum::http::{HeaderMap, HeaderName, header, request::Parts};
use cookie::{Cookie, SameSite};
use formwork_core::sync::protocol::User;
use std::time::Duration;

const COOKIE: &str = "formwork-session";
const LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

pub(super) async fn start(db: &mut Db, account: &str) -> sqlx::Result<String> {
    let token = token();
    sqlx::query("INSERT INTO sessions VALUES ($1, $2, $3)")
        .bind(digest(&token))
        .bind(account)
        .bind(now() + micros(LIFE))
        .execute(db)
        .await?;
    Ok(token)
}

fn token_in(headers: &HeaderMap) -> Option<String> {
    let lines =
        headers.get_all(header::COOKIE).into_iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
    lines
        .flat_map(Cookie::split_parse)
        .flatten()
        .find(|cookie| cookie.name() == COOKIE)
        .map(|cookie| digest(cookie.value()))
}

/// Sets the cookie, or with `None` removes it. It is `Secure` if the request came over TLS.
///
/// These headers need no trust: a false one only costs its sender their own session.
pub(crate) fn cookie(request: &Parts, token: Option<String>) -> [(HeaderName, String); 1] {
    let says = |name: &str, start: &str| {
        request.headers.get(name).is_some_and(|value| value.as_bytes().starts_with(start.as_bytes()))
    };
    let is_secure = says("origin", "https:")
        || says("x-forwarded-proto", "https")
        || request.uri.scheme_str() == Some("https");
    let life = cookie::time::Duration::seconds(token.as_ref().map_or(0, |_| LIFE.as_secs() as i64));
    let cookie =
        Cookie::build((COOKIE, token.unwrap_or_default())).path("/").http_only(true).same_site(SameSite::Lax);
    [(header::SET_COOKIE, cookie.secure(is_secure).max_age(life).to_string())]
}

impl Server {
    pub(crate) async fn identify(&self, request: &Parts) -> Result<Option<User>, ApiError> {
        if let Some(identify) = &self.0.settings.sign_in {
            // An empty id is the admin to come.
            return Ok(identify(request).await.filter(|user| !user.id.is_empty()));
        }
        let Some(token) = token_in(&request.headers) else { return Ok(None) };
        let query = sqlx::query_as(
            "SELECT id, email, is_admin FROM sessions JOIN accounts ON id = account WHERE token = $1 AND expires > $2",
        );
        let found = query.bind(token).bind(now()).fetch_optional(&self.0.store.readers).await?;
        Ok(found.map(|(id, email, is_admin)| super::user(id, email, is_admin)))
    }

    pub(crate) async fn sign_out(&self, request: &Parts) -> Result<(), ApiError> {
        let Some(token) = token_in(&request.headers) else { return Ok(()) };
        let mut tx = self.0.store.begin().await?;
        let ended: Vec<String> =
            sqlx::query_scalar("DELETE FROM sessions WHERE token = $1 RETURNING account")
                .bind(token)
                .fetch_all(&mut *tx)
                .await?;
        Ok(self
            .0
            .hub
            .commit(&self.0.store, tx, ended.into_iter().map(|id| News::Access(id.into())).collect())
            .await?)
    }
}
