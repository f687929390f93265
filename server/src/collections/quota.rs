//! How much an account stores, and may.
//!
//! A collection counts for its payer: whoever made it, for as long as they are an owner.

use crate::{ApiError, Server, store::Db};
use formwork_core::sync::protocol::Edit;

/// What a row of `fields` or `changes` counts beside its text.
pub(super) const ROW_BYTES: i64 = 40;

/// What the row of an edit counts beside its values.
pub(super) fn row_bytes(edit: &Edit) -> i64 {
    ROW_BYTES + (edit.record.len() + edit.field.len()) as i64
}

/// An expression for the bytes of an account's collections and staged chunks.
pub(crate) fn usage(account: &str) -> String {
    format!(
        "CAST((SELECT COALESCE(SUM(bytes), 0) FROM collections WHERE payer = {account})
            + (SELECT COALESCE(SUM((SELECT SUM(octet_length(bytes)) FROM chunks WHERE chunks.collection = uploads.collection)), 0)
               FROM uploads WHERE uploads.account = {account}) AS BIGINT)"
    )
}

/// Refuses to let an account grow past its quota. What does not grow it always passes.
pub(super) async fn check(
    db: &mut Db,
    account: &str,
    quota: Option<u64>,
    growth: i64,
) -> Result<(), ApiError> {
    let Some(quota) = quota.filter(|_| growth > 0) else { return Ok(()) };
    let query = sqlx::query_scalar(sqlx::AssertSqlSafe(format!("SELECT {}", usage("$1"))));
    let used: i64 = query.bind(account).fetch_one(db).await?;
    if (used + growth) as u64 <= quota {
        return Ok(());
    }
    Err(ApiError::full(format!(
        "This would pass the storage quota of the table's owner, which is {:.1} MB. Delete a table, or ask the admin for more.",
        quota as f64 / 1e6
    )))
}

impl Server {
    /// An account's limit in bytes, given its own setting as the database has it.
    pub(crate) fn quota_in_force(&self, own: i64) -> Option<u64> {
        let bytes = u64::try_from(own).unwrap_or(self.0.settings.quota);
        (bytes > 0).then_some(bytes)
    }

    pub(super) async fn check_quota(&self, db: &mut Db, account: &str, growth: i64) -> Result<(), ApiError> {
        let query = sqlx::query_scalar("SELECT quota FROM accounts WHERE id = $1");
        let own = query.bind(account).fetch_optional(&mut *db).await?.unwrap_or(-1);
        // What the `import` command makes has no owner yet.
        let quota = self.quota_in_force(own).filter(|_| !account.is_empty());
        check(db, account, quota, growth).await
    }
}
