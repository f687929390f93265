//! The server's routes.

use formwork_core::sync::protocol::{Envelope, FORMAT, Listing, Manifest, Pulled, Push, Pushed};
use gloo::net::http::{Request, RequestBuilder, Response};
use serde::{Serialize, de::DeserializeOwned};
use web_sys::AbortSignal;

/// A request that hangs would hold up all that follow it.
const TIMEOUT_MS: u32 = 120_000;

#[derive(Debug)]
pub(super) enum Failure {
    /// Something answered that is not our server, as a static host does.
    NoServer,
    /// It is worth trying again.
    Passing(String),
}

impl From<gloo::net::Error> for Failure {
    fn from(error: gloo::net::Error) -> Self {
        Self::Passing(error.to_string())
    }
}

#[derive(Clone)]
pub(super) struct Http {
    /// The address of `/api`.
    pub base: String,
}

fn timed(request: RequestBuilder) -> RequestBuilder {
    request.abort_signal(Some(&AbortSignal::timeout_with_u32(TIMEOUT_MS)))
}

async fn send(request: Request) -> Result<Response, Failure> {
    let response = request.send().await?;
    let is_ours = response
        .headers()
        .get("content-type")
        .is_some_and(|kind| kind.starts_with("application/problem+json"));
    match response.status() {
        200..300 => Ok(response),
        403..=405 if !is_ours => Err(Failure::NoServer),
        status => Err(Failure::Passing(format!("the server answered {status}: {}", response.text().await?))),
    }
}

async fn read<T: DeserializeOwned>(request: Request) -> Result<T, Failure> {
    match serde_json::from_str(&send(request).await?.text().await?) {
        Ok(Envelope { format: FORMAT, body }) => Ok(body),
        Ok(Envelope { format, .. }) => {
            Err(Failure::Passing(format!("the server speaks format {format}: reload the page")))
        }
        // Some static hosts answer every address with the app's page.
        Err(_) => Err(Failure::NoServer),
    }
}

fn with_json(request: RequestBuilder, body: &impl Serialize) -> Result<Request, Failure> {
    Ok(timed(request).json(&Envelope::new(body))?)
}

impl Http {
    fn collection(&self, id: &str) -> String {
        format!("{}/collections/{}", self.base, String::from(js_sys::encode_uri_component(id)))
    }

    pub async fn list(&self) -> Result<Listing, Failure> {
        read(timed(Request::get(&format!("{}/collections", self.base))).build()?).await
    }

    pub async fn stage(&self, id: &str, number: usize, bytes: &[u8]) -> Result<(), Failure> {
        let request = timed(Request::put(&format!("{}/chunks/{number}", self.collection(id))));
        send(request.body(js_sys::Uint8Array::from(bytes))?).await.map(drop)
    }

    pub async fn publish(&self, id: &str, manifest: &Manifest) -> Result<(), Failure> {
        send(with_json(Request::put(&self.collection(id)), manifest)?).await.map(drop)
    }

    pub async fn chunk(&self, id: &str, number: usize) -> Result<Vec<u8>, Failure> {
        Ok(send(timed(Request::get(&format!("{}/chunks/{number}", self.collection(id)))).build()?)
            .await?
            .binary()
            .await?)
    }

    pub async fn push(&self, push: &Push) -> Result<Pushed, Failure> {
        read(with_json(Request::post(&format!("{}/push", self.base)), push)?).await
    }

    pub async fn pull(&self, id: &str, since: u64) -> Result<Pulled, Failure> {
        read(timed(Request::get(&format!("{}/changes?since={since}", self.collection(id)))).build()?).await
    }
}
