//! Futures that wait for a reactive condition.

use leptos::prelude::*;

/// The first `Some` that a reactive function gives. It belongs to no owner, so it outlives any.
pub(crate) async fn until<T: 'static>(check: impl Fn() -> Option<T> + 'static) -> T {
    let (send, receive) = futures::channel::oneshot::channel();
    let mut send = Some(send);
    let owner = Owner::default();
    let _watching = owner.with(|| {
        RenderEffect::new(move |_| {
            if send.is_some()
                && let Some(found) = check()
                && let Some(send) = send.take()
            {
                _ = send.send(found);
            }
        })
    });
    match receive.await {
        Ok(found) => found,
        // Effects do not run on a server, where nothing will change either.
        Err(_) => std::future::pending().await,
    }
}

/// Ends once a reactive condition holds.
pub(crate) async fn until_true(holds: impl Fn() -> bool + 'static) {
    until(move || if holds() { Some(()) } else { None }).await;
}
