//! Sessions, and their cookie.
//!
//! Apps on one host share the cookie, and behind a proxy none knows its own path. So the cookie
//! holds a list of tokens, and each server replaces only those that it knows.

use super::tokens;
use crate::{
    ApiError, Server,
    hub::News,
    store::{Db, Rows, Sql, digest, micros, now, row, token},
};
use axum::http::{HeaderMap, HeaderName, header, request::Parts};
use cookie::{Cookie, SameSite};
use formwork_core::sync::protocol::User;
use std::time::Duration;

const COOKIE: &str = "formwork-session";
const SEPARATOR: &str = ".";
/// Newest first. Those that have expired drop off the end.
const MAX_TOKENS: usize = 16;
const LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

/// What a request has shown to prove its user.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    /// The cookie, or whatever the app's own sign-in takes.
    Session,
    Token {
        is_read_only: bool,
    },
}

pub(super) async fn start(db: &mut Db, account: &str) -> sqlx::Result<String> {
    let token = token();
    let insert = Sql::new("INSERT INTO sessions VALUES (?, ?, ?)");
    insert.bind(digest(&token)).bind(account).bind(now() + micros(LIFE)).run(db).await?;
    Ok(token)
}

fn tokens_in(headers: &HeaderMap) -> Vec<String> {
    let lines =
        headers.get_all(header::COOKIE).into_iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
    let Some(cookie) = lines.flat_map(Cookie::split_parse).flatten().find(|cookie| cookie.name() == COOKIE)
    else {
        return Vec::new();
    };
    let is_token = |text: &&str| {
        (1..=64).contains(&text.len())
            && text.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_".contains(&it))
    };
    cookie.value().split(SEPARATOR).filter(is_token).take(MAX_TOKENS).map(String::from).collect()
}

fn digests(tokens: &[String]) -> Rows {
    let mut rows = Rows::new(&["token"]);
    for token in tokens {
        rows.push(row![digest(token)]);
    }
    rows
}

/// The tokens of a request's cookie that are other apps'.
pub(crate) struct OtherSessions(Vec<String>);

impl OtherSessions {
    /// Sets the cookie to these and a new token of ours. It is `Secure` if the request came over TLS.
    ///
    /// These headers need no trust: a false one only costs its sender their own session.
    pub fn cookie(self, request: &Parts, own: Option<String>) -> [(HeaderName, String); 1] {
        let says = |name: &str, start: &str| {
            request.headers.get(name).is_some_and(|value| value.as_bytes().starts_with(start.as_bytes()))
        };
        let is_secure = says("origin", "https:")
            || says("x-forwarded-proto", "https")
            || request.uri.scheme_str() == Some("https");
        let tokens: Vec<String> = own.into_iter().chain(self.0).take(MAX_TOKENS).collect();
        let seconds = if tokens.is_empty() { 0 } else { LIFE.as_secs() as i64 };
        let cookie = Cookie::build((COOKIE, tokens.join(SEPARATOR)))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(is_secure)
            .max_age(cookie::time::Duration::seconds(seconds));
        [(header::SET_COOKIE, cookie.to_string())]
    }
}

impl Server {
    pub(crate) async fn identify(&self, request: &Parts) -> Result<Option<(User, Pass)>, ApiError> {
        if let Some(identify) = &self.0.settings.sign_in {
            // An empty id is the admin to come.
            let user = identify(request).await.filter(|user| !user.id.is_empty());
            return Ok(user.map(|user| (user, Pass::Session)));
        }
        if let Some(token) = tokens::token_in(&request.headers) {
            return self.bearer_of(token).await.map(Some);
        }
        let tokens = tokens_in(&request.headers);
        if tokens.is_empty() {
            return Ok(None);
        }
        let query = Sql::new(
            "SELECT id, email, is_admin FROM given JOIN sessions USING (token) JOIN accounts ON id = account
             WHERE expires > ? AND is_disabled = 0",
        );
        let mut db = self.0.store.readers.acquire().await?;
        let found = query.bind(now()).given(digests(&tokens)).fetch(&mut db).await?.into_iter().next();
        Ok(found.map(|(id, email, is_admin)| (super::user(id, email, is_admin), Pass::Session)))
    }

    /// Who is signed in, for a request to a route of your own, such as an upload. It knows sessions, and no API tokens.
    ///
    /// A [`sign_in`](crate::Builder::sign_in) hook is asked with these headers, and the address `/`.
    pub async fn user(&self, headers: &axum::http::HeaderMap) -> Result<Option<User>, ApiError> {
        let (mut request, ()) = axum::http::Request::new(()).into_parts();
        request.headers = headers.clone();
        Ok(match self.identify(&request).await? {
            Some((user, Pass::Session)) => Some(user),
            _ => None,
        })
    }

    pub(crate) async fn other_sessions(&self, request: &Parts) -> Result<OtherSessions, ApiError> {
        let mut tokens = tokens_in(&request.headers);
        let query = Sql::new("SELECT token FROM given JOIN sessions USING (token)").given(digests(&tokens));
        let own: Vec<(String,)> = query.fetch(&mut *self.0.store.readers.acquire().await?).await?;
        tokens.retain(|token| !own.contains(&(digest(token),)));
        Ok(OtherSessions(tokens))
    }

    /// Ends the request's session, if it has one.
    pub(crate) async fn sign_out(&self, request: &Parts) -> Result<OtherSessions, ApiError> {
        let others = self.other_sessions(request).await?;
        let mut own = tokens_in(&request.headers);
        own.retain(|token| !others.0.contains(token));
        if own.is_empty() {
            return Ok(others);
        }
        let mut tx = self.0.store.begin().await?;
        let end = Sql::new("DELETE FROM sessions WHERE token IN (SELECT token FROM given) RETURNING account");
        let ended: Vec<(String,)> = end.given(digests(&own)).fetch(&mut tx).await?;
        self.0.hub.commit(tx, ended.into_iter().map(|(id,)| News::Access(id.into())).collect()).await?;
        Ok(others)
    }
}
