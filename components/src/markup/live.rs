//! Reactive attributes, children and effects, each of one type.
//!
//! Leptos compiles an effect for each closure in a view, about a kilobyte of compressed wasm. The
//! controls that every app has pass theirs through here, so that they share one.

use crate::browser::{IN_BROWSER, keep_alive};
use leptos::prelude::*;
use std::sync::{Arc, Mutex};

pub(crate) type Live<T> = Arc<Mutex<dyn FnMut() -> T + Send>>;

pub(crate) fn attribute<T: Into<String>>(
    value: impl Fn() -> Option<T> + Send + 'static,
) -> Live<Option<String>> {
    Arc::new(Mutex::new(move || value().map(Into::into)))
}

/// The value of an ARIA attribute that is either `true` or left out.
pub(crate) fn aria_flag(is_set: bool) -> Option<&'static str> {
    if is_set { Some("true") } else { None }
}

/// The library's classes for an element, and then the app's.
pub(crate) fn classes(own: &'static str, of_app: TextProp) -> impl Fn() -> String + Send + 'static {
    move || [own, " ", &of_app.get()].concat().trim_end().to_owned()
}

/// An attribute that is there or not.
pub(crate) fn flag(is_set: impl Fn() -> bool + Send + 'static) -> Live<Option<String>> {
    attribute(move || if is_set() { Some(String::new()) } else { None })
}

pub(crate) fn view(view: impl Fn() -> Option<AnyView> + Send + 'static) -> Live<Option<AnyView>> {
    Arc::new(Mutex::new(view))
}

pub(crate) fn text(text: impl Fn() -> Option<String> + Send + 'static) -> Live<Option<AnyView>> {
    view(move || text().map(IntoAny::into_any))
}

/// Runs now, and again at each change, until the current owner is cleaned up. A server does not run it.
pub(crate) fn effect(mut run: impl FnMut() + 'static) {
    if IN_BROWSER {
        keep_alive(RenderEffect::new(move |_| run()));
    }
}
