//! Invitations. Each lets one user register.

use super::{by_email, checked_email};
use crate::{
    ApiError, Server,
    store::{Db, Sql, digest, micros, now, token},
};
use formwork_core::sync::protocol::{InvitationList, NewInvitation, OpenInvitation};
use std::time::Duration;

const LIFE: Duration = Duration::from_secs(7 * 24 * 3600);
const MAX_OPEN: i64 = 5_000;

/// An invitation's or a token's id is the start of its digest.
pub(super) const ID_LENGTH: usize = 12;

/// Uses an invitation up, if it is open and lets this address register.
pub(super) async fn take(db: &mut Db, token: &str, email: &str) -> Result<(), ApiError> {
    let query = sqlx::query_scalar::<_, String>(
        "DELETE FROM invitations WHERE token = $1 AND expires > $2 RETURNING email",
    );
    match query.bind(digest(token)).bind(now()).fetch_all(db).await?.pop() {
        Some(invited) if invited.is_empty() || invited == email => Ok(()),
        Some(_) => Err(ApiError::forbidden("This invitation is for another address.").at("email")),
        None => Err(ApiError::forbidden(
            "Registering needs an invitation link that is new and unused. Ask the admin for one.",
        )),
    }
}

impl Server {
    /// A token that lets one user register within a week, at `/register?invitation=TOKEN`.
    pub async fn invite(&self) -> Result<String, ApiError> {
        self.invite_as("", &NewInvitation::default()).await
    }

    /// The same, for one address alone.
    pub async fn invite_address(&self, email: &str) -> Result<String, ApiError> {
        self.invite_as("", &NewInvitation { email: Some(email.into()) }).await
    }

    /// `author` is the id of the admin who asks, or empty.
    pub(crate) async fn invite_as(&self, author: &str, wanted: &NewInvitation) -> Result<String, ApiError> {
        let email = wanted.email.as_deref().map(checked_email).transpose()?.unwrap_or_default();
        let mut tx = self.0.store.begin().await?;
        if by_email(&mut tx, &email).await?.is_some() {
            return Err(ApiError::conflict("This address has an account already.").at("email"));
        }
        let open = sqlx::query_scalar::<_, i64>("SELECT COUNT(*) FROM invitations WHERE expires > $1");
        if open.bind(now()).fetch_one(&mut *tx).await? >= MAX_OPEN {
            return Err(ApiError::too_large("There may be 5,000 open invitations. Revoke some first."));
        }
        let token = token();
        let insert = Sql::new("INSERT INTO invitations VALUES (?, ?, ?, ?)").bind(digest(&token));
        insert.bind(now() + micros(LIFE)).bind(email).bind(author).run(&mut tx).await?;
        tx.commit().await?;
        Ok(token)
    }

    /// The invitations that can still be used.
    pub async fn invitations(&self) -> Result<InvitationList, ApiError> {
        let query = sqlx::query_as(
            "SELECT token, email, expires FROM invitations WHERE expires > $1 ORDER BY expires DESC LIMIT $2",
        );
        let rows = query.bind(now()).bind(MAX_OPEN).fetch_all(&self.0.store.readers).await?;
        let open = |(digest, email, expires): (String, String, i64)| OpenInvitation {
            id: digest.chars().take(ID_LENGTH).collect(),
            email: Some(email).filter(|email| !email.is_empty()),
            expires: expires as u64 / 1000,
        };
        Ok(InvitationList { invitations: rows.into_iter().map(open).collect() })
    }

    /// Ends the invitation with an id, as [`invitations`](Self::invitations) gives it.
    pub async fn revoke_invitation(&self, id: &str) -> Result<(), ApiError> {
        let delete = Sql::new(format!("DELETE FROM invitations WHERE substr(token, 1, {ID_LENGTH}) = ?"));
        if self.0.store.write(delete.bind(id.replace('\0', " "))).await? == 0 {
            return Err(ApiError::not_found("invitation"));
        }
        Ok(())
    }
}
