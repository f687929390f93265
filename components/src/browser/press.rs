//! Holds work back while a mouse button or a finger is down.
//!
//! A click goes to the element that is under the pointer both as it goes down and as it comes up. So what
//! moves the page in between, such as an error that shows on blur, would cost the click.

use super::IN_BROWSER;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::window;
use std::cell::{Cell, RefCell};

/// A drag and a `select`'s popup take the `mouseup` for themselves, so the others end a press too.
const ENDS: [&str; 4] = ["mouseup", "dragend", "change", "keydown"];

thread_local! {
    static IS_WATCHING: Cell<bool> = const { Cell::new(false) };
    static IS_PRESSED: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<Box<dyn FnOnce()>>> = const { RefCell::new(Vec::new()) };
}

/// Call it before the press that [`after_press`] is to know of.
pub(crate) fn watch_presses() {
    if !IN_BROWSER || IS_WATCHING.replace(true) {
        return;
    }
    listen("mousedown", |event| IS_PRESSED.set(event.is_trusted()));
    for name in ENDS {
        listen(name, end_press);
    }
}

fn listen(name: &'static str, handle: fn(&web_sys::Event)) {
    EventListener::new_with_options(&window(), name, EventListenerOptions::run_in_capture_phase(), handle)
        .forget();
}

fn end_press(event: &web_sys::Event) {
    // A text box tells of its change as it loses the focus, which is in the middle of a press.
    let is_of_select = super::target_of(event).is_some_and(|target| target.tag_name() == "SELECT");
    if event.type_() == "change" && !is_of_select {
        return;
    }
    IS_PRESSED.set(false);
    for task in WAITING.take() {
        task();
    }
}

/// Runs a task now, or else as the press ends, which is before its click.
pub(crate) fn after_press(task: impl FnOnce() + 'static) {
    if IS_PRESSED.get() {
        WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(task)));
    } else {
        task();
    }
}
