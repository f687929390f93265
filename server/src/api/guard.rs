//! What holds for every route: no cross-site write, no caching, and a line in the log.

use crate::ApiError;
use axum::{
    extract::Request,
    http::{HeaderMap, HeaderValue, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use std::time::Instant;

/// A browser always says where a write comes from. A request that does not is from no page.
fn is_cross_site(request: &Request) -> bool {
    let text = |headers: &HeaderMap, name: &str| {
        headers.get(name).map(|value| value.to_str().unwrap_or_default().to_owned())
    };
    let headers = request.headers();
    let host = text(headers, "host").or_else(|| request.uri().authority().map(ToString::to_string));
    let is_other_origin = text(headers, "origin")
        .is_some_and(|origin| origin.split_once("://").map(|(_, host)| host) != host.as_deref());
    // A proxy may have changed the host, so the browser's own verdict comes first.
    text(headers, "sec-fetch-site").map_or(is_other_origin, |site| !matches!(&*site, "same-origin" | "none"))
}

pub(super) async fn guard(request: Request, next: Next) -> Response {
    let (method, path, started) = (request.method().clone(), request.uri().path().to_owned(), Instant::now());
    let mut response = match !method.is_safe() && is_cross_site(&request) {
        true => ApiError::forbidden("Another site may not change anything here.").into_response(),
        false => next.run(request).await,
    };
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    let (status, ms) = (response.status().as_u16(), started.elapsed().as_millis());
    if response.status().is_success() {
        tracing::debug!(%method, path, status, ms, "answered");
    } else {
        tracing::info!(%method, path, status, ms, "refused");
    }
    response
}
