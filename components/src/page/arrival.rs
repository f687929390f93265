//! What happens when a page comes up: its title, the focus, an announcement and the scroll position.

use super::{base::Base, on_ready};
use crate::{
    browser::{IN_BROWSER, after_settling, announce, focus_is_lost, keep_alive},
    context::ambient,
    state::{Pinned, use_scope},
};
use gloo::{
    events::{EventListener, EventListenerOptions},
    timers::future::sleep,
};
use leptos::{html, prelude::*};
use std::{cell::Cell, rc::Rc, time::Duration};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// How the user came to the newest page.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Load,
    Link,
    History,
}

/// The way that the newest page was reached.
#[derive(Clone, Copy)]
struct LastWay(StoredValue<Way>);

impl LastWay {
    fn current() -> Self {
        ambient::or_provide(|| {
            let last = StoredValue::new(Way::Load);
            // A step in the history that builds no page must not colour the next click.
            keep_alive([("popstate", Way::History), ("click", Way::Link)].map(|(name, way)| {
                EventListener::new(&window(), name, move |_| _ = last.try_set_value(way))
            }));
            Self(last)
        })
    }

    /// Not while the page is built: the router does that before our `popstate` listener has run.
    fn take(self) -> Way {
        after_settling(move || _ = self.0.try_set_value(Way::Link));
        self.0.try_get_value().unwrap_or(Way::Link)
    }
}

pub(super) fn install(title: RwSignal<TextProp>, root: NodeRef<html::Div>, base: Base) {
    if !IN_BROWSER {
        return;
    }
    let way = LastWay::current();
    let title = Memo::new(move |_| base.title(title.read().get().to_string()));
    Effect::new(move || document().set_title(&title.read()));
    let position = use_scope().state_at("fw:scroll", (0, 0)).control();
    on_ready(move || {
        let Some(root) = root.get_untracked() else { return };
        let way = way.take();
        if way != Way::Load {
            announce(&title.get_untracked());
            take_focus(&root);
        }
        if let Some(scroller) = scroller_of(&root) {
            follow_scrolling(scroller, position, way);
        }
    });
}

/// A focus that is in the master, such as on a menu link, stays there.
fn take_focus(root: &Element) {
    let heading = root.query_selector("h1").ok().flatten();
    let Some(target) = heading.or_else(|| root.closest("main").ok()?) else { return };
    if focus_is_lost() {
        _ = target.set_attribute("tabindex", "-1");
        crate::browser::focus_in_place(&target.unchecked_into::<HtmlElement>());
    }
}

fn scroller_of(root: &Element) -> Option<Element> {
    let scrolls = |element: &Element| {
        let style = window().get_computed_style(element).ok().flatten();
        let overflow = style.and_then(|style| style.get_property_value("overflow-y").ok());
        matches!(overflow.as_deref(), Some("auto" | "scroll"))
            && !element.matches("html, body").unwrap_or(true)
    };
    std::iter::successors(root.parent_element(), |it| it.parent_element())
        .find(scrolls)
        .or_else(|| document().scrolling_element())
}

fn follow_scrolling(scroller: Element, position: Pinned<(i32, i32)>, way: Way) {
    let at = |scroller: &Element| (scroller.scroll_left(), scroller.scroll_top());
    let target = if way == Way::Link { (0, 0) } else { untrack(|| position.get()) };
    let is_alive = Rc::new(Cell::new(true));
    // The router scrolls to an address's fragment by itself.
    if target != (0, 0) || (way == Way::Link && location().hash().unwrap_or_default().is_empty()) {
        let scroller = scroller.clone();
        let is_alive = is_alive.clone();
        // The page may still be growing. Try for two seconds, unless the user scrolls.
        wasm_bindgen_futures::spawn_local(async move {
            for _ in 0..40 {
                scroller.scroll_to_with_x_and_y(target.0.into(), target.1.into());
                let reached = at(&scroller);
                sleep(Duration::from_millis(50)).await;
                if reached == target || at(&scroller) != reached || !is_alive.get() {
                    break;
                }
            }
        });
    }
    // Read on each scroll: by the time the page is cleaned up, the next one may have replaced it.
    let last = Rc::new(Cell::new(target));
    let seen = last.clone();
    let on_scroll = EventListener::new_with_options(
        &window(),
        "scroll",
        EventListenerOptions::run_in_capture_phase(),
        move |event| {
            if event.target().is_some_and(|target| target == **scroller || target == **document()) {
                seen.set(at(&scroller));
            }
        },
    );
    let save = Rc::new(move || position.set(last.get()));
    let on_hide = {
        let save = save.clone();
        EventListener::new(&window(), "pagehide", move |_| save())
    };
    let leave = send_wrapper::SendWrapper::new(move || {
        drop((on_scroll, on_hide));
        is_alive.set(false);
        save();
    });
    on_cleanup(move || leave.take()());
}
