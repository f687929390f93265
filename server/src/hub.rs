//! Tells the event streams what moved: this server's at once, and other processes' through the database.

use crate::store::{Sql, Store, Transaction, is_postgres, token};
use serde::{Deserialize, Serialize};
use sqlx::{
    AnyPool,
    postgres::{PgListener, PgPoolOptions},
};
use std::{collections::BTreeSet, sync::Arc, time::Duration};
use tokio::sync::{broadcast, mpsc, watch};

const CHANNEL: &str = "formwork";

/// A stream that falls further behind is told to list again.
const BACKLOG: usize = 1_024;

/// SQLite has no `NOTIFY`. A server looks this often for what a command has left in `notices`, which keeps this many.
const NOTICE_PAUSE: Duration = Duration::from_millis(200);
const KEPT_NOTICES: i64 = 200;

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

/// The news in a payload, unless it is this server's own.
fn of_another(id: &str, payload: &str) -> Option<News> {
    let (from, news): (String, News) = serde_json::from_str(payload).ok()?;
    (from != id).then_some(news)
}

impl Hub {
    /// `url` is where to listen, if the database is PostgreSQL.
    pub async fn start(store: &Store, url: &str) -> sqlx::Result<Self> {
        let mut hub = Self {
            id: token(),
            local: broadcast::Sender::new(BACKLOG),
            others: None,
            is_closing: watch::Sender::new(false),
        };
        let id = hub.id.clone();
        let local = hub.local.clone();
        if !store.is_postgres {
            let query = sqlx::query_scalar("SELECT COALESCE(MAX(number), 0) FROM notices");
            let last = query.fetch_one(&store.readers).await?;
            tokio::spawn(read_notices(store.readers.clone(), id, local, last, hub.is_closing.subscribe()));
            return Ok(hub);
        }
        let pool = PgPoolOptions::new().max_connections(2).connect(url).await?;
        let mut listener = PgListener::connect_with(&pool).await?;
        listener.listen(CHANNEL).await?;
        let (others, outgoing) = mpsc::unbounded_channel();
        hub.others = Some(others);
        // Sending ends when the hub is dropped, and listening with it.
        tokio::spawn(async move {
            tokio::select! {
                () = listen(listener, &id, local) => {}
                () = notify(&pool, &id, outgoing) => {}
            }
        });
        Ok(hub)
    }

    /// Call it after the commit. A `NOTIFY` inside would make all commits wait for each other.
    pub fn moved(&self, collection: &str) {
        let news = News::Moved(collection.into());
        if let Some(others) = &self.others {
            _ = others.send(news.clone());
        }
        _ = self.local.send(news);
    }

    /// Commits a change of access. Other servers hear of it with the commit, before any later revision.
    pub async fn commit(&self, mut tx: Transaction, mut news: Vec<News>) -> sqlx::Result<()> {
        if news.len() > BACKLOG / 16 {
            news = vec![News::Any];
        }
        for news in &news {
            let notice = if is_postgres(&tx) {
                Sql::new("SELECT 1 FROM pg_notify(?, ?)").bind(CHANNEL)
            } else {
                let old =
                    Sql::new("DELETE FROM notices WHERE number <= (SELECT MAX(number) FROM notices) - ?");
                old.bind(KEPT_NOTICES).run(&mut tx).await?;
                Sql::new("INSERT INTO notices SELECT COALESCE(MAX(number), 0) + 1, ? FROM notices")
            };
            notice.bind(payload(&self.id, news)).run(&mut tx).await?;
        }
        tx.commit().await?;
        for news in news {
            _ = self.local.send(news);
        }
        Ok(())
    }

    /// The number of open event streams.
    pub fn streams(&self) -> usize {
        self.local.receiver_count()
    }

    pub fn subscribe(&self) -> (broadcast::Receiver<News>, watch::Receiver<bool>) {
        (self.local.subscribe(), self.is_closing.subscribe())
    }

    pub fn close(&self) {
        self.is_closing.send_replace(true);
    }
}

async fn read_notices(
    pool: AnyPool,
    id: String,
    local: broadcast::Sender<News>,
    mut last: i64,
    mut is_closing: watch::Receiver<bool>,
) {
    // It ends when the hub closes or is dropped.
    while tokio::time::timeout(NOTICE_PAUSE, is_closing.changed()).await.is_err() {
        let query = sqlx::query_as("SELECT number, payload FROM notices WHERE number > $1 ORDER BY number");
        let notices: Vec<(i64, String)> = query.bind(last).fetch_all(&pool).await.unwrap_or_default();
        for (number, payload) in notices {
            let has_missed_some = number > last + 1;
            if let Some(news) = if has_missed_some { Some(News::Any) } else { of_another(&id, &payload) } {
                _ = local.send(news);
            }
            last = number;
        }
    }
}

async fn listen(mut listener: PgListener, id: &str, local: broadcast::Sender<News>) {
    loop {
        let news = match listener.try_recv().await {
            Ok(Some(notification)) => of_another(id, notification.payload()),
            // The connection is back, and what was sent meanwhile is lost.
            Ok(None) => Some(News::Any),
            Err(error) => {
                tracing::warn!(%error, "cannot hear the other servers");
                while listener.listen(CHANNEL).await.is_err() {
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
                Some(News::Any)
            }
        };
        if let Some(news) = news {
            _ = local.send(news);
        }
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
        if let Err(error) = sent {
            tracing::warn!(%error, "the other servers were not told of a change");
        }
    }
}
