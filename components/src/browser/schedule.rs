//! Moments to wait for.

use super::{IN_BROWSER, now};
use futures::future::LocalBoxFuture;
use gloo::{
    events::EventListener,
    render::request_animation_frame,
    timers::{callback::Timeout, future::TimeoutFuture},
};
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsValue;
use web_sys::MessageChannel;

const SLICE_MS: u64 = 16;
/// The first slice shares its task with whatever has started the work, such as a click and its repaint.
const FIRST_SLICE_MS: u64 = 5;

/// Runs after the effects that are due now.
pub(crate) fn soon(task: impl FnOnce() + 'static) {
    // One future serves every task, in place of one compiled for each.
    fn spawn(task: Box<dyn FnOnce()>) {
        wasm_bindgen_futures::spawn_local(async move { task() });
    }
    if IN_BROWSER {
        spawn(Box::new(task));
    }
}

/// Runs once every chain of effects has ended.
///
/// Leptos builds a new page before it drops the old one, some ticks later. Only after that does
/// a missing or doubled thing mean anything. A frame may come before the timer, and a hidden tab
/// has no frames, so this takes whichever is first.
pub(crate) fn after_settling(task: impl FnOnce() + 'static) {
    if !IN_BROWSER {
        return;
    }
    let waiting = Rc::new(Cell::new(None::<(Box<dyn FnOnce()>, _, _)>));
    let run = {
        let waiting = waiting.clone();
        move || {
            if let Some((task, _timer, _frame)) = waiting.take() {
                task();
            }
        }
    };
    let timer = Timeout::new(0, run.clone());
    let frame = request_animation_frame(move |_| run());
    waiting.set(Some((Box::new(task), timer, frame)));
}

/// Awaiting what it gives lets the page go on, once a slice of time is used up.
pub(crate) fn pace() -> impl Fn() -> LocalBoxFuture<'static, ()> {
    pace_in_slices_of(SLICE_MS)
}

/// [`pace`], for work that must give way sooner.
pub(crate) fn pace_in_slices_of(slice_ms: u64) -> impl Fn() -> LocalBoxFuture<'static, ()> {
    let until = Rc::new(Cell::new(now() + slice_ms.min(FIRST_SLICE_MS)));
    move || {
        let until = until.clone();
        Box::pin(async move {
            if now() >= until.get() {
                next_task().await;
                until.set(now() + slice_ms);
            }
        })
    }
}

/// By a message, since a chain of timers waits 4 ms for each, and a second in a hidden tab.
pub(crate) async fn next_task() {
    let Ok(channel) = MessageChannel::new() else { return TimeoutFuture::new(0).await };
    let port = channel.port1();
    let (arrive, arrived) = futures::channel::oneshot::channel();
    let _listener = EventListener::once(&port, "message", move |_| _ = arrive.send(()));
    port.start();
    if channel.port2().post_message(&JsValue::NULL).is_ok() {
        _ = arrived.await;
    }
    port.close();
}
