//! Gives each step an entry in the browser's history, at the page's own address.

use crate::browser::{IN_BROWSER, keep_alive};
use formwork_core::path::{Id, Path};
use gloo::events::EventListener;
use js_sys::{Object, Reflect};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};

fn name(wizard: &Path) -> JsValue {
    format!("fw:step {wizard}").into()
}

/// The present entry's state, with what the app and other wizards have put there.
fn state_with(wizard: &Path, step: &Id) -> Option<Object> {
    let state = Object::assign(
        &Object::new(),
        &window().history().ok()?.state().ok()?.dyn_into().unwrap_or_else(|_| Object::new()),
    );
    Reflect::set(&state, &name(wizard), &step.as_str().into()).ok().map(|_| state)
}

pub(super) fn push(wizard: &Path, from: &Id, to: &Id) {
    let Ok(history) = window().history() else { return };
    let Some(left) = state_with(wizard, from) else { return };
    if history.replace_state(&left.into(), "").is_ok()
        && let Some(entered) = state_with(wizard, to)
    {
        _ = history.push_state(&entered.into(), "");
    }
}

/// Calls `arrive` with the step of each entry that Back or Forward leads to.
pub(super) fn follow(wizard: impl Fn() -> Option<Path> + 'static, arrive: impl Fn(Id) + 'static) {
    let step =
        move || Reflect::get(&window().history().ok()?.state().ok()?, &name(&wizard()?)).ok()?.as_string();
    if IN_BROWSER {
        keep_alive(EventListener::new(&window(), "popstate", move |_| {
            if let Some(step) = step() {
                arrive(step.into());
            }
        }));
    }
}
