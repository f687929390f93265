//! The yardstick's settings, from the page's address.

use leptos::prelude::location;

pub fn setting(name: &str) -> Option<String> {
    let query = location().search().ok()?;
    query.split(['?', '&']).find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
}

pub fn rows() -> usize {
    setting("rows").and_then(|rows| rows.parse().ok()).unwrap_or(100_000)
}
