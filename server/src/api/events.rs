//! The stream of hints. It tells of a collection only while its listener may read that.

use crate::{ApiError, Client, hub::News};
use axum::{
    http::request::Parts,
    response::{
        IntoResponse, Sse,
        sse::{Event, KeepAlive},
    },
};
use formwork_core::sync::protocol::{Envelope, Hint};
use std::{collections::HashSet, time::Duration};
use tokio::{
    sync::{broadcast, watch},
    time::{Instant, sleep_until},
};

/// A sign-in that expires, or that the app's own hook no longer takes, is noticed within this time.
const CHECK_PAUSE: Duration = Duration::from_secs(60);

struct Listener {
    client: Client,
    request: Parts,
    readable: HashSet<String>,
    checked: Instant,
    news: broadcast::Receiver<News>,
    is_closing: watch::Receiver<bool>,
}

impl Listener {
    /// Says whether what the listener may read has changed, or `None` if their sign-in has ended.
    async fn check(&mut self) -> Option<bool> {
        let (user, _) = self.client.server.identify(&self.request).await.ok()??;
        if user.id != self.client.user.id {
            return None;
        }
        self.client.user = user;
        let readable = self.client.readable().await.ok()?;
        self.checked = Instant::now();
        Some(std::mem::replace(&mut self.readable, readable) != self.readable)
    }

    async fn next(&mut self) -> Option<Hint> {
        loop {
            let news = tokio::select! {
                news = self.news.recv() => Some(news.unwrap_or(News::Any)),
                () = sleep_until(self.checked + CHECK_PAUSE) => None,
                _ = self.is_closing.wait_for(|is_closing| *is_closing) => return None,
            };
            match news {
                Some(News::Moved(id)) if self.readable.contains(&*id) => {
                    return Some(Hint { collection: Some(id.to_string()) });
                }
                Some(News::Moved(_)) => {}
                Some(News::Access(account)) if *account != self.client.user.id => {}
                _ if self.check().await? || news.is_some() => return Some(Hint { collection: None }),
                _ => {}
            }
        }
    }
}

/// Server-sent hints that a collection moved. The first comes at once, so that a client catches up.
#[utoipa::path(get, path = "/events", responses((status = OK, body = Envelope<Hint>, content_type = "text/event-stream")))]
pub(super) async fn events(client: Client, request: Parts) -> Result<impl IntoResponse, ApiError> {
    let (news, is_closing) = client.server.0.hub.subscribe();
    let mut listener =
        Listener { client, request, readable: HashSet::new(), checked: Instant::now(), news, is_closing };
    listener.check().await.ok_or_else(ApiError::signed_out)?;
    let stream = futures::stream::unfold(
        (listener, Some(Hint { collection: None })),
        async |(mut listener, first)| {
            let hint = match first {
                Some(hint) => hint,
                None => listener.next().await?,
            };
            Some((Event::default().json_data(Envelope::new(hint)), (listener, None)))
        },
    );
    // nginx would otherwise hold the events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(stream).keep_alive(KeepAlive::default())))
}
