//! The routes. `docs/sync.md` describes them.

use crate::{Server, problem::Problem};
use axum::{
    Json, Router,
    body::Bytes,
    extract::{
        DefaultBodyLimit, Path, Query, State,
        rejection::{BytesRejection, JsonRejection, PathRejection, QueryRejection},
    },
    http::{HeaderValue, StatusCode, header},
    response::{
        IntoResponse, Sse,
        sse::{Event, KeepAlive},
    },
    routing::{get, post, put},
};
use formwork_core::sync::protocol::{
    Envelope, FORMAT, Listing, MAX_BODY_BYTES, Manifest, Pulled, Push, Pushed,
};
use std::convert::Infallible;
use tower_http::set_header::SetResponseHeaderLayer;

type Received<T> = Result<Json<Envelope<T>>, JsonRejection>;
type Answer<T> = Result<Json<Envelope<T>>, Problem>;
type Params<T> = Result<Path<T>, PathRejection>;

pub(crate) fn router(server: Server) -> Router {
    let api = Router::new()
        .route("/health", get(health))
        .route("/collections", get(list))
        .route("/collections/{id}", put(publish))
        .route("/collections/{id}/chunks/{number}", get(chunk).put(stage))
        .route("/collections/{id}/changes", get(pull))
        .route("/push", post(push))
        .route("/events", get(events))
        .fallback(async || Problem::not_found("route"))
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "This route does not take that method.")
        })
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(SetResponseHeaderLayer::overriding(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-store"),
        ));
    Router::new().nest("/api", api).with_state(server)
}

fn open<T>(received: Received<T>) -> Result<T, Problem> {
    match received?.0 {
        Envelope { format: FORMAT, body } => Ok(body),
        Envelope { format, .. } => Err(Problem::invalid(format!(
            "This server speaks format {FORMAT}, not {format}. Upgrade the server."
        ))),
    }
}

fn answer<T>(body: T) -> Answer<T> {
    Ok(Json(Envelope::new(body)))
}

async fn health(State(server): State<Server>) -> Answer<serde_json::Value> {
    server.store.check().await?;
    answer(serde_json::json!({ "status": "ok" }))
}

async fn list(State(server): State<Server>) -> Answer<Listing> {
    answer(server.store.list().await?)
}

async fn stage(
    State(server): State<Server>,
    params: Params<(String, u32)>,
    bytes: Result<Bytes, BytesRejection>,
) -> Result<StatusCode, Problem> {
    let (id, number) = params?.0;
    server.store.stage(&id, number, &bytes?).await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn publish(
    State(server): State<Server>,
    id: Params<String>,
    manifest: Received<Manifest>,
) -> Result<StatusCode, Problem> {
    server.store.publish(&id?, &open(manifest)?).await?;
    server.hint();
    Ok(StatusCode::NO_CONTENT)
}

async fn chunk(State(server): State<Server>, params: Params<(String, u32)>) -> Result<Vec<u8>, Problem> {
    let (id, number) = params?.0;
    server.store.chunk(&id, number).await
}

#[derive(serde::Deserialize)]
struct Since {
    #[serde(default)]
    since: u64,
}

async fn pull(
    State(server): State<Server>,
    id: Params<String>,
    query: Result<Query<Since>, QueryRejection>,
) -> Answer<Pulled> {
    answer(server.store.pull(&id?, query?.since).await?)
}

async fn push(State(server): State<Server>, push: Received<Push>) -> Answer<Pushed> {
    let pushed = server.store.push(&open(push)?).await?;
    server.hint();
    answer(pushed)
}

/// The first hint comes at once, so a client that reconnects catches up on what it missed.
async fn events(State(server): State<Server>) -> impl IntoResponse {
    let mut hints = server.hints.subscribe();
    hints.mark_changed();
    let stream = futures::stream::unfold(hints, async |mut hints| {
        hints.changed().await.ok()?;
        let is_closing = *hints.borrow_and_update();
        let hint = Event::default()
            .retry(std::time::Duration::from_secs(1))
            .data(format!(r#"{{"format":{FORMAT}}}"#));
        (!is_closing).then_some((Ok::<_, Infallible>(hint), hints))
    });
    Sse::new(stream).keep_alive(KeepAlive::default())
}
