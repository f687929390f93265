//! Who a request is from, and what their pass lets them do.

use super::guard::Visit;
use crate::{
    ApiError, Client, Server,
    accounts::{ADMIN, Pass},
};
use axum::{
    extract::{ConnectInfo, FromRequestParts},
    http::{Extensions, HeaderMap, request::Parts},
};
use formwork_core::sync::protocol::{ACCOUNT_HEADER, User};
use std::net::{IpAddr, SocketAddr};

/// Some proxies add the port.
fn forwarded_for(headers: &HeaderMap) -> Option<IpAddr> {
    let list = headers.get_all("x-forwarded-for").into_iter().next_back()?.to_str().ok()?;
    let last = list.rsplit(',').next()?.trim();
    let with_port = last.parse::<SocketAddr>().map(|address| address.ip());
    with_port.or_else(|_| last.trim_matches(['[', ']']).parse()).ok()
}

/// Where a request comes from, as far as that is known.
pub(super) fn address_in(server: &Server, headers: &HeaderMap, extensions: &Extensions) -> String {
    let forwarded = forwarded_for(headers).filter(|_| server.0.settings.is_behind_proxy);
    let peer = extensions.get::<ConnectInfo<SocketAddr>>().map(|peer| peer.ip());
    forwarded.or(peer).map(|ip| ip.to_string()).unwrap_or_default()
}

pub(super) fn address(server: &Server, request: &Parts) -> String {
    address_in(server, &request.headers, &request.extensions)
}

/// The cookie is shared by all tabs, and may be another account's by now.
fn check_expected(request: &Parts, user: Option<&User>) -> Result<(), ApiError> {
    let Some(expected) = request.headers.get(ACCOUNT_HEADER) else { return Ok(()) };
    let expected = percent_encoding::percent_decode(expected.as_bytes()).decode_utf8_lossy();
    if user.is_some_and(|user| user.id == expected) { Ok(()) } else { Err(ApiError::signed_out()) }
}

/// Whoever is asking, signed in or not, if they are within their rate.
pub(super) struct Visitor {
    pub user: Option<User>,
    pass: Pass,
}

impl FromRequestParts<Server> for Visitor {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        let (user, pass) = server.identify(request).await?.unzip();
        if let Some(user) = &user {
            Visit::of(&request.extensions).note_account(&user.email);
        }
        let key =
            user.as_ref().map_or_else(|| format!(" {}", address(server, request)), |user| user.id.clone());
        if server.0.limiter.as_ref().is_some_and(|limiter| limiter.check_key(&key).is_err()) {
            return Err(ApiError::too_often("There were too many requests. Wait a second.", 1));
        }
        check_expected(request, user.as_ref())?;
        if pass == Some(Pass::Token { is_read_only: true }) && !request.method.is_safe() {
            return Err(ApiError::forbidden("This token can only read."));
        }
        Ok(Self { user, pass: pass.unwrap_or(Pass::Session) })
    }
}

impl FromRequestParts<Server> for Client {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        let visitor = Visitor::from_request_parts(request, server).await?;
        Ok(server.client(visitor.user.ok_or_else(ApiError::signed_out)?))
    }
}

/// A visitor of the built-in accounts who shows no API token. One that leaks must not be a way to take over its account.
pub(super) struct InPerson {
    pub server: Server,
    user: Option<User>,
}

impl FromRequestParts<Server> for InPerson {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        if server.0.settings.sign_in.is_some() {
            return Err(ApiError::forbidden("This app has a sign-in of its own."));
        }
        let Visitor { user, pass } = Visitor::from_request_parts(request, server).await?;
        if pass != Pass::Session {
            return Err(ApiError::forbidden("A token cannot manage accounts. Sign in for this."));
        }
        Ok(Self { server: server.clone(), user })
    }
}

/// Such a one who is signed in.
pub(super) struct Holder {
    pub server: Server,
    pub user: User,
}

impl FromRequestParts<Server> for Holder {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        let InPerson { server, user } = InPerson::from_request_parts(request, server).await?;
        Ok(Self { server, user: user.ok_or_else(ApiError::signed_out)? })
    }
}

/// Such a one who is an admin.
pub(super) struct Admin {
    pub server: Server,
    pub user: User,
}

impl FromRequestParts<Server> for Admin {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        let Holder { server, user } = Holder::from_request_parts(request, server).await?;
        if !user.is(ADMIN) {
            return Err(ApiError::forbidden("Only an admin can do this."));
        }
        Ok(Self { server, user })
    }
}
