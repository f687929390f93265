//! Finds out whether a write can be stored.

use super::{Sql, Store, token};
use std::time::Duration;
use tokio::{sync::Mutex, time::Instant};

const PATIENCE: Duration = Duration::from_secs(10);

/// The last try. Anyone may ask, so those who ask together share one.
#[derive(Default)]
pub(super) struct Probe(Mutex<Option<Tried>>);

#[derive(Clone, Copy)]
struct Tried {
    began: Instant,
    was_stored: bool,
}

impl Store {
    pub async fn can_write(&self) -> bool {
        let asked = Instant::now();
        let shared = async {
            let mut last = self.health.0.lock().await;
            if let Some(tried) = last.filter(|tried| tried.began > asked) {
                return tried.was_stored;
            }
            let began = Instant::now();
            let stored = self.try_writing().await;
            if let Err(error) = &stored {
                tracing::error!(%error, "the database stores no writes");
            }
            *last = Some(Tried { began, was_stored: stored.is_ok() });
            stored.is_ok()
        };
        tokio::time::timeout(PATIENCE, shared).await.unwrap_or(false)
    }

    /// The commit goes to the disk, and leaves every table as it was.
    async fn try_writing(&self) -> sqlx::Result<()> {
        let name = token();
        let mut tx = self.begin().await?;
        Sql::new("INSERT INTO attempts VALUES (?, 0, 0)").bind(&name).run(&mut tx).await?;
        Sql::new("DELETE FROM attempts WHERE what = ?").bind(&name).run(&mut tx).await?;
        tx.commit().await
    }
}
