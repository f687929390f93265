//! Starts the service worker in `worker.ts`, and offers the release that it has fetched.

use gloo::{events::EventListener, timers::future::TimeoutFuture};
use leptos::{prelude::*, task::spawn_local_scoped_with_cancellation};
use wasm_bindgen::JsCast;
use web_sys::{ServiceWorkerContainer, ServiceWorkerRegistration};

const LOOK_MS: u32 = 2_000;
/// A tab that stays open asks the host for a new release after this many looks.
const LOOKS: u32 = 1_800;

/// There is none on plain HTTP, other than on loopback.
fn container() -> Option<ServiceWorkerContainer> {
    Some(window().navigator().service_worker()).filter(|container| !container.is_undefined())
}

#[component]
pub fn ReleaseNotice() -> impl IntoView {
    let registration = StoredValue::new_local(None::<ServiceWorkerRegistration>);
    let is_waiting = RwSignal::new(false);
    spawn_local_scoped_with_cancellation(async move {
        let Some(container) = container() else { return };
        let Some(own) = container
            .register(&format!("{}/offline.js", crate::folder()))
            .await
            .ok()
            .and_then(|it| it.dyn_into::<ServiceWorkerRegistration>().ok())
        else {
            return;
        };
        registration.set_value(Some(own.clone()));
        for look in 1.. {
            // A first release waits for a moment too.
            is_waiting
                .maybe_update(|is| own.waiting().and(own.active()).is_some() && !std::mem::replace(is, true));
            TimeoutFuture::new(LOOK_MS).await;
            if look % LOOKS == 0
                && let Ok(update) = own.update()
            {
                _ = update.await;
            }
        }
    });
    let reload = move |_| match (registration.get_value().and_then(|own| own.waiting()), container()) {
        (Some(waiting), Some(container)) if container.controller().is_some() => {
            EventListener::once(&container, "controllerchange", |_| _ = location().reload()).forget();
            _ = waiting.post_message(&"take over".into());
        }
        _ => _ = location().reload(),
    };
    view! {
        <Show when=move || is_waiting.get()>
            <p class="fw-notice" role="status">
                <span>"A new release of Desk is ready. Your unsaved changes will still be here."</span>
                <button class="fw-button" on:click=reload>"Reload"</button>
            </p>
        </Show>
    }
}
