//! Keeps the open tab inside a strip that scrolls sideways.

use super::after_settling;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, ResizeObserver};

struct Observing {
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn()>,
}

impl Drop for Observing {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// Scrolls a strip to the element that `open` selects, when the strip's size or what `strip` tracks has changed.
pub(crate) fn keep_in_strip(open: &'static str, strip: impl Fn() -> Option<Element> + 'static) {
    Effect::new(move |_: Option<Option<Observing>>| {
        let strip = strip()?;
        let observed = strip.clone();
        let show = move || show_in(&strip, open);
        after_settling(show.clone());
        let on_resize = Closure::<dyn Fn()>::new(show);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
        observer.observe(&observed);
        Some(Observing { observer, _on_resize: on_resize })
    });
}

/// `scrollIntoView` would scroll the page too.
fn show_in(strip: &Element, open: &str) {
    let Ok(Some(tab)) = strip.query_selector(open) else { return };
    let view = strip.get_bounding_client_rect();
    let tab = tab.get_bounding_client_rect();
    if tab.left() < view.left() {
        strip.scroll_by_with_x_and_y((tab.left() - view.left()).floor(), 0.0);
    } else if tab.right() > view.right() {
        strip.scroll_by_with_x_and_y((tab.right() - view.right()).ceil(), 0.0);
    }
}
