//! The routes of an admin. An account is named by its id or its address.

use super::{
    caller::Admin,
    extract::{Answer, Body, Done, Params, SMALL, Search, answer, done},
};
use crate::Server;
use axum::{
    body::HttpBody,
    extract::{FromRequest, Request},
};
use formwork_core::sync::protocol::{
    AccountChange, AccountList, Envelope, HandedOver, Handover, Invitation, InvitationList, NewInvitation,
};
use utoipa_axum::{router::OpenApiRouter, routes};

pub(super) fn routes() -> OpenApiRouter<Server> {
    OpenApiRouter::new()
        .routes(routes!(accounts))
        .routes(routes!(change_account, delete_account))
        .routes(routes!(hand_over))
        .routes(routes!(invitations, invite))
        .routes(routes!(revoke_invitation))
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct After {
    /// The last address of the page before.
    after: Option<String>,
}

/// A page of all accounts.
#[utoipa::path(get, path = "/accounts", security(("session" = [])), params(After), responses((status = OK, body = Envelope<AccountList>)))]
async fn accounts(admin: Admin, Search(After { after }): Search<After>) -> Answer<AccountList> {
    answer(admin.server.accounts(&after.unwrap_or_default()).await?)
}

/// Disables an account, makes it an admin's, or changes its address or its quota.
#[utoipa::path(patch, path = "/accounts/{account}", security(("session" = [])), params(("account" = String, Path)), request_body = Envelope<AccountChange>, responses((status = NO_CONTENT)))]
async fn change_account(
    admin: Admin,
    Params(account): Params<String>,
    Body(change): Body<AccountChange, SMALL>,
) -> Done {
    admin.server.change_account(&account, &change).await.map(done)
}

/// Deletes an account, unless it is the only owner of a table or the only admin.
#[utoipa::path(delete, path = "/accounts/{account}", security(("session" = [])), params(("account" = String, Path)), responses((status = NO_CONTENT)))]
async fn delete_account(admin: Admin, Params(account): Params<String>) -> Done {
    admin.server.delete_account(&account).await.map(done)
}

/// Passes all tables that an account owns to another.
#[utoipa::path(post, path = "/accounts/{account}/handover", security(("session" = [])), params(("account" = String, Path)), request_body = Envelope<Handover>, responses((status = OK, body = Envelope<HandedOver>)))]
async fn hand_over(
    admin: Admin,
    Params(account): Params<String>,
    Body(handover): Body<Handover, SMALL>,
) -> Answer<HandedOver> {
    answer(HandedOver { tables: admin.server.hand_over(&account, &handover.to).await? })
}

/// The open invitations.
#[utoipa::path(get, path = "/invitations", security(("session" = [])), responses((status = OK, body = Envelope<InvitationList>)))]
async fn invitations(admin: Admin) -> Answer<InvitationList> {
    answer(admin.server.invitations().await?)
}

/// Makes an invitation. With no body, it is for any address.
#[utoipa::path(post, path = "/invitations", security(("session" = [])), request_body = Envelope<NewInvitation>, responses((status = OK, body = Envelope<Invitation>)))]
async fn invite(admin: Admin, request: Request) -> Answer<Invitation> {
    let wanted = if request.body().is_end_stream() {
        NewInvitation::default()
    } else {
        Body::<_, SMALL>::from_request(request, &admin.server).await?.0
    };
    answer(Invitation { token: admin.server.invite_as(&admin.user.id, &wanted).await? })
}

/// Ends an invitation.
#[utoipa::path(delete, path = "/invitations/{invitation}", security(("session" = [])), params(("invitation" = String, Path, description = "Its id")), responses((status = NO_CONTENT)))]
async fn revoke_invitation(admin: Admin, Params(id): Params<String>) -> Done {
    admin.server.revoke_invitation(&id).await.map(done)
}
