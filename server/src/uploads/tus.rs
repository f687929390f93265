//! The tus 1.0 protocol, with its extensions `creation` and `termination`.
//!
//! Each write needs the header `Tus-Resumable`, which a page of another site cannot send.

use super::{
    Access, Operation, Uploads,
    shelf::{Fate, Info, Shelf},
};
use crate::ApiError;
use axum::{
    body::Body,
    extract::{Path, Request, State},
    http::{HeaderMap, HeaderValue, Method, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use formwork_core::form::{Attachment, rule::Rule};
use futures::StreamExt;
use std::time::Duration;

const VERSION: &str = "1.0.0";
const RESUMABLE: &str = "tus-resumable";
const OFFSET: &str = "upload-offset";
const LENGTH: &str = "upload-length";

/// What a request holds in memory before it stores it as a part.
const PART_BYTES: usize = 8 << 20;
/// Each request lists the parts, so tiny ones must not come without end.
const MOST_PARTS: usize = 20_000;
/// In bytes. It lets any name of 255 letters pass.
const LONGEST_NAME: usize = 1024;
const LONGEST_TYPE: usize = 255;
/// A body that gives nothing for this long is taken as cut.
const SILENCE: Duration = Duration::from_secs(60);

pub(super) async fn version(request: Request, next: Next) -> Response {
    let is_plain = matches!(*request.method(), Method::GET | Method::OPTIONS);
    let mut response = if is_plain || request.headers().get(RESUMABLE).is_some_and(|asked| asked == VERSION) {
        next.run(request).await
    } else {
        let refusal =
            ApiError::new(StatusCode::PRECONDITION_FAILED, "Send the header `Tus-Resumable: 1.0.0`.");
        ([("tus-version", VERSION)], refusal).into_response()
    };
    let headers = response.headers_mut();
    headers.insert(RESUMABLE, HeaderValue::from_static(VERSION));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}

pub(super) async fn describe(State(uploads): State<Uploads>) -> Response {
    let most = uploads.0.rules.iter().filter_map(Rule::most_bytes).min().unwrap_or_default();
    let offer = [("tus-version", VERSION), ("tus-extension", "creation,termination")];
    (StatusCode::NO_CONTENT, offer, [("tus-max-size", most)]).into_response()
}

fn number(headers: &HeaderMap, name: &str) -> Result<u64, ApiError> {
    let number = headers.get(name).and_then(|value| value.to_str().ok()?.parse().ok());
    number.ok_or_else(|| {
        ApiError::new(StatusCode::BAD_REQUEST, format!("Send the header `{name}`, with a whole number."))
    })
}

/// A value of `Upload-Metadata`, which is empty if it is missing.
fn metadata(headers: &HeaderMap, key: &str, longest: usize) -> Result<String, ApiError> {
    let pairs = headers.get("upload-metadata").and_then(|value| value.to_str().ok()).unwrap_or_default();
    let encoded =
        pairs.split(',').filter_map(|pair| pair.trim().split_once(' ')).find(|(name, _)| *name == key);
    let bytes = BASE64_STANDARD.decode(encoded.map_or("", |(_, encoded)| encoded));
    let text =
        bytes.ok().and_then(|bytes| String::from_utf8(bytes).ok()).filter(|text| text.len() <= longest);
    text.ok_or_else(|| {
        ApiError::new(
            StatusCode::BAD_REQUEST,
            format!("The `{key}` must be UTF-8 of at most {longest} bytes, in Base64."),
        )
    })
}

pub(super) async fn create(State(uploads): State<Uploads>, headers: HeaderMap) -> Result<Response, ApiError> {
    let size = number(&headers, LENGTH)?;
    let name = metadata(&headers, "filename", LONGEST_NAME)?;
    let media_type = metadata(&headers, "filetype", LONGEST_TYPE)?;
    let file = Attachment::new("", &name, size, &media_type);
    let owner = uploads
        .ask(Access { operation: Operation::Create, headers, file: file.clone(), owner: None })
        .await?;
    for rule in &uploads.0.rules {
        if let Some(problem) = rule.refusal_of(&file) {
            let is_size = rule.most_bytes().is_some();
            let status =
                if is_size { StatusCode::PAYLOAD_TOO_LARGE } else { StatusCode::UNSUPPORTED_MEDIA_TYPE };
            return Err(ApiError::new(status, problem.text()));
        }
    }
    let id = uploads.0.shelf.create(Info { name, size, media_type, owner }).await?;
    Ok((StatusCode::CREATED, [(header::LOCATION, uploads.url_of(&id))]).into_response())
}

pub(super) async fn offset(
    State(uploads): State<Uploads>,
    Path(id): Path<String>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let info = uploads.open(&id, Operation::Resume, &headers).await?;
    let arrived = uploads.0.shelf.parts(&id).await?.end();
    let described = format!(
        "filename {},filetype {}",
        BASE64_STANDARD.encode(&info.name),
        BASE64_STANDARD.encode(&info.media_type)
    );
    Ok(([(OFFSET, arrived), (LENGTH, info.size)], [("upload-metadata", described.trim_end())])
        .into_response())
}

pub(super) async fn append(
    State(uploads): State<Uploads>,
    Path(id): Path<String>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    if headers.get(header::CONTENT_TYPE).is_none_or(|given| given != "application/offset+octet-stream") {
        let fix = "Send the bytes as `application/offset+octet-stream`.";
        return Err(ApiError::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, fix));
    }
    let offset = number(&headers, OFFSET)?;
    let info = uploads.open(&id, Operation::Resume, &headers).await?;
    let parts = uploads.0.shelf.parts(&id).await?;
    if offset != parts.end() {
        return Err(other_offset());
    }
    if parts.0.len() >= MOST_PARTS {
        return Err(ApiError::too_large(format!(
            "A file may come in at most {MOST_PARTS} parts. Send larger ones."
        )));
    }
    let receiver = Receiver { shelf: uploads.0.shelf.clone(), id, offset, size: info.size };
    // In a task of its own, so that what has come is stored even if the connection is cut.
    let arrived = tokio::spawn(receiver.receive(body)).await??;
    Ok((StatusCode::NO_CONTENT, [(OFFSET, arrived)]).into_response())
}

fn other_offset() -> ApiError {
    ApiError::conflict("The upload is at another offset. Ask for it again.")
}

struct Receiver {
    shelf: Shelf,
    id: String,
    /// What is stored.
    offset: u64,
    size: u64,
}

impl Receiver {
    /// Gives the new offset.
    async fn receive(mut self, body: Body) -> Result<u64, ApiError> {
        let mut body = body.into_data_stream();
        let mut held = Vec::new();
        while let Ok(Some(Ok(bytes))) = tokio::time::timeout(SILENCE, body.next()).await {
            if self.offset + (held.len() + bytes.len()) as u64 > self.size {
                return Err(ApiError::too_large("This is more than the upload's length."));
            }
            if held.len() + bytes.len() > PART_BYTES {
                self.store(std::mem::take(&mut held)).await?;
            }
            held.extend_from_slice(&bytes);
        }
        self.store(held).await?;
        Ok(self.offset)
    }

    async fn store(&mut self, bytes: Vec<u8>) -> Result<(), ApiError> {
        let length = bytes.len() as u64;
        if length > 0 && !self.shelf.add_part(&self.id, self.offset, bytes).await? {
            return Err(other_offset());
        }
        self.offset += length;
        Ok(())
    }
}

pub(super) async fn cancel(
    State(uploads): State<Uploads>,
    Path(id): Path<String>,
    headers: HeaderMap,
) -> Result<StatusCode, ApiError> {
    uploads.open(&id, Operation::Cancel, &headers).await?;
    match uploads.0.shelf.decide(&id, Fate::Removed).await? {
        Fate::Removed => Ok(StatusCode::NO_CONTENT),
        Fate::Kept => Err(ApiError::forbidden("This file belongs to a saved record.")),
    }
}
