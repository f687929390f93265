//! A client of the tus 1.0 protocol.

use super::uploader::{Upload, UploadError, Uploader};
use crate::browser::now;
use base64::{Engine, prelude::BASE64_STANDARD};
use futures::future::LocalBoxFuture;
use gloo::{
    net::http::{Method, RequestBuilder, Response},
    timers::callback::Timeout,
};
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use web_sys::{AbortController, Blob, Url};

/// Progress moves with each request, so its size follows the connection's speed, between these.
const FEWEST_BYTES: u64 = 256 << 10;
const MOST_BYTES: u64 = 8 << 20;
const QUICK_MS: u64 = 400;
const SLOW_MS: u64 = 2_000;

/// A connection can die with no error.
const TIMEOUT_MS: u32 = 60_000;

/// A proxy may answer with a whole page.
const LONGEST_REASON: usize = 200;

type Header = (&'static str, Box<dyn Fn() -> String + Send + Sync>);

/// Uploads by the [tus](https://tus.io) protocol, and resumes after a reload or a lost connection.
///
/// It works with `formwork_server::uploads`, and with any other server that has the extension `creation`.
/// It sends the metadata `filename` and `filetype`.
pub struct Tus {
    endpoint: String,
    headers: Vec<Header>,
}

/// Aborts its request when it is dropped.
struct Running(AbortController);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// All that is needed of a response.
struct Answer {
    status: u16,
    offset: Option<u64>,
    location: Option<String>,
    body: String,
}

impl Answer {
    async fn of(response: Response) -> Self {
        let headers = response.headers();
        Self {
            status: response.status(),
            offset: headers.get("upload-offset").and_then(|offset| offset.parse().ok()),
            location: headers.get("location"),
            body: response.text().await.unwrap_or_default(),
        }
    }

    fn is_gone(&self) -> bool {
        matches!(self.status, 404 | 410)
    }

    fn accepted(self) -> Result<Self, UploadError> {
        match self.status {
            200..=299 => Ok(self),
            408 | 409 | 423 | 429 | 502..=504 => Err(UploadError::Interrupted),
            _ => Err(UploadError::Refused(self.reason())),
        }
    }

    fn reason(&self) -> String {
        let problem: serde_json::Value = serde_json::from_str(&self.body).unwrap_or_default();
        let text = problem["detail"].as_str().unwrap_or(&self.body).trim();
        let is_plain = !text.is_empty() && text.len() <= LONGEST_REASON && !text.starts_with(['<', '{']);
        match self.status {
            _ if is_plain => text.into(),
            413 => "The server takes no file of this size.".into(),
            _ => "The server has refused this file.".into(),
        }
    }
}

fn not_tus() -> UploadError {
    UploadError::Refused("The server's answer is not that of a tus server.".into())
}

impl Tus {
    /// For a server that creates uploads at this address, such as `/files`.
    pub fn new(endpoint: impl Into<String>) -> Self {
        Self { endpoint: endpoint.into(), headers: Vec::new() }
    }

    /// Adds a header to each request, such as `Authorization`. Its value is asked for each time.
    #[must_use]
    pub fn header(mut self, name: &'static str, value: impl Fn() -> String + Send + Sync + 'static) -> Self {
        self.headers.push((name, Box::new(value)));
        self
    }

    fn request(&self, method: Method, url: &str) -> RequestBuilder {
        let request = RequestBuilder::new(url).method(method).header("tus-resumable", "1.0.0");
        self.headers.iter().fold(request, |request, (name, value)| request.header(name, &untrack(value)))
    }

    async fn send(request: RequestBuilder, body: Option<Uint8Array>) -> Result<Answer, UploadError> {
        let running = Running(AbortController::new().map_err(|_| UploadError::Interrupted)?);
        let timed = running.0.clone();
        let _timer = Timeout::new(TIMEOUT_MS, move || timed.abort());
        let request = request.abort_signal(Some(&running.0.signal()));
        let request = match body {
            Some(body) => {
                // While DevTools are attached, Chromium copies an array several times, and sends at a third of the speed.
                let blob = Blob::new_with_u8_array_sequence(&Array::of1(&body));
                request.body(blob.map_err(|_| UploadError::Interrupted)?)
            }
            None => request.build(),
        };
        let request = request.map_err(|error| UploadError::Refused(error.to_string()))?;
        Ok(Answer::of(request.send().await.map_err(|_| UploadError::Interrupted)?).await)
    }

    /// Gives the upload's address.
    async fn create(&self, upload: &Upload) -> Result<String, UploadError> {
        let file = upload.file();
        let name = BASE64_STANDARD.encode(&file.name);
        let media_type = BASE64_STANDARD.encode(&file.media_type);
        let request = self
            .request(Method::POST, &self.endpoint)
            .header("upload-length", &file.size.to_string())
            .header("upload-metadata", format!("filename {name},filetype {media_type}").trim_end());
        let location = Self::send(request, None).await?.accepted()?.location.ok_or_else(not_tus)?;
        self.resolved(location).ok_or_else(not_tus)
    }

    /// A path on the page's own server stays one, so that a saved record does not hold the host's name.
    fn resolved(&self, location: String) -> Option<String> {
        let endpoint = Url::new_with_base(&self.endpoint, &document().base_uri().ok()??).ok()?;
        let resolved = Url::new_with_base(&location, &endpoint.href()).ok()?;
        let is_own_path =
            location == resolved.pathname() && Ok(resolved.origin()) == window().location().origin();
        Some(if is_own_path { location } else { resolved.href() })
    }

    /// `None` if the server no longer has the upload.
    async fn offset(&self, url: &str) -> Result<Option<u64>, UploadError> {
        let answer = Self::send(self.request(Method::HEAD, url), None).await?;
        // The protocol allows this status too. If it is a real refusal, a new upload meets it as well.
        if answer.is_gone() || answer.status == 403 {
            return Ok(None);
        }
        answer.accepted()?.offset.ok_or_else(not_tus).map(Some)
    }

    async fn append(&self, url: &str, offset: u64, bytes: Uint8Array) -> Result<Answer, UploadError> {
        let request = self
            .request(Method::PATCH, url)
            .header("upload-offset", &offset.to_string())
            .header("content-type", "application/offset+octet-stream");
        Self::send(request, Some(bytes)).await
    }

    async fn run(&self, upload: Upload) -> Result<String, UploadError> {
        let mut resumed = None;
        if let Some(url) = upload.resume() {
            resumed = self.offset(url).await?.map(|offset| (url.to_owned(), offset));
        }
        let (url, mut offset) = match resumed {
            Some(resumed) => resumed,
            None => (self.create(&upload).await?, 0),
        };
        upload.remember(&url);

        let mut step = FEWEST_BYTES;
        let mut largest_step = MOST_BYTES;
        while offset < upload.file().size {
            upload.report(offset);
            let started = now();
            let answer = self.append(&url, offset, upload.read(offset..offset + step).await?).await?;
            match answer.status {
                // A proxy limits a request's size, as nginx does to 1 MB.
                413 if step > FEWEST_BYTES => largest_step = step / 2,
                _ if answer.is_gone() => return Err(UploadError::Interrupted),
                _ => {
                    offset =
                        answer.accepted()?.offset.filter(|arrived| *arrived > offset).ok_or_else(not_tus)?;
                }
            }
            let wanted = match now().saturating_sub(started) {
                ..QUICK_MS => step * 2,
                SLOW_MS.. => step / 2,
                _ => step,
            };
            step = wanted.min(largest_step).max(FEWEST_BYTES);
        }
        Ok(url)
    }
}

impl Uploader for Tus {
    fn upload(&self, upload: Upload) -> LocalBoxFuture<'_, Result<String, UploadError>> {
        Box::pin(self.run(upload))
    }

    fn is_gone(&self, url: String) -> LocalBoxFuture<'_, bool> {
        Box::pin(async move { self.offset(&url).await == Ok(None) })
    }

    fn abandon(&self, resume: String) -> LocalBoxFuture<'_, ()> {
        // If this fails, the server removes it in time.
        Box::pin(async move { _ = Self::send(self.request(Method::DELETE, &resume), None).await })
    }
}
