//! What a server does by itself, between requests.

use crate::{ApiError, Server, server::Shared, store};
use std::{sync::Weak, time::Duration};

const SWEEP_PAUSE: Duration = Duration::from_secs(600);
const FOLD_PAUSE: Duration = Duration::from_millis(500);

/// The tasks hold no server while they sleep, and end with it.
pub(crate) fn start(shared: Weak<Shared>) {
    let folding = shared.clone();
    tokio::spawn(async move {
        while let Some(server) = running(&shared) {
            if let Err(error) = server.sweep().await
                && !server.0.store.readers.is_closed()
            {
                tracing::warn!(%error, "old rows were not removed");
            }
            drop(server);
            tokio::time::sleep(SWEEP_PAUSE).await;
        }
    });
    tokio::spawn(async move {
        while let Some(server) = running(&folding) {
            server.fold_edited().await;
            drop(server);
            tokio::time::sleep(FOLD_PAUSE).await;
        }
    });
}

fn running(shared: &Weak<Shared>) -> Option<Server> {
    shared.upgrade().filter(|shared| !shared.store.readers.is_closed()).map(Server)
}

impl Server {
    async fn sweep(&self) -> Result<(), ApiError> {
        if let Some(limiter) = &self.0.limiter {
            limiter.retain_recent();
        }
        store::sweep(&self.0.store).await?;
        self.finish_deletions().await?;
        if let Some(age) = self.0.settings.history {
            self.prune(age).await?;
        }
        self.fold_all().await
    }
}
