//! The routes of collections. [`Client`] checks each caller's role.

use super::extract::{Answer, Body, Done, Params, SMALL, Search, answer, bytes, done};
use crate::{ApiError, Client, Server};
use axum::extract::Request;
use formwork_core::sync::protocol::{
    Decision, Envelope, History, HistoryQuery, Listing, MAX_BODY_BYTES, Manifest, Mark, Member, Members,
    Pulled, Push, Pushed,
};
use utoipa_axum::{router::OpenApiRouter, routes};

/// A push, its list, a mutation, its list, and an edit.
const EDIT_DEPTH: usize = 5;

pub(super) fn routes() -> OpenApiRouter<Server> {
    OpenApiRouter::new()
        .routes(routes!(list))
        .routes(routes!(publish, delete))
        .routes(routes!(chunk, stage))
        .routes(routes!(pull, push))
        .routes(routes!(snapshot))
        .routes(routes!(part))
        .routes(routes!(members, set_member))
        .routes(routes!(history))
        .routes(routes!(decide))
}

/// The collections that the account may read.
#[utoipa::path(get, path = "/collections", responses((status = OK, body = Envelope<Listing>)))]
async fn list(client: Client) -> Answer<Listing> {
    answer(client.list().await?)
}

/// Makes a collection that the account owns, with its staged chunks as its base.
#[utoipa::path(put, path = "/collections/{id}", params(("id" = String, Path)), request_body = Envelope<Manifest>, responses((status = NO_CONTENT)))]
async fn publish(client: Client, Params(id): Params<String>, Body(manifest): Body<Manifest>) -> Done {
    client.publish(&id, &manifest).await.map(done)
}

/// Deletes a collection for all its members. It needs an owner.
#[utoipa::path(delete, path = "/collections/{id}", params(("id" = String, Path)), responses((status = NO_CONTENT)))]
async fn delete(client: Client, Params(id): Params<String>) -> Done {
    client.delete(&id).await.map(done)
}

/// A chunk of a collection's base.
#[utoipa::path(get, path = "/collections/{id}/chunks/{number}", params(("id" = String, Path), ("number" = u32, Path)), responses((status = OK, content_type = "application/octet-stream")))]
async fn chunk(client: Client, Params((id, number)): Params<(String, u32)>) -> Result<Vec<u8>, ApiError> {
    client.chunk(&id, number).await
}

/// Stages a chunk of a collection that is not published yet.
#[utoipa::path(put, path = "/collections/{id}/chunks/{number}", params(("id" = String, Path), ("number" = u32, Path)), request_body(content_type = "application/octet-stream"), responses((status = NO_CONTENT)))]
async fn stage(client: Client, Params((id, number)): Params<(String, u32)>, request: Request) -> Done {
    client.stage(&id, number, &bytes(request, MAX_BODY_BYTES).await?).await.map(done)
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct Since {
    /// The version up to which the caller has all changes.
    since: Option<u64>,
    /// The latest version that the caller has heard of.
    version: Option<u64>,
    /// That version's stamp. If the history has another, the answer is 412.
    stamp: Option<u64>,
}

/// Pull: a page of the fields that changed since a version.
#[utoipa::path(get, path = "/collections/{id}/changes", params(("id" = String, Path), Since), responses((status = OK, body = Envelope<Pulled>)))]
async fn pull(
    client: Client,
    Params(id): Params<String>,
    Search(Since { since, version, stamp }): Search<Since>,
) -> Answer<Pulled> {
    let seen = version.zip(stamp).map(|(version, stamp)| Mark { version, stamp });
    answer(client.pull(&id, since.unwrap_or(0), seen).await?)
}

/// Push: numbered mutations from one client. A retry gets the first answer.
#[utoipa::path(post, path = "/collections/{id}/changes", params(("id" = String, Path)), request_body = Envelope<Push>, responses((status = OK, body = Envelope<Pushed>)))]
async fn push(
    client: Client,
    Params(id): Params<String>,
    Body(push): Body<Push, MAX_BODY_BYTES, EDIT_DEPTH>,
) -> Answer<Pushed> {
    answer(client.push(&id, &push).await?)
}

/// Where a new copy of a table can start: its snapshot's mark, and its record `fw:about`. The version is 0 if it has none.
#[utoipa::path(get, path = "/collections/{id}/snapshot", params(("id" = String, Path)), responses((status = OK, body = Envelope<Pulled>)))]
async fn snapshot(client: Client, Params(id): Params<String>) -> Answer<Pulled> {
    answer(client.snapshot(&id).await?)
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct PartChoice {
    /// The snapshot's version.
    version: u64,
    /// The snapshot's stamp.
    stamp: u64,
    /// As the part before gives it. The first has none.
    name: Option<String>,
}

/// A run of a table's rows, with their changes folded in.
#[utoipa::path(get, path = "/collections/{id}/snapshot/part", params(("id" = String, Path), PartChoice), responses((status = OK, content_type = "application/octet-stream")))]
async fn part(
    client: Client,
    Params(id): Params<String>,
    Search(PartChoice { version, stamp, name }): Search<PartChoice>,
) -> Result<Vec<u8>, ApiError> {
    client.part(&id, Mark { version, stamp }, &name.unwrap_or_default()).await
}

/// A collection's members.
#[utoipa::path(get, path = "/collections/{id}/members", params(("id" = String, Path)), responses((status = OK, body = Envelope<Members>)))]
async fn members(client: Client, Params(id): Params<String>) -> Answer<Members> {
    answer(client.members(&id).await?)
}

/// Adds a member, changes their role or takes them out. It needs an owner, except to leave.
#[utoipa::path(put, path = "/collections/{id}/members", params(("id" = String, Path)), request_body = Envelope<Member>, responses((status = NO_CONTENT)))]
async fn set_member(client: Client, Params(id): Params<String>, Body(member): Body<Member, SMALL>) -> Done {
    client.set_member(&id, &member).await.map(done)
}

/// A page of who changed what and when, newest first.
#[utoipa::path(get, path = "/collections/{id}/revisions", params(("id" = String, Path), HistoryQuery), responses((status = OK, body = Envelope<History>)))]
async fn history(
    client: Client,
    Params(id): Params<String>,
    Search(query): Search<HistoryQuery>,
) -> Answer<History> {
    answer(client.history(&id, &query).await?)
}

/// Approves or discards a proposal, or reverts a revision. It needs an editor.
#[utoipa::path(post, path = "/collections/{id}/revisions/{version}", params(("id" = String, Path), ("version" = u64, Path)), request_body = Envelope<Decision>, responses((status = NO_CONTENT)))]
async fn decide(
    client: Client,
    Params((id, version)): Params<(String, u64)>,
    Body(decision): Body<Decision, SMALL>,
) -> Done {
    client.decide(&id, version, decision).await.map(done)
}
