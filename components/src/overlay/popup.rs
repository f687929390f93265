//! A menu in the top layer, beside the element or the point that opened it.

use super::menu::{ITEMS, menu};
use crate::{
    browser::{focus_in_place, keep_alive, select_all, target_of},
    markup::fresh,
    state::use_scope,
};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{html, prelude::*};
use send_wrapper::SendWrapper;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

/// From the window's edges, in px.
const MARGIN: f64 = 4.0;

pub(super) enum Anchor {
    Below(Element),
    Point { x: f64, y: f64 },
}

/// The item that gets the focus.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    First,
    Last,
}

struct Opening {
    anchor: Anchor,
    start: Start,
    /// It gets the focus back.
    opener: Option<Element>,
}

#[derive(Clone, Copy)]
pub(super) struct Popup {
    /// While it is open: a number that differs for each opening in a row.
    opened: RwSignal<Option<u32>>,
    opening: StoredValue<Option<SendWrapper<Opening>>>,
}

impl Popup {
    pub fn new() -> Self {
        let popup = Self { opened: RwSignal::default(), opening: StoredValue::new(None) };
        let scope = use_scope();
        // In a recycled row, its commands would be for another item.
        let path = Memo::new(move |_| scope.path());
        Effect::watch(move || path.track(), move |_, _, _| popup.dismiss(), false);
        popup
    }

    /// Tracked.
    pub fn is_open(self) -> bool {
        self.opened.try_get().flatten().is_some()
    }

    pub fn open(self, anchor: Anchor, start: Start, opener: Option<Element>) {
        self.opening.try_set_value(Some(SendWrapper::new(Opening { anchor, start, opener })));
        self.opened.try_update(|opened| *opened = Some(opened.map_or(0, |last| last + 1)));
    }

    /// Closes it, and leaves the focus where it is.
    fn dismiss(self) {
        self.opened.try_maybe_update(|opened| (opened.take().is_some(), ()));
    }

    pub fn close(self) {
        let opener = self.opening.try_with_value(|opening| opening.as_ref()?.opener.clone()).flatten();
        if let Some(opener) = opener.filter(|_| untrack(|| self.is_open())) {
            focus_in_place(opener.unchecked_ref());
        }
        self.dismiss();
    }

    pub fn view(self, label: TextProp, items: impl Fn() -> AnyView + Send + 'static) -> AnyView {
        let which = move || self.opened.try_get().flatten();
        fresh(which, move |opening| opening.map(|_| self.content(label.get().into(), &items)).into_any())
            .into_any()
    }

    fn content(self, label: String, items: &dyn Fn() -> AnyView) -> AnyView {
        let element = NodeRef::<html::Div>::new();
        Effect::new(move || {
            if let Some(popup) = element.get() {
                self.show(&popup);
            }
        });
        let on_press = move |event: &Event| {
            let Some(target) = target_of(event) else { return };
            let is_inside =
                element.try_get_untracked().flatten().is_some_and(|popup| popup.contains(Some(&target)));
            if !is_inside && !self.is_toggled_by(&target) {
                self.dismiss();
            }
        };
        let follow = move |_: &Event| {
            if let Some(popup) = element.try_get_untracked().flatten() {
                self.place(&popup);
            }
        };
        let capturing = EventListenerOptions::run_in_capture_phase();
        keep_alive([
            EventListener::new_with_options(&document(), "pointerdown", capturing, on_press),
            EventListener::new_with_options(&window(), "scroll", capturing, follow),
            EventListener::new(&window(), "resize", follow),
        ]);
        view! {
            <div
                class="fw-menu-popup"
                popover="manual"
                node_ref=element
                on:keydown=move |key| self.on_key(&key)
                on:click=|click| click.stop_propagation()
                on:contextmenu=|event| event.prevent_default()
            >
                {menu(label, Callback::new(move |()| self.close()), items)}
            </div>
        }
        .into_any()
    }

    /// A press on a menu's own button is left to its click.
    fn is_toggled_by(self, target: &Element) -> bool {
        let is_in_anchor = |opening: &Option<SendWrapper<Opening>>| match opening.as_deref() {
            Some(Opening { anchor: Anchor::Below(anchor), .. }) => {
                anchor.has_attribute("aria-haspopup") && anchor.contains(Some(target))
            }
            _ => false,
        };
        self.opening.try_with_value(is_in_anchor).unwrap_or(false)
    }

    fn show(self, popup: &HtmlElement) {
        _ = popup.show_popover();
        self.place(popup);
        let items = select_all(popup, ITEMS);
        let start = self.opening.try_with_value(|opening| Some(opening.as_ref()?.start)).flatten();
        if let Some(item) = if start == Some(Start::Last) { items.last() } else { items.first() } {
            focus_in_place(item.unchecked_ref());
        }
    }

    /// Below its anchor, or above where only that has room, and always inside the window.
    fn place(self, popup: &HtmlElement) {
        let edges = |opening: &Option<SendWrapper<Opening>>| {
            Some(match &opening.as_ref()?.anchor {
                Anchor::Point { x, y } => [*x, *y, *x, *y],
                Anchor::Below(anchor) => {
                    let rectangle = anchor.get_bounding_client_rect();
                    [rectangle.left(), rectangle.top(), rectangle.right(), rectangle.bottom()]
                }
            })
        };
        let Some([left, top, right, bottom]) = self.opening.try_with_value(edges).flatten() else { return };
        let Some(page) = document().document_element() else { return };
        let width = f64::from(popup.offset_width());
        let height = f64::from(popup.offset_height());
        let lowest = f64::from(page.client_height()) - height - MARGIN;
        let x = if popup.matches(":dir(rtl)") == Ok(true) { right - width } else { left };
        let y = if bottom > lowest && top - height >= MARGIN { top - height } else { bottom };
        let x = x.min(f64::from(page.client_width()) - width - MARGIN).max(MARGIN);
        let y = y.min(lowest).max(MARGIN);
        popup.style().set_css_text(&format!("left:{}px;top:{}px", x as i32, y as i32));
    }

    /// No key in a menu is meant for a list, a form or a dialog around it.
    fn on_key(self, key: &KeyboardEvent) {
        key.stop_propagation();
        match key.key().as_str() {
            // The browser goes on from where the focus is then.
            "Tab" => return self.close(),
            "Escape" => self.close(),
            "ArrowDown" => step(key, 1),
            "ArrowUp" => step(key, -1),
            _ => return,
        }
        key.prevent_default();
    }
}

fn step(key: &KeyboardEvent, by: isize) {
    let Some(popup) = key.current_target() else { return };
    let items = select_all(popup.unchecked_ref(), ITEMS);
    let Some(at) = items.iter().position(|item| Some(item) == target_of(key).as_ref()) else { return };
    let next = (at as isize + by).rem_euclid(items.len() as isize);
    _ = items[next as usize].unchecked_ref::<HtmlElement>().focus();
}
