//! Who may do what with a collection.

use super::Client;
use crate::{ApiError, hub::News, store::Db};
use formwork_core::sync::protocol::{Member, Members, Role, User, private_parts};

pub(super) async fn put(db: &mut Db, id: &str, user: &User, role: Option<Role>) -> sqlx::Result<()> {
    let insert = sqlx::query(
        "INSERT INTO members VALUES ($1, $2, $3, $4) ON CONFLICT (collection, account) DO UPDATE SET email = $3, role = $4",
    );
    insert
        .bind(id)
        .bind(&user.id)
        .bind(&user.email)
        .bind(role.map_or("", Role::name))
        .execute(db)
        .await
        .map(drop)
}

impl Client {
    /// A collection's members.
    pub async fn members(&self, id: &str) -> Result<Members, ApiError> {
        let query = sqlx::query_as(
            "SELECT email, role FROM members WHERE collection = $1 AND role <> '' ORDER BY email",
        );
        let rows: Vec<(String, String)> = query.bind(id).fetch_all(&mut *self.read(id).await?.0).await?;
        Ok(Members {
            members: rows
                .into_iter()
                .map(|(email, role)| Member { email, role: Role::named(&role) })
                .collect(),
        })
    }

    /// Adds a member, changes their role or takes them out. It needs an owner, except to leave.
    pub async fn set_member(&self, id: &str, member: &Member) -> Result<(), ApiError> {
        let is_leaving =
            member.role.is_none() && member.email.trim().to_lowercase() == self.user.email.to_lowercase();
        let least = if is_leaving { Role::Viewer } else { Role::Owner };
        // Only an owner may learn whether an address has an account.
        self.require(id, least).await?;
        if private_parts(id).is_some() {
            return Err(ApiError::forbidden("A private collection has no other members."));
        }
        let user =
            if is_leaving { Some(self.user.clone()) } else { self.server.find_user(&member.email).await? };
        let user = user.ok_or_else(|| {
            ApiError::invalid("Nobody with this address has an account. They need an invitation first.")
                .at("email")
        })?;
        let (mut tx, _) = self.lock(id, least).await?;
        put(&mut tx, id, &user, member.role).await?;
        let owners = sqlx::query_scalar::<_, i64>(
            "SELECT COUNT(*) FROM members WHERE collection = $1 AND role = 'owner'",
        );
        if owners.bind(id).fetch_one(&mut *tx).await? == 0 {
            return Err(ApiError::conflict("This is the only owner. Make someone else an owner first."));
        }
        Ok(self.server.0.hub.commit(self.store(), tx, vec![News::Access(user.id.into())]).await?)
    }
}
