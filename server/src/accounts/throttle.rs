//! Limits tries at passwords.
//!
//! A try is counted before it is checked, so that many at once cannot slip through. One address
//! runs out long before the account does, so a stranger cannot easily lock its owner out.

use crate::{
    ApiError, Server,
    store::{Sql, digest, micros, now},
};
use std::time::Duration;

const WINDOW: Duration = Duration::from_secs(15 * 60);
const FOR_ACCOUNT_FROM_ADDRESS: i64 = 10;
const FROM_ADDRESS: i64 = 100;
const FOR_ACCOUNT: i64 = 100;

fn counters(email: Option<&str>, address: &str) -> Vec<(String, i64)> {
    let from_address = (format!(" {address}"), FROM_ADDRESS);
    match email.map(digest) {
        // Else all whose address is unknown would count as one.
        account if address.is_empty() => account.map(|account| (account, FOR_ACCOUNT)).into_iter().collect(),
        Some(account) => vec![
            (format!("{account} {address}"), FOR_ACCOUNT_FROM_ADDRESS),
            from_address,
            (account, FOR_ACCOUNT),
        ],
        None => vec![from_address],
    }
}

impl Server {
    pub(super) async fn count_attempt(&self, email: Option<&str>, address: &str) -> Result<(), ApiError> {
        for (what, most) in counters(email, address) {
            let count = sqlx::query_as(
                "INSERT INTO attempts VALUES ($1, 1, $2) ON CONFLICT (what) DO UPDATE SET
                     tries = CASE WHEN attempts.expires < $3 THEN 1 ELSE attempts.tries + 1 END,
                     expires = CASE WHEN attempts.expires < $3 THEN $2 ELSE attempts.expires END
                 RETURNING tries, expires",
            );
            let mut tx = self.0.store.begin().await?;
            let counted =
                count.bind(what).bind(now() + micros(WINDOW)).bind(now()).fetch_all(&mut *tx).await?;
            tx.commit().await?;
            let (tries, expires): (i64, i64) = counted.into_iter().next().unwrap_or_default();
            if tries > most {
                let seconds = (expires - now()).max(0) as u64 / 1_000_000 + 1;
                let wait = format!("There were too many tries. Wait {} minutes.", seconds.div_ceil(60));
                return Err(ApiError::too_often(wait, seconds));
            }
        }
        Ok(())
    }

    pub(super) async fn forgive_attempt(&self, email: &str, address: &str) -> Result<(), ApiError> {
        for (what, _) in counters(Some(email), address) {
            self.0
                .store
                .write(Sql::new("UPDATE attempts SET tries = tries - 1 WHERE what = ?").bind(what))
                .await?;
        }
        Ok(())
    }

    pub(super) async fn clear_attempts(&self, email: &str) -> Result<(), ApiError> {
        let account = digest(email);
        let clear = Sql::new(format!("DELETE FROM attempts WHERE substr(what, 1, {}) = ?", account.len()));
        self.0.store.write(clear.bind(account)).await?;
        Ok(())
    }
}
