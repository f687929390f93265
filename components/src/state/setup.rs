//! Tells a control's set-up, whose writes declare defaults, from the writes that follow it.

use crate::browser::{IN_BROWSER, soon, target_of};
use formwork_core::state::Origin;
use leptos::prelude::*;
use std::{cell::Cell, panic::Location};
use wasm_bindgen::JsCast;

thread_local! {
    /// Counts the ticks in which some state was declared.
    static TICK: Cell<u64> = const { Cell::new(0) };
    static TICK_IS_ENDING: Cell<bool> = const { Cell::new(false) };
    static IN_INIT_HOOK: Cell<bool> = const { Cell::new(false) };
}

/// When and by whom a state was declared. A handler has the same owner, but runs in a later tick.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Setup {
    owner: Option<usize>,
    tick: u64,
    /// The time of the event being handled. One that the set-up itself dispatches is not part of it.
    event: Option<f64>,
}

impl Setup {
    pub fn begin() -> Self {
        if !TICK_IS_ENDING.replace(true) {
            soon(|| {
                TICK.set(TICK.get() + 1);
                TICK_IS_ENDING.set(false);
            });
        }
        Self::now()
    }

    pub fn is_running(self) -> bool {
        IN_INIT_HOOK.get() || (IN_BROWSER && self == Self::now())
    }

    fn now() -> Self {
        Self {
            owner: Owner::current().map(|owner| owner.debug_id()),
            tick: TICK.get(),
            event: event().map(|event| event.time_stamp()),
        }
    }
}

/// Runs an init hook, which is part of the set-up.
pub(crate) fn as_setup(hook: impl FnOnce()) {
    let before = IN_INIT_HOOK.replace(true);
    hook();
    IN_INIT_HOOK.set(before);
}

fn event() -> Option<web_sys::Event> {
    if IN_BROWSER { window().event().dyn_into().ok() } else { None }
}

/// Whether the event being handled is at a password field.
pub(super) fn is_at_password() -> bool {
    let target = event().and_then(|event| target_of(&event));
    target.is_some_and(|target| target.matches("input[type=password]") == Ok(true))
}

/// Typing if an `input` or `change` event is being handled, and else the calling code.
#[track_caller]
pub(super) fn origin() -> Origin {
    match event().map(|event| event.type_()).as_deref() {
        Some("input" | "change") => Origin::Typing,
        _ => Origin::Code(Location::caller()),
    }
}
