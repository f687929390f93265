//! Gives a file out so that it never runs in the app's origin.

use super::{Operation, Uploads};
use crate::ApiError;
use axum::{
    body::Body,
    extract::{Path, State},
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
};
use formwork_core::form::Attachment;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::ops::Range;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

pub(super) async fn download(
    State(uploads): State<Uploads>,
    Path(id): Path<String>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let info = uploads.open(&id, Operation::Download, &headers).await?;
    let parts = uploads.0.shelf.parts(&id).await?;
    if parts.end() != info.size {
        return Err(ApiError::conflict("This file has not arrived whole."));
    }
    let asked = asked_range(&headers, info.size);
    if asked.as_ref().is_some_and(Range::is_empty) {
        let whole = [(header::CONTENT_RANGE, format!("bytes */{}", info.size))];
        return Ok((StatusCode::RANGE_NOT_SATISFIABLE, whole).into_response());
    }

    let is_shown = Attachment::new("", "", 0, &info.media_type).is_plain_image();
    let media_type = if is_shown { &info.media_type } else { "application/octet-stream" };
    let manner = if is_shown { "inline" } else { "attachment" };
    let sent = asked.clone().unwrap_or(0..info.size);
    let described = [
        (header::CONTENT_TYPE, media_type.into()),
        (header::CONTENT_LENGTH, (sent.end - sent.start).to_string()),
        (
            header::CONTENT_DISPOSITION,
            format!("{manner}; filename*=UTF-8''{}", utf8_percent_encode(&info.name, ESCAPED)),
        ),
        (header::CONTENT_SECURITY_POLICY, "sandbox; default-src 'none'".into()),
        (header::ACCEPT_RANGES, "bytes".into()),
    ];
    let body = Body::from_stream(uploads.0.shelf.stream(id, parts, sent));
    Ok(match asked {
        Some(Range { start, end }) => {
            let range = [(header::CONTENT_RANGE, format!("bytes {start}-{}/{}", end - 1, info.size))];
            (StatusCode::PARTIAL_CONTENT, described, range, body).into_response()
        }
        None => (described, body).into_response(),
    })
}

/// One range. A request for several, or one that cannot be read, gets the whole file, as HTTP allows.
fn asked_range(headers: &HeaderMap, size: u64) -> Option<Range<u64>> {
    let asked = headers.get(header::RANGE)?.to_str().ok()?.strip_prefix("bytes=")?;
    Some(match asked.split_once('-')? {
        ("", last_bytes) => size.saturating_sub(last_bytes.parse().ok()?)..size,
        (first, "") => first.parse().ok()?..size,
        (first, last) => first.parse().ok()?..last.parse::<u64>().ok()?.saturating_add(1).min(size),
    })
}
