//! The routes that sync.

use super::{Body, Http, collection, escaped, json};
use formwork_core::{
    form::Reply,
    sync::{
        Answer, Failure, Transport,
        protocol::{Act, Hint, Listing, Manifest, Mark, Pulled, Push, Pushed},
    },
};
use futures::{StreamExt, stream::LocalBoxStream};
use gloo::{events::EventListener, net::http::Method};
use wasm_bindgen::JsCast;
use web_sys::{EventSource, MessageEvent};

struct Open(EventSource, #[expect(dead_code, reason = "it is held to keep listening")] [EventListener; 2]);

impl Drop for Open {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl Transport for Http {
    fn list(&self) -> Answer<'_, Listing> {
        Box::pin(async { Ok(self.ask(Method::GET, "collections", Body::None).await?) })
    }

    fn publish<'a>(&'a self, id: &'a str, manifest: &'a Manifest) -> Answer<'a, ()> {
        Box::pin(async { Ok(self.send(Method::PUT, &collection(id, ""), json(manifest)).await.map(drop)?) })
    }

    fn push<'a>(&'a self, id: &'a str, push: &'a Push) -> Answer<'a, Pushed> {
        Box::pin(async { Ok(self.ask(Method::POST, &collection(id, "/changes"), json(push)).await?) })
    }

    fn pull<'a>(&'a self, id: &'a str, since: u64, seen: Option<Mark>) -> Answer<'a, Pulled> {
        let seen = seen
            .map(|Mark { version, stamp }| format!("&version={version}&stamp={stamp}"))
            .unwrap_or_default();
        Box::pin(async move {
            Ok(self
                .ask(Method::GET, &collection(id, &format!("/changes?since={since}{seen}")), Body::None)
                .await?)
        })
    }

    /// It ends at the first error, so that the driver learns of it, and decides when to try again.
    fn hints(&self) -> LocalBoxStream<'static, Hint> {
        let (send, hints) = futures::channel::mpsc::unbounded();
        let open = EventSource::new(&format!("{}/events", self.base)).ok().map(|source| {
            let closing = send.clone();
            let on_message = EventListener::new(&source, "message", move |event| {
                let hint = event
                    .unchecked_ref::<MessageEvent>()
                    .data()
                    .as_string()
                    .and_then(|text| serde_json::from_str(&text).ok());
                _ = send.unbounded_send(hint.unwrap_or(Hint { collection: None }));
            });
            let on_error = EventListener::new(&source, "error", move |_| closing.close_channel());
            Open(source, [on_message, on_error])
        });
        hints.inspect(move |_| _ = &open.as_ref()).boxed_local()
    }

    fn stage<'a>(&'a self, id: &'a str, number: usize, bytes: &'a [u8]) -> Answer<'a, ()> {
        Box::pin(async move {
            Ok(self
                .send(Method::PUT, &collection(id, &format!("/chunks/{number}")), Body::Bytes(bytes))
                .await
                .map(drop)?)
        })
    }

    fn chunk<'a>(&'a self, id: &'a str, number: usize) -> Answer<'a, Vec<u8>> {
        Box::pin(async move { self.bytes(&collection(id, &format!("/chunks/{number}"))).await })
    }

    /// Only an open table reads parts.
    #[cfg(feature = "tables")]
    fn snapshot<'a>(&'a self, id: &'a str) -> Answer<'a, Option<Pulled>> {
        Box::pin(async move {
            let start: Pulled = self.ask(Method::GET, &collection(id, "/snapshot"), Body::None).await?;
            Ok(Some(start).filter(|start| start.mark.version > 0))
        })
    }

    fn part<'a>(&'a self, id: &'a str, Mark { version, stamp }: Mark, name: &'a str) -> Answer<'a, Vec<u8>> {
        let route = format!("/snapshot/part?version={version}&stamp={stamp}&name={}", escaped(name));
        Box::pin(async move { self.bytes(&collection(id, &route)).await })
    }

    fn delete<'a>(&'a self, id: &'a str) -> Answer<'a, ()> {
        Box::pin(async { Ok(self.send(Method::DELETE, &collection(id, ""), Body::None).await.map(drop)?) })
    }

    fn act<'a>(&'a self, name: &'a str, act: &'a Act) -> Answer<'a, Reply> {
        Box::pin(async {
            // An action that the server does not have is the app's mistake, and the server's words say so.
            self.ask(Method::POST, &format!("actions/{}", escaped(name)), json(act)).await.map_err(
                |refusal| match refusal {
                    super::Refusal(Failure::Gone, Some(said)) => Failure::Refused(said.detail),
                    refusal => refusal.into(),
                },
            )
        })
    }
}
