//! Reads requests. Whatever is wrong with one becomes an [`ApiError`].

use crate::{ApiError, Client, Server};
use axum::{
    Json,
    body::Bytes,
    extract::{ConnectInfo, FromRequest, FromRequestParts, Path, Query, Request},
    http::{StatusCode, header, request::Parts},
};
use formwork_core::sync::protocol::{
    ACCOUNT_HEADER, Envelope, FORMAT, MAX_BODY_BYTES, MAX_DEPTH, User, Versioned, depth,
};
use serde::de::DeserializeOwned;
use std::{net::SocketAddr, time::Duration};

/// The limit of a body that holds no records.
pub(super) const SMALL: usize = 16 << 10;

/// A body that has not come by now is not coming.
const BODY_PATIENCE: Duration = Duration::from_secs(300);

pub(super) type Answer<T> = Result<Json<Envelope<T>>, ApiError>;

pub(super) fn answer<T>(body: T) -> Answer<T> {
    Ok(Json(Envelope::new(body)))
}

/// Where a request comes from, as far as that is known.
pub(super) fn address(server: &Server, request: &Parts) -> String {
    let forwarded = request
        .headers
        .get_all("x-forwarded-for")
        .into_iter()
        .next_back()
        .filter(|_| server.0.settings.is_behind_proxy);
    let forwarded = forwarded.and_then(|list| list.to_str().ok()?.rsplit(',').next()?.trim().parse().ok());
    let peer = request.extensions.get::<ConnectInfo<SocketAddr>>().map(|peer| peer.ip());
    forwarded.or(peer).map(|ip| ip.to_string()).unwrap_or_default()
}

/// Whoever is asking, signed in or not, if they are within their rate.
pub(super) struct Visitor(pub Option<User>);

impl FromRequestParts<Server> for Visitor {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        let user = server.identify(request).await?;
        let key =
            user.as_ref().map_or_else(|| format!(" {}", address(server, request)), |user| user.id.clone());
        if server.0.limiter.as_ref().is_some_and(|limiter| limiter.check_key(&key).is_err()) {
            return Err(ApiError::too_often("There were too many requests. Wait a second.", 1));
        }
        // The cookie is shared by all tabs, and may be another account's by now.
        let expected = request
            .headers
            .get(ACCOUNT_HEADER)
            .map(|id| percent_encoding::percent_decode(id.as_bytes()).decode_utf8_lossy());
        match expected {
            Some(expected) if user.as_ref().is_none_or(|user| user.id != expected) => {
                Err(ApiError::signed_out())
            }
            _ => Ok(Self(user)),
        }
    }
}

impl FromRequestParts<Server> for Client {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        Ok(server
            .client(Visitor::from_request_parts(request, server).await?.0.ok_or_else(ApiError::signed_out)?))
    }
}

pub(super) struct Params<T>(pub T);

impl<T: DeserializeOwned + Send> FromRequestParts<Server> for Params<T> {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        Ok(Self(Path::from_request_parts(request, server).await?.0))
    }
}

pub(super) struct Search<T>(pub T);

impl<T: DeserializeOwned> FromRequestParts<Server> for Search<T> {
    type Rejection = ApiError;

    async fn from_request_parts(request: &mut Parts, _: &Server) -> Result<Self, ApiError> {
        Ok(Self(Query::try_from_uri(&request.uri)?.0))
    }
}

/// A body that says it is too large is refused unread.
pub(super) async fn bytes(request: Request, limit: usize) -> Result<Bytes, ApiError> {
    let size = if limit < 1 << 20 { format!("{} KB", limit >> 10) } else { format!("{} MB", limit >> 20) };
    let too_large = || ApiError::too_large(format!("This request's body may take {size}."));
    let stated = request
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
    stated.is_none_or(|length| length <= limit).then_some(()).ok_or_else(too_large)?;
    let unfinished = || ApiError::new(StatusCode::REQUEST_TIMEOUT, "The body did not arrive whole.");
    let read = tokio::time::timeout(BODY_PATIENCE, axum::body::to_bytes(request.into_body(), limit))
        .await
        .map_err(|_| unfinished())?;
    read.map_err(|_| if stated.is_some() { unfinished() } else { too_large() })
}

pub(super) struct Body<T, const LIMIT: usize = MAX_BODY_BYTES>(pub T);

impl<T: DeserializeOwned, const LIMIT: usize> FromRequest<Server> for Body<T, LIMIT> {
    type Rejection = ApiError;

    async fn from_request(request: Request, _: &Server) -> Result<Self, ApiError> {
        if !request
            .headers()
            .get(header::CONTENT_TYPE)
            .is_some_and(|kind| kind.as_bytes().starts_with(b"application/json"))
        {
            return Err(ApiError::new(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                "Send the body as application/json.",
            ));
        }
        let json = bytes(request, LIMIT).await?;
        if depth(&json) > MAX_DEPTH {
            return Err(ApiError::invalid(format!("JSON may be nested {MAX_DEPTH} levels deep.")));
        }
        let malformed = |error: serde_json::Error| {
            ApiError::invalid(format!("The body is not what this route takes: {error}."))
        };
        match serde_json::from_slice::<Versioned>(&json).map_err(malformed)?.format {
            FORMAT => Ok(Self(serde_json::from_slice(&json).map_err(malformed)?)),
            // Not a refusal of the data: a client keeps it, and tries again.
            format => Err(ApiError::new(
                StatusCode::NOT_IMPLEMENTED,
                format!("This server speaks format {FORMAT}, not {format}. Upgrade the server."),
            )),
        }
    }
}
