//! Removes what has expired.

use super::{Store, micros, now};
use std::time::Duration;

/// An action's reply answers retries for this long.
const REPLY_LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

pub(crate) async fn sweep(store: &Store) -> sqlx::Result<()> {
    for (statement, before) in [
        ("DELETE FROM sessions WHERE expires < $1", now()),
        ("DELETE FROM invitations WHERE expires < $1", now()),
        ("DELETE FROM attempts WHERE expires < $1", now()),
        ("DELETE FROM actions WHERE started < $1", now() - micros(REPLY_LIFE)),
    ] {
        sqlx::query(statement).bind(before).execute(&store.writers).await?;
    }
    let abandoned: Vec<String> = sqlx::query_scalar("SELECT collection FROM uploads WHERE expires < $1")
        .bind(now())
        .fetch_all(&store.readers)
        .await?;
    for id in abandoned {
        // It may have been published meanwhile.
        let mut tx = store.begin_locked(&id).await?;
        let ended = sqlx::query("DELETE FROM uploads WHERE collection = $1 AND expires < $2")
            .bind(&id)
            .bind(now())
            .execute(&mut *tx)
            .await?;
        if ended.rows_affected() > 0 {
            sqlx::query("DELETE FROM chunks WHERE collection = $1").bind(&id).execute(&mut *tx).await?;
        }
        tx.commit().await?;
    }
    Ok(())
}
