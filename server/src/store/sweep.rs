//! Removes what has expired.

use super::{Slice, Store, micros, now};
use std::time::Duration;

/// An action's reply answers retries for this long.
const REPLY_LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

pub(crate) async fn sweep(store: &Store) -> sqlx::Result<()> {
    for table in ["sessions", "invitations", "attempts"] {
        delete_before(store, Slice { table, condition: "expires < ?", size: "0" }, now()).await?;
    }
    let replies = Slice { table: "actions", condition: "started < ?", size: "octet_length(reply)" };
    delete_before(store, replies, now() - micros(REPLY_LIFE)).await
}

async fn delete_before(store: &Store, slice: Slice<'_>, time: i64) -> sqlx::Result<()> {
    loop {
        let mut tx = store.begin().await?;
        let deleted = slice.delete(&mut tx, |sql| sql.bind(time)).await?;
        tx.commit().await?;
        if deleted.is_none() {
            return Ok(());
        }
    }
}
