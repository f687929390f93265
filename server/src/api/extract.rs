//! Reads requests. Whatever is wrong with one becomes an [`ApiError`].

use super::guard::Visit;
use crate::{ApiError, Server, weight::weight_below};
use axum::{
    Json,
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Path, Query, Request},
    http::{StatusCode, header, request::Parts},
};
use formwork_core::sync::protocol::{Envelope, FORMAT, MAX_BODY_BYTES, MAX_DEPTH, Versioned, depth};
use serde::de::DeserializeOwned;
use std::{
    sync::{LazyLock, mpsc},
    time::Duration,
};
use tokio::sync::oneshot;

/// The limit of a body that holds no records.
pub(super) const SMALL: usize = 16 << 10;

/// A longer body is parsed off the async threads, and a heavier one waits for its share of memory.
const LONG_BYTES: usize = 64 << 10;
const HEAVY_BYTES: usize = 8 << 20;
/// A push of the most edits is just under this.
const MAX_WEIGHT: usize = 128 << 20;

/// A body that has not come by now is not coming.
const BODY_PATIENCE: Duration = Duration::from_secs(300);

pub(super) type Answer<T> = Result<Json<Envelope<T>>, ApiError>;

pub(super) fn answer<T>(body: T) -> Answer<T> {
    Ok(Json(Envelope::new(body)))
}

/// The answer of a route that has nothing to say.
pub(super) type Done = Result<StatusCode, ApiError>;

pub(super) fn done((): ()) -> StatusCode {
    StatusCode::NO_CONTENT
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
    if stated.is_some_and(|length| length > limit) {
        return Err(too_large());
    }
    let unfinished = || ApiError::new(StatusCode::REQUEST_TIMEOUT, "The body did not arrive whole.");
    let read = tokio::time::timeout(BODY_PATIENCE, axum::body::to_bytes(request.into_body(), limit))
        .await
        .map_err(|_| unfinished())?;
    read.map_err(|_| if stated.is_some() { unfinished() } else { too_large() })
}

/// `STRUCT_DEPTH` is how deep the message is made of structs, for one that has many.
pub(super) struct Body<T, const LIMIT: usize = MAX_BODY_BYTES, const STRUCT_DEPTH: usize = 0>(pub T);

impl<T: DeserializeOwned + Send + 'static, const LIMIT: usize, const STRUCT_DEPTH: usize> FromRequest<Server>
    for Body<T, LIMIT, STRUCT_DEPTH>
{
    type Rejection = ApiError;

    async fn from_request(request: Request, server: &Server) -> Result<Self, ApiError> {
        let kind = request.headers().get(header::CONTENT_TYPE);
        if !kind.is_some_and(|kind| kind.as_bytes().starts_with(b"application/json")) {
            return Err(ApiError::new(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                "Send the body as application/json.",
            ));
        }
        let visit = Visit::of(request.extensions());
        let json = bytes(request, LIMIT).await?;
        if json.len() <= LONG_BYTES {
            check_shape(&json, STRUCT_DEPTH)?;
            return parse(&json).map(Self);
        }
        let checked = json.clone();
        let weight = tokio::task::spawn_blocking(move || check_shape(&checked, STRUCT_DEPTH)).await??;
        if weight <= HEAVY_BYTES {
            return tokio::task::spawn_blocking(move || parse(&json)).await?.map(Self);
        }
        let share = server.0.large_bodies.clone().acquire_many_owned(weight as u32).await;
        visit.hold(share.map_err(|error| ApiError::internal(&error))?);
        on_the_heavy_thread(move || parse(&json)).await?.map(Self)
    }
}

/// The allocator keeps what a thread has freed for that thread. So any of many would each come to hold a heavy body's worth.
async fn on_the_heavy_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, ApiError> {
    type Job = Box<dyn FnOnce() + Send>;
    static JOBS: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
        let (jobs, queue) = mpsc::channel::<Job>();
        std::thread::spawn(move || {
            for job in queue {
                job();
            }
        });
        jobs
    });
    let (done, result) = oneshot::channel();
    _ = JOBS.send(Box::new(move || {
        if !done.is_closed() {
            _ = done.send(work());
        }
    }));
    result.await.map_err(|error| ApiError::internal(&error))
}

/// Gives its weight.
fn check_shape(json: &[u8], struct_depth: usize) -> Result<usize, ApiError> {
    if depth(json) > MAX_DEPTH {
        return Err(ApiError::invalid(format!("JSON may be nested {MAX_DEPTH} levels deep.")));
    }
    let weight = weight_below(json, struct_depth);
    if weight > MAX_WEIGHT {
        return Err(ApiError::too_large(
            "A body's values may hold about 180,000 objects, or 1,800,000 others.",
        ));
    }
    Ok(weight)
}

fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T, ApiError> {
    let malformed = |error: serde_json::Error| {
        ApiError::invalid(format!("The body is not what this route takes: {error}."))
    };
    match serde_json::from_slice::<Versioned>(json).map_err(malformed)?.format {
        FORMAT => serde_json::from_slice(json).map_err(malformed),
        // Not a refusal of the data: a client keeps it, and tries again.
        format => Err(ApiError::new(
            StatusCode::NOT_IMPLEMENTED,
            format!("This server speaks format {FORMAT}, not {format}. Upgrade the server."),
        )),
    }
}
