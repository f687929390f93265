//! Two moments to wait for, both before the next paint.

use super::IN_BROWSER;
use gloo::{render::request_animation_frame, timers::callback::Timeout};
use std::{cell::Cell, rc::Rc};

/// Runs after the effects that are due now.
pub(crate) fn soon(task: impl FnOnce() + 'static) {
    if IN_BROWSER {
        wasm_bindgen_futures::spawn_local(async move { task() });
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
