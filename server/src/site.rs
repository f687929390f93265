//! Serves a single-page app's files.

use crate::ApiError;
use axum::{
    Router,
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header},
    response::{Html, IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use tower_http::{compression::CompressionLayer, services::ServeDir};

/// The library adds `<style>` elements, and places rows with inline styles.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; \
    form-action 'self'; frame-ancestors 'none'; script-src 'self' 'wasm-unsafe-eval'";

/// The files in a folder, compressed, with cache headers and a content security policy.
///
/// An address with no file extension gets the nearest `index.html` above it, whose
/// `<base href="./">` is then pointed at its own folder. The page's inline scripts are allowed by
/// their hashes. A file with a hash in its path is cached for a year.
///
/// `FILE.br` is sent in place of `FILE` where it exists. Brotli at its best is a fifth smaller than what can be made during a request.
pub fn site(folder: impl Into<PathBuf>) -> Router {
    Router::new().fallback(serve).layer(CompressionLayer::new()).with_state(folder.into())
}

async fn serve(State(folder): State<PathBuf>, request: Request) -> Response {
    let path = request.uri().path().to_owned();
    let name = path.rsplit('/').next().unwrap_or_default();
    let (mut response, scripts) = match *request.method() {
        Method::GET | Method::HEAD if name == "index.html" || !name.contains('.') => {
            page(&folder, &path).await
        }
        Method::GET | Method::HEAD => (file(&folder, request).await, String::new()),
        _ => (
            ApiError::new(StatusCode::METHOD_NOT_ALLOWED, "The site's files can only be read.")
                .into_response(),
            String::new(),
        ),
    };
    let has_hash = path
        .split(['/', '-', '_', '.'])
        .any(|part| part.len() >= 12 && part.bytes().all(|it| it.is_ascii_hexdigit()));
    let caching = if has_hash && name.contains('.') && !response.status().is_client_error() {
        "public, max-age=31536000, immutable"
    } else {
        "no-cache"
    };
    let headers = response.headers_mut();
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static(caching));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    // An invitation's token is in the address.
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    headers.extend(
        HeaderValue::try_from([POLICY, &scripts].concat())
            .map(|policy| (header::CONTENT_SECURITY_POLICY, policy)),
    );
    response
}

async fn file(folder: &Path, request: Request) -> Response {
    let mut files = ServeDir::new(folder).precompressed_br().append_index_html_on_directories(false);
    match files.try_call(request).await {
        Ok(response) if response.status() != StatusCode::NOT_FOUND => response.into_response(),
        _ => ApiError::not_found("file").into_response(),
    }
}

/// With what the policy needs to allow its scripts.
async fn page(folder: &Path, address: &str) -> (Response, String) {
    let is_plain = |part: &&str| part.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_".contains(&it));
    let parts: Vec<&str> =
        address.split('/').filter(|part| !part.is_empty()).take_while(is_plain).take(16).collect();
    for above in (0..=parts.len()).rev().map(|depth| &parts[..depth]) {
        if let Ok(html) = tokio::fs::read_to_string(folder.join(above.join("/")).join("index.html")).await {
            // Relative, so that it holds below a proxy's prefix too.
            let up = address.matches('/').count().saturating_sub(1);
            let base = ["./".into(), "../".repeat(up), above.iter().map(|part| format!("{part}/")).collect()]
                .concat();
            let html = html.replacen("<base href=\"", &format!("<base href=\"{base}"), 1);
            let scripts = script_hashes(&html);
            return (Html(html).into_response(), scripts);
        }
    }
    (ApiError::not_found("page").into_response(), String::new())
}

fn script_hashes(html: &str) -> String {
    let scripts = html
        .split("<script")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('>')?.1.split_once("</script>")?.0));
    scripts
        .filter(|script| !script.is_empty())
        .map(|script| format!(" 'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(script))))
        .collect()
}
