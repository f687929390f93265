//! Formwork's own server: `transport` syncs with it, `server` has its accounts, members and history, and `admin` the rest.

mod admin;
mod server;
mod transport;

pub use server::{SyncServer, use_server};

use formwork_core::{
    form::Problem,
    sync::{
        Failure,
        protocol::{ACCOUNT_HEADER, Envelope, FORMAT, Versioned},
    },
};
use gloo::net::http::{Method, RequestBuilder, Response};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::JsValue;
use web_sys::AbortSignal;

/// A request that hangs would hold up all that follow it. It has this long, and more for a slow upload.
const TIMEOUT_MS: u32 = 60_000;
const SLOWEST_BYTES_PER_MS: u32 = 20;

#[derive(Clone)]
pub(super) struct Http {
    /// The address of `/api`.
    pub base: String,
    /// Whose data this sends. The server refuses if the cookie is another's.
    pub account: Option<String>,
}

/// With what the server said, if it did.
struct Refusal(Failure, Option<Said>);

#[derive(Deserialize)]
struct Said {
    detail: String,
    field: Option<String>,
}

impl From<gloo::net::Error> for Refusal {
    fn from(error: gloo::net::Error) -> Self {
        Self(Failure::Unreachable(error.to_string()), None)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        refusal.0
    }
}

impl From<Refusal> for Problem {
    fn from(Refusal(failure, said): Refusal) -> Self {
        said.map_or_else(
            || Self::new("", failure.to_string()),
            |said| Self::new(said.field.unwrap_or_default(), said.detail),
        )
    }
}

enum Body<'a> {
    None,
    Json(String),
    Bytes(&'a [u8]),
}

fn json(body: &impl Serialize) -> Body<'static> {
    Body::Json(serde_json::to_string(&Envelope::new(body)).unwrap_or_default())
}

fn escaped(text: &str) -> String {
    js_sys::encode_uri_component(text).into()
}

fn collection(id: &str, rest: &str) -> String {
    format!("collections/{}{rest}", escaped(id))
}

impl Http {
    async fn send(&self, method: Method, route: &str, body: Body<'_>) -> Result<Response, Refusal> {
        let mut request = RequestBuilder::new(&format!("{}/{route}", self.base)).method(method);
        if let Some(account) = &self.account {
            request = request.header(ACCOUNT_HEADER, &escaped(account));
        }
        let (kind, size, body) = match body {
            Body::None => ("", 0, JsValue::NULL),
            Body::Json(text) => ("application/json", text.len(), text.into()),
            Body::Bytes(bytes) => {
                ("application/octet-stream", bytes.len(), js_sys::Uint8Array::from(bytes).into())
            }
        };
        request = request.abort_signal(Some(&AbortSignal::timeout_with_u32(
            TIMEOUT_MS + size as u32 / SLOWEST_BYTES_PER_MS,
        )));
        let request =
            if kind.is_empty() { request.build() } else { request.header("content-type", kind).body(body) };
        let response = request?.send().await?;
        if response.ok() {
            return Ok(response);
        }
        let is_ours = response
            .headers()
            .get("content-type")
            .is_some_and(|kind| kind.starts_with("application/problem+json"));
        let said: Option<Said> = serde_json::from_str(&response.text().await?).ok().filter(|_| is_ours);
        let failure = match (response.status(), &said) {
            (401, Some(_)) => Failure::SignedOut,
            (404, Some(_)) => Failure::Gone,
            (412, Some(_)) => Failure::Diverged,
            (507, Some(_)) => Failure::Full,
            (400 | 403 | 409 | 413 | 415 | 422, Some(said)) => Failure::Refused(said.detail.clone()),
            (413, None) => Failure::Refused("A proxy before the server finds this too large.".into()),
            (403..=405, None) => Failure::NoServer,
            (status, said) => Failure::Unreachable(format!(
                "the server answered {status} {}",
                said.as_ref().map_or("", |it| &it.detail)
            )),
        };
        Err(Refusal(failure, said))
    }

    async fn bytes(&self, route: &str) -> Result<Vec<u8>, Failure> {
        let response = self.send(Method::GET, route, Body::None).await?;
        response.binary().await.map_err(|error| Failure::Unreachable(error.to_string()))
    }

    async fn ask<T: DeserializeOwned>(
        &self,
        method: Method,
        route: &str,
        body: Body<'_>,
    ) -> Result<T, Refusal> {
        let text = self.send(method, route, body).await?.text().await?;
        match serde_json::from_str::<Versioned>(&text).map(|it| it.format) {
            Ok(FORMAT) => serde_json::from_str(&text)
                .map_err(|error| Refusal(Failure::Unreachable(error.to_string()), None)),
            Ok(format) => Err(Refusal(
                Failure::Unreachable(format!("the server speaks format {format}: reload the page")),
                None,
            )),
            // Some static hosts answer every address with the app's page.
            Err(_) => Err(Refusal(Failure::NoServer, None)),
        }
    }
}
