//! The routes. Each is declared once, for the router and for the OpenAPI document.

mod accounts;
mod admin;
mod caller;
mod collections;
mod events;
mod extract;
mod guard;
mod tables;

use crate::{ApiError, Server};
use axum::{
    Extension, Json, Router,
    extract::{FromRequest, Request, State},
    http::StatusCode,
    middleware,
};
use caller::Visitor;
use extract::{Answer, Body, Params, answer};
use formwork_core::{
    form::Reply,
    sync::protocol::{Act, Envelope},
};
use std::sync::Arc;
use utoipa::{
    OpenApi,
    openapi::{
        Content, Ref, ResponseBuilder,
        security::{ApiKey, ApiKeyValue, Http, HttpAuthScheme, SecurityScheme},
    },
};
use utoipa_axum::{router::OpenApiRouter, routes};

#[derive(OpenApi)]
#[openapi(info(title = "Formwork", description = "Collections that sync, accounts and actions."), components(schemas(ApiError)), security(("session" = []), ("token" = [])))]
struct Document;

pub(crate) fn router(server: Server) -> Router {
    let api = OpenApiRouter::new()
        .routes(routes!(health))
        .routes(routes!(openapi))
        .routes(routes!(act))
        .routes(routes!(events::events))
        .merge(accounts::routes())
        .merge(admin::routes())
        .merge(collections::routes())
        .merge(tables::routes());
    let (api, paths) = api.split_for_parts();
    let api = api
        .fallback(async || ApiError::not_found("route"))
        .method_not_allowed_fallback(async || {
            ApiError::new(StatusCode::METHOD_NOT_ALLOWED, "This route does not take that method.")
        })
        .layer(Extension(Arc::new(with_errors(Document::openapi().nest("/api", paths)))))
        .layer(middleware::from_fn_with_state(server.clone(), guard::guard));
    Router::new().nest("/api", api).with_state(server)
}

fn with_errors(mut document: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
    let problem = ResponseBuilder::new().description("A refusal or a failure.");
    let problem = problem
        .content("application/problem+json", Content::new(Some(Ref::from_schema_name("ApiError"))))
        .build();
    for path in document.paths.paths.values_mut() {
        for operation in [&mut path.get, &mut path.put, &mut path.post, &mut path.patch, &mut path.delete]
            .into_iter()
            .flatten()
        {
            operation.responses.responses.insert("default".into(), problem.clone().into());
        }
    }
    let session = SecurityScheme::ApiKey(ApiKey::Cookie(ApiKeyValue::new("formwork-session")));
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("session", session);
    components.add_security_scheme("token", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    document
}

#[derive(serde::Serialize, utoipa::ToSchema)]
struct Health {
    /// Always `ok`.
    status: &'static str,
}

/// Says that the database stores writes.
#[utoipa::path(get, path = "/health", security(()), responses((status = OK, body = Envelope<Health>)))]
async fn health(State(server): State<Server>) -> Answer<Health> {
    if !server.0.store.can_write().await {
        return Err(ApiError::unavailable("The database stores no writes."));
    }
    answer(Health { status: "ok" })
}

/// This document.
#[utoipa::path(get, path = "/openapi.json", security(()), responses((status = OK, body = Object)))]
async fn openapi(
    Extension(document): Extension<Arc<utoipa::openapi::OpenApi>>,
) -> Json<Arc<utoipa::openapi::OpenApi>> {
    Json(document)
}

/// Runs an action, once for each key.
#[utoipa::path(post, path = "/actions/{name}", params(("name" = String, Path)), request_body = Envelope<Act>, responses((status = OK, body = Envelope<Reply>)))]
async fn act(
    State(server): State<Server>,
    Visitor { user, .. }: Visitor,
    Params(name): Params<String>,
    request: Request,
) -> Answer<Reply> {
    let action = server.action(&name, user.as_ref())?;
    let Body(act) = Body::<_, { 8 << 20 }>::from_request(request, &server).await?;
    answer(server.act(action, user, name, act).await?)
}
