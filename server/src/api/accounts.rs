//! The routes of the built-in accounts.

use super::extract::{Answer, Body, SMALL, Visitor, address, answer};
use crate::{
    ApiError, Client, Server,
    accounts::{ADMIN, session::cookie},
};
use axum::{
    extract::{FromRequestParts, State},
    http::{StatusCode, request::Parts},
    response::IntoResponse,
};
use formwork_core::sync::protocol::{Credentials, Envelope, Invitation, NewPassword, SignedIn};
use utoipa_axum::{router::OpenApiRouter, routes};

pub(super) fn routes() -> OpenApiRouter<Server> {
    OpenApiRouter::new()
        .routes(routes!(session, sign_in, sign_out))
        .routes(routes!(register))
        .routes(routes!(change_password))
        .routes(routes!(invite))
}

/// A server whose app has no sign-in of its own.
struct BuiltIn(Server);

impl FromRequestParts<Server> for BuiltIn {
    type Rejection = ApiError;

    async fn from_request_parts(_: &mut Parts, server: &Server) -> Result<Self, ApiError> {
        match server.0.settings.sign_in {
            Some(_) => Err(ApiError::forbidden("This app has a sign-in of its own.")),
            None => Ok(Self(server.clone())),
        }
    }
}

/// Who is signed in.
#[utoipa::path(get, path = "/session", security(()), responses((status = OK, body = Envelope<SignedIn>)))]
async fn session(Visitor(user): Visitor) -> Answer<SignedIn> {
    answer(SignedIn { user })
}

/// Signs in, and sets the cookie.
#[utoipa::path(post, path = "/session", security(()), request_body = Envelope<Credentials>, responses((status = OK, body = Envelope<SignedIn>)))]
async fn sign_in(
    BuiltIn(server): BuiltIn,
    _: Visitor,
    request: Parts,
    Body(credentials): Body<Credentials, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    let (user, token) = server.sign_in(credentials, &address(&server, &request)).await?;
    server.sign_out(&request).await?;
    Ok((cookie(&request, Some(token)), answer(SignedIn { user: Some(user) })))
}

/// Signs out.
#[utoipa::path(delete, path = "/session", security(()), responses((status = NO_CONTENT)))]
async fn sign_out(
    BuiltIn(server): BuiltIn,
    _: Visitor,
    request: Parts,
) -> Result<impl IntoResponse, ApiError> {
    server.sign_out(&request).await?;
    Ok((StatusCode::NO_CONTENT, cookie(&request, None)))
}

/// Makes an account, and signs in. The first is the admin's. Later ones need an invitation, unless registration is open.
#[utoipa::path(post, path = "/accounts", security(()), request_body = Envelope<Credentials>, responses((status = OK, body = Envelope<SignedIn>)))]
async fn register(
    BuiltIn(server): BuiltIn,
    _: Visitor,
    request: Parts,
    Body(credentials): Body<Credentials, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    let (user, token) = server.register(credentials, &address(&server, &request)).await?;
    server.sign_out(&request).await?;
    Ok((cookie(&request, Some(token)), answer(SignedIn { user: Some(user) })))
}

/// Changes the password, and ends the account's other sessions.
#[utoipa::path(put, path = "/password", request_body = Envelope<NewPassword>, responses((status = NO_CONTENT)))]
async fn change_password(
    BuiltIn(server): BuiltIn,
    client: Client,
    request: Parts,
    Body(change): Body<NewPassword, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    let token = server.change_password(&client.user, change, &address(&server, &request)).await?;
    Ok((StatusCode::NO_CONTENT, cookie(&request, Some(token))))
}

/// Makes an invitation. Only the admin can.
#[utoipa::path(post, path = "/invitations", responses((status = OK, body = Envelope<Invitation>)))]
async fn invite(_: BuiltIn, State(server): State<Server>, client: Client) -> Answer<Invitation> {
    client.user.is(ADMIN).then_some(()).ok_or_else(|| ApiError::forbidden("Only the admin can invite."))?;
    answer(Invitation { token: server.invite().await? })
}
