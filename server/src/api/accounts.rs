//! The routes by which users manage their own built-in accounts.

use super::{
    caller::{Holder, InPerson, Visitor, address},
    extract::{Answer, Body, Done, Params, SMALL, answer, done},
    guard::Visit,
};
use crate::{ApiError, Server};
use axum::{
    http::{StatusCode, request::Parts},
    response::IntoResponse,
};
use formwork_core::sync::protocol::{
    Account, Credentials, Envelope, IssuedToken, NewPassword, NewToken, SignedIn, TokenList,
};
use utoipa_axum::{router::OpenApiRouter, routes};

pub(super) fn routes() -> OpenApiRouter<Server> {
    OpenApiRouter::new()
        .routes(routes!(session, sign_in, sign_out))
        .routes(routes!(register))
        .routes(routes!(change_password))
        .routes(routes!(own_account))
        .routes(routes!(tokens, create_token))
        .routes(routes!(revoke_token))
}

/// Who is signed in.
#[utoipa::path(get, path = "/session", security(()), responses((status = OK, body = Envelope<SignedIn>)))]
async fn session(visitor: Visitor) -> Answer<SignedIn> {
    answer(SignedIn { user: visitor.user })
}

/// Signs in, and sets the cookie.
#[utoipa::path(post, path = "/session", security(()), request_body = Envelope<Credentials>, responses((status = OK, body = Envelope<SignedIn>)))]
async fn sign_in(
    InPerson { server, .. }: InPerson,
    request: Parts,
    Body(credentials): Body<Credentials, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    Visit::of(&request.extensions).note_tried(&credentials.email);
    let (user, token) = server.sign_in(credentials, &address(&server, &request)).await?;
    let others = server.sign_out(&request).await?;
    Ok((others.cookie(&request, Some(token)), answer(SignedIn { user: Some(user) })))
}

/// Signs out.
#[utoipa::path(delete, path = "/session", security(()), responses((status = NO_CONTENT)))]
async fn sign_out(InPerson { server, .. }: InPerson, request: Parts) -> Result<impl IntoResponse, ApiError> {
    let others = server.sign_out(&request).await?;
    Ok((StatusCode::NO_CONTENT, others.cookie(&request, None)))
}

/// Makes an account, and signs in. The first is the admin's. Later ones need an invitation, unless registration is open.
#[utoipa::path(post, path = "/accounts", security(()), request_body = Envelope<Credentials>, responses((status = OK, body = Envelope<SignedIn>)))]
async fn register(
    InPerson { server, .. }: InPerson,
    request: Parts,
    Body(credentials): Body<Credentials, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    Visit::of(&request.extensions).note_tried(&credentials.email);
    let (user, token) = server.register(credentials, &address(&server, &request)).await?;
    let others = server.sign_out(&request).await?;
    Ok((others.cookie(&request, Some(token)), answer(SignedIn { user: Some(user) })))
}

/// Changes the password, and ends the account's other sessions.
#[utoipa::path(put, path = "/password", security(("session" = [])), request_body = Envelope<NewPassword>, responses((status = NO_CONTENT)))]
async fn change_password(
    Holder { server, user }: Holder,
    request: Parts,
    Body(change): Body<NewPassword, SMALL>,
) -> Result<impl IntoResponse, ApiError> {
    let others = server.other_sessions(&request).await?;
    let token = server.change_password(&user, change, &address(&server, &request)).await?;
    Ok((StatusCode::NO_CONTENT, others.cookie(&request, Some(token))))
}

/// The caller's account, with what it stores and may store.
#[utoipa::path(get, path = "/account", security(("session" = [])), responses((status = OK, body = Envelope<Account>)))]
async fn own_account(Holder { server, user }: Holder) -> Answer<Account> {
    answer(server.account(&user.id).await?)
}

/// The caller's API tokens.
#[utoipa::path(get, path = "/tokens", security(("session" = [])), responses((status = OK, body = Envelope<TokenList>)))]
async fn tokens(Holder { server, user }: Holder) -> Answer<TokenList> {
    answer(server.tokens(&user.id).await?)
}

/// Makes an API token, which is shown this once.
#[utoipa::path(post, path = "/tokens", security(("session" = [])), request_body = Envelope<NewToken>, responses((status = OK, body = Envelope<IssuedToken>)))]
async fn create_token(
    Holder { server, user }: Holder,
    Body(wanted): Body<NewToken, SMALL>,
) -> Answer<IssuedToken> {
    answer(server.create_token(&user.id, &wanted).await?)
}

/// Ends one of the caller's API tokens.
#[utoipa::path(delete, path = "/tokens/{token}", security(("session" = [])), params(("token" = String, Path, description = "Its id")), responses((status = NO_CONTENT)))]
async fn revoke_token(Holder { server, user }: Holder, Params(id): Params<String>) -> Done {
    server.revoke_token(&user.id, &id).await.map(done)
}
