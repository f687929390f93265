//! What holds for every route: no cross-site write, no caching, a line in the log, and a count.

use super::caller::address_in;
use crate::{ApiError, Server};
use axum::{
    extract::{MatchedPath, Request, State},
    http::{Extensions, HeaderMap, HeaderValue, Method, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use std::{
    sync::{Arc, OnceLock},
    time::Instant,
};
use tokio::sync::OwnedSemaphorePermit;

/// Any other is counted as one, since a caller can make up a method.
const METHODS: [Method; 6] =
    [Method::GET, Method::HEAD, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];

/// What a route finds out about its request, and the guard keeps until the answer.
#[derive(Default)]
pub(super) struct Visit {
    account: OnceLock<String>,
    memory: OnceLock<OwnedSemaphorePermit>,
}

impl Visit {
    pub fn of(extensions: &Extensions) -> Arc<Self> {
        extensions.get().cloned().unwrap_or_default()
    }

    /// For the log.
    pub fn note_account(&self, name: &str) {
        _ = self.account.set(name.trim().chars().take(254).collect());
    }

    /// What is no address may be a password in the wrong box, and stays out of the log.
    pub fn note_tried(&self, email: &str) {
        if email.contains('@') {
            self.note_account(email);
        }
    }

    pub fn hold(&self, memory: OwnedSemaphorePermit) {
        _ = self.memory.set(memory);
    }
}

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

pub(super) async fn guard(State(server): State<Server>, mut request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = request.method().clone();
    let path = request.uri().path().to_owned();
    let route = request.extensions().get::<MatchedPath>().cloned();
    let address = address_in(&server, request.headers(), request.extensions());
    let visit = Arc::new(Visit::default());
    request.extensions_mut().insert(visit.clone());

    let mut response = if !method.is_safe() && is_cross_site(&request) {
        ApiError::forbidden("Another site may not change anything here.").into_response()
    } else {
        next.run(request).await
    };
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));

    let status = response.status().as_u16();
    let time = started.elapsed();
    let counted_method = if METHODS.contains(&method) { method.as_str() } else { "other" };
    let route = route.as_ref().map_or("unknown", MatchedPath::as_str);
    server.0.metrics.count_request(counted_method, route, status, time);
    let account = visit.account.get().map_or("", String::as_str);
    let ms = time.as_millis();
    if response.status().is_success() {
        tracing::debug!(%method, path, status, ms, address, account, "answered");
    } else {
        tracing::info!(%method, path, status, ms, address, account, "refused");
    }
    response
}
