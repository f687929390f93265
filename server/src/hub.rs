//! Tells the event streams what moved: this server's at once, and others' through PostgreSQL.

use crate::store::{Store, Transaction, token};
use serde::{Deserialize, Serialize};
use sqlx::postgres::{PgListener, PgPoolOptions};
use std::{collections::BTreeSet, sync::Arc, time::Duration};
use tokio::sync::{broadcast, mpsc, watch};

const CHANNEL: &str = "formwork";

/// A stream that falls further behind is told to list again.
const BACKLOG: usize = 1_024;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum News {
    /// This collection has a new revision.
    Moved(Arc<str>),
    /// What this account may read has changed, or one of its sign-ins has ended.
    Access(Arc<str>),
    /// Anything may have happened.
    Any,
}

pub(crate) struct Hub {
    /// Names this server, so that it passes over its own notifications.
    id: String,
    local: broadcast::Sender<News>,
    others: Option<mpsc::UnboundedSender<News>>,
    is_closing: watch::Sender<bool>,
}

fn payload(id: &str, news: &News) -> String {
    serde_json::to_string(&(id, news)).unwrap_or_default()
}

impl Hub {
    pub async fn start(postgres: Option<&String>) -> sqlx::Result<Self> {
        let mut hub = Self {
            id: token(),
            local: broadcast::channel(BACKLOG).0,
            others: None,
            is_closing: watch::channel(false).0,
        };
        if let Some(url) = postgres {
            let pool = PgPoolOptions::new().max_connections(2).connect(url).await?;
            let mut listener = PgListener::connect_with(&pool).await?;
            listener.listen(CHANNEL).await?;
            let (others, outgoing) = mpsc::unbounded_channel();
            hub.others = Some(others);
            let (id, local) = (hub.id.clone(), hub.local.clone());
            // Sending ends when the hub is dropped, and listening with it.
            tokio::spawn(async move {
                tokio::select! {
                    () = listen(listener, &id, local) => {}
                    () = notify(&pool, &id, outgoing) => {}
                }
            });
        }
        Ok(hub)
    }

    /// Call it after the commit. A `NOTIFY` inside would make all commits wait for each other.
    pub fn moved(&self, collection: &str) {
        let news = News::Moved(collection.into());
        self.others.as_ref().map(|others| others.send(news.clone()));
        _ = self.local.send(news);
    }

    /// Commits a change of access. Other servers hear of it with the commit, before any later revision.
    pub async fn commit(&self, store: &Store, mut tx: Transaction, news: Vec<News>) -> sqlx::Result<()> {
        for news in news.iter().filter(|_| store.is_postgres) {
            sqlx::query("SELECT 1 FROM pg_notify($1, $2)")
                .bind(CHANNEL)
                .bind(payload(&self.id, news))
                .execute(&mut *tx)
                .await?;
        }
        tx.commit().await?;
        news.into_iter().for_each(|news| _ = self.local.send(news));
        Ok(())
    }

    pub fn subscribe(&self) -> (broadcast::Receiver<News>, watch::Receiver<bool>) {
        (self.local.subscribe(), self.is_closing.subscribe())
    }

    pub fn close(&self) {
        self.is_closing.send_replace(true);
    }
}

async fn listen(mut listener: PgListener, id: &str, local: broadcast::Sender<News>) {
    loop {
        let news = match listener.try_recv().await {
            Ok(Some(notification)) => serde_json::from_str::<(String, News)>(notification.payload())
                .ok()
                .filter(|(from, _)| from != id),
            // The connection is back, and what was sent meanwhile is lost.
            Ok(None) => Some((String::new(), News::Any)),
            Err(error) => {
                tracing::warn!(%error, "cannot hear the other servers");
                while listener.listen(CHANNEL).await.is_err() {
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
                Some((String::new(), News::Any))
            }
        };
        news.map(|(_, news)| local.send(news));
    }
}

/// What gathers during one notification goes out once.
async fn notify(pool: &sqlx::PgPool, id: &str, mut outgoing: mpsc::UnboundedReceiver<News>) {
    let mut gathered = Vec::new();
    while outgoing.recv_many(&mut gathered, usize::MAX).await > 0 {
        let payloads: Vec<String> =
            gathered.drain(..).collect::<BTreeSet<_>>().iter().map(|news| payload(id, news)).collect();
        let sent = sqlx::query("SELECT pg_notify($1, payload) FROM unnest($2) AS payload")
            .bind(CHANNEL)
            .bind(payloads)
            .execute(pool)
            .await;
        _ = sent.inspect_err(|error| tracing::warn!(%error, "the other servers were not told of a change"));
    }
}
