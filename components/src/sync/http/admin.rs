//! The routes that manage accounts, invitations and API tokens.

use super::{Body, SyncServer, escaped, json};
use formwork_core::{
    form::Problem,
    sync::protocol::{
        Account, AccountChange, AccountList, HandedOver, Handover, Invitation, InvitationList, IssuedToken,
        NewInvitation, NewToken, OpenInvitation, Token, TokenList,
    },
};
use gloo::net::http::Method;

impl SyncServer {
    async fn delete(self, things: &str, id: &str) -> Result<(), Problem> {
        self.http().send(Method::DELETE, &format!("{things}/{}", escaped(id)), Body::None).await?;
        Ok(())
    }

    /// The user's own account, with what it stores and may store.
    pub async fn account(self) -> Result<Account, Problem> {
        Ok(self.http().ask(Method::GET, "account", Body::None).await?)
    }

    /// The user's API tokens.
    pub async fn tokens(self) -> Result<Vec<Token>, Problem> {
        Ok(self.http().ask::<TokenList>(Method::GET, "tokens", Body::None).await?.tokens)
    }

    /// Makes an API token, whose secret is given only now. A problem is at `name`.
    pub async fn create_token(self, wanted: &NewToken) -> Result<IssuedToken, Problem> {
        Ok(self.http().ask(Method::POST, "tokens", json(wanted)).await?)
    }

    /// Ends one of the user's API tokens.
    pub async fn revoke_token(self, id: &str) -> Result<(), Problem> {
        self.delete("tokens", id).await
    }

    /// For an admin: a page of the accounts whose addresses come after this one, which may be empty.
    pub async fn accounts(self, after: &str) -> Result<AccountList, Problem> {
        Ok(self.http().ask(Method::GET, &format!("accounts?after={}", escaped(after)), Body::None).await?)
    }

    /// For an admin: changes the account with an id. Problems are at `email` and `quota`.
    pub async fn change_account(self, id: &str, change: &AccountChange) -> Result<(), Problem> {
        self.http().send(Method::PATCH, &format!("accounts/{}", escaped(id)), json(change)).await?;
        Ok(())
    }

    /// For an admin: passes all tables that an account owns to an address, and gives their number. A problem is at `to`.
    pub async fn hand_over(self, id: &str, to: &str) -> Result<u64, Problem> {
        let route = format!("accounts/{}/handover", escaped(id));
        Ok(self
            .http()
            .ask::<HandedOver>(Method::POST, &route, json(&Handover { to: to.into() }))
            .await?
            .tables)
    }

    /// For an admin: deletes an account, unless it is the only owner of a table.
    pub async fn delete_account(self, id: &str) -> Result<(), Problem> {
        self.delete("accounts", id).await
    }

    /// As [`invite`](Self::invite), for one address alone. A problem is at `email`.
    pub async fn invite_address(self, email: &str) -> Result<String, Problem> {
        let wanted = NewInvitation { email: Some(email.into()) };
        Ok(self.http().ask::<Invitation>(Method::POST, "invitations", json(&wanted)).await?.token)
    }

    /// For an admin: the open invitations.
    pub async fn invitations(self) -> Result<Vec<OpenInvitation>, Problem> {
        Ok(self.http().ask::<InvitationList>(Method::GET, "invitations", Body::None).await?.invitations)
    }

    /// For an admin: ends an invitation.
    pub async fn revoke_invitation(self, id: &str) -> Result<(), Problem> {
        self.delete("invitations", id).await
    }
}
