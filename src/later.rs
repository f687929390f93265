//! The pages that the first one does not wait for.
//!
//! With the feature `split`, which scripts/build turns on, their code is a wasm module of its own.

use crate::{Desk, account, admin, table};
use leptos::{prelude::*, task::spawn_local, wasm_split::SplitLoaderError};
use std::sync::OnceLock;

type Pages = fn(Desk) -> AnyView;

static LOADED: OnceLock<Pages> = OnceLock::new();

#[cfg_attr(feature = "split", leptos::wasm_split::wasm_split(later, wasm_split_path = leptos::wasm_split, fallible))]
fn pages() -> Result<Pages, SplitLoaderError> {
    Ok(|link| match link {
        Desk::Table { table } => view! { <table::TablePage id=table/> }.into_any(),
        Desk::Register => view! { <account::RegisterPage/> }.into_any(),
        Desk::Account => view! { <account::AccountPage/> }.into_any(),
        Desk::Admin => view! { <admin::AdminPage/> }.into_any(),
        Desk::SignIn | Desk::Import => view! { <account::SignInPage/> }.into_any(),
    })
}

/// Says whether they are there.
pub async fn load() -> bool {
    let pages = pages();
    #[cfg(feature = "split")]
    let pages = pages.await;
    pages.map(|pages| LOADED.get_or_init(|| pages)).is_ok()
}

pub fn page(link: Desk) -> AnyView {
    if let Some(pages) = LOADED.get() {
        return pages(link);
    }
    let has_loaded = RwSignal::new(None);
    let fetch = move || spawn_local(async move { _ = has_loaded.try_set(Some(load().await)) });
    fetch();
    let view = move || {
        match (has_loaded.get(), LOADED.get()) {
        (Some(true), Some(pages)) => untrack(|| pages(link.clone())),
        (Some(false), _) => view! {
            <p class="fw-notice fw-warning" role="alert">
                <span>"This part of Desk could not be loaded. Check the connection, or reload. Nothing is lost."</span>
                <button class="fw-button" on:click=move |_| fetch()>"Try again"</button>
            </p>
        }
        .into_any(),
        _ => view! { <p class="waiting muted" role="status">"Loading…"</p> }.into_any(),
    }
    };
    view.into_any()
}
