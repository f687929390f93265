//! Who may do what with a collection.

use super::{Client, list};
use crate::{
    ApiError, Server,
    hub::News,
    store::{Db, Sql, Transaction},
};
use formwork_core::sync::protocol::{Member, Members, Role, User, private_parts};

const MAX_MEMBERS: i64 = 10_000;

pub(super) fn put(id: &str, user: &User, role: Option<Role>) -> Sql {
    let insert = Sql::new(
        "INSERT INTO members VALUES (?, ?, ?, ?)
         ON CONFLICT (collection, account) DO UPDATE SET email = excluded.email, role = excluded.role",
    );
    insert.bind(id).bind(&user.id).bind(&user.email).bind(role.map_or("", Role::name))
}

/// Call it after a change of the members. It keeps an owner as the payer.
async fn check_members(db: &mut Db, id: &str) -> Result<(), ApiError> {
    let query = sqlx::query_as(
        "SELECT COUNT(*), COUNT(CASE WHEN role = 'owner' THEN 1 END) FROM members WHERE collection = $1 AND role <> ''",
    );
    let (members, owners): (i64, i64) = query.bind(id).fetch_one(&mut *db).await?;
    if owners == 0 {
        return Err(ApiError::conflict("This is the only owner. Make someone else an owner first."));
    }
    if members > MAX_MEMBERS {
        return Err(ApiError::too_large("A collection may have 10,000 members."));
    }
    let pass_on = sqlx::query(
        "UPDATE collections SET payer = (SELECT MIN(account) FROM members WHERE collection = $1 AND role = 'owner')
         WHERE id = $1 AND payer NOT IN (SELECT account FROM members WHERE collection = $1 AND role = 'owner')",
    );
    pass_on.bind(id).execute(db).await?;
    Ok(())
}

impl Client {
    /// A collection's members.
    pub async fn members(&self, id: &str) -> Result<Members, ApiError> {
        let (mut db, _) = self.read(id).await?;
        let query = sqlx::query_as(
            "SELECT email, role FROM members WHERE collection = $1 AND role <> '' ORDER BY email",
        );
        let rows: Vec<(String, String)> = query.bind(id).fetch_all(&mut *db).await?;
        let members = rows.into_iter().map(|(email, role)| Member { email, role: Role::named(&role) });
        Ok(Members { members: members.collect() })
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
        put(id, &user, member.role).run(&mut tx).await?;
        check_members(&mut tx, id).await?;
        if member.role.is_some() {
            list::check_length(&mut tx, &user.id).await?;
        }
        Ok(self.server.0.hub.commit(tx, vec![News::Access(user.id.into())]).await?)
    }
}

/// The memberships of an account in what nobody else owns.
const OWNED_ALONE: &str = "account = $1 AND role = 'owner' AND collection NOT LIKE '~%' AND NOT EXISTS (
    SELECT 1 FROM members AS other WHERE other.collection = members.collection AND other.role = 'owner' AND other.account <> $1)";

impl Server {
    /// Commits the making or the deletion of a collection, and tells those who may read it.
    pub(super) async fn commit_access(
        &self,
        tx: Transaction,
        id: &str,
        members: Vec<String>,
    ) -> sqlx::Result<()> {
        // With a permissions hook, more than the members may be able to read it.
        let news = if self.0.settings.permissions.is_some() && private_parts(id).is_none() {
            vec![News::Any]
        } else {
            members.into_iter().map(|account| News::Access(account.into())).collect()
        };
        self.0.hub.commit(tx, news).await
    }

    async fn memberships(&self, account: &str, condition: &str) -> sqlx::Result<Vec<String>> {
        let query = format!("SELECT collection FROM members WHERE {condition}");
        sqlx::query_scalar(sqlx::AssertSqlSafe(query)).bind(account).fetch_all(&self.0.store.readers).await
    }

    /// Makes `to` the owner of all that `from` owns, and takes `from` out of those. Gives their number.
    pub(crate) async fn pass_ownership(&self, from: &User, to: &User) -> Result<u64, ApiError> {
        let mut count = 0;
        for id in
            self.memberships(&from.id, "account = $1 AND role = 'owner' AND collection NOT LIKE '~%'").await?
        {
            let mut tx = self.0.store.begin_locked(&id).await?;
            let leave = Sql::new(
                "UPDATE members SET role = '' WHERE collection = ? AND account = ? AND role = 'owner'",
            );
            if leave.bind(&id).bind(&from.id).run(&mut tx).await? == 0 {
                continue;
            }
            let pay = Sql::new("UPDATE collections SET payer = ? WHERE id = ? AND payer = ?");
            let writes = vec![put(&id, to, Some(Role::Owner)), pay.bind(&to.id).bind(&id).bind(&from.id)];
            Sql::run_all(&mut tx, writes).await?;
            let news = [from, to].map(|user| News::Access(user.id.as_str().into()));
            self.0.hub.commit(tx, news.into()).await?;
            count += 1;
        }
        Ok(count)
    }

    pub(crate) async fn check_owns_nothing_alone(&self, user: &User) -> Result<(), ApiError> {
        match self.memberships(&user.id, OWNED_ALONE).await?.len() {
            0 => Ok(()),
            1 => Err(ApiError::conflict("This account is the only owner of a table. Hand it over first.")),
            count => Err(ApiError::conflict(format!(
                "This account is the only owner of {count} tables. Hand them over first."
            ))),
        }
    }

    /// Takes a user out of all collections, and deletes their private ones.
    pub(crate) async fn end_memberships(&self, user: &User) -> Result<(), ApiError> {
        for id in self.memberships(&user.id, "account = $1 AND role <> ''").await? {
            let mut tx = self.0.store.begin_locked(&id).await?;
            if private_parts(&id).is_some() {
                self.delete_locked(tx, &id).await?;
                continue;
            }
            put(&id, user, None).run(&mut tx).await?;
            check_members(&mut tx, &id).await?;
            tx.commit().await?;
        }
        Ok(())
    }
}
