//! A menu for a right click.

use super::popup::{Anchor, Popup, Start};
use crate::browser::target_of;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use web_sys::{Event, KeyboardEvent, MouseEvent, PointerEvent};

/// iOS sends no `contextmenu`, so a long press is timed here.
const LONG_PRESS_MS: u32 = 600;

/// Gives its children a menu, for a right click, a long press, the menu key and Shift+F10.
///
/// A text input inside keeps the browser's own menu. Keys reach it only through a child that takes the focus, and
/// not everyone finds such a menu, so offer its commands elsewhere too.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn card(archive: Callback<()>) -> impl IntoView {
/// view! {
///     <ContextMenu label="Card" items=move || view! { <MenuItem on_select=archive>"Archive"</MenuItem> }>
///         <article tabindex="0">"Buy milk"</article>
///     </ContextMenu>
/// }
/// # }
/// ```
#[component]
pub fn ContextMenu(
    /// The menu's accessible name.
    #[prop(into)]
    label: TextProp,
    /// [`MenuItem`](super::MenuItem)s, which are built each time that it opens.
    #[prop(into)]
    items: ViewFn,
    children: Children,
) -> impl IntoView {
    let popup = Popup::new();
    let press = StoredValue::new(None::<SendWrapper<Timeout>>);
    let open = move |anchor| {
        // Android sends its own event for a long press too.
        if !untrack(|| popup.is_open()) {
            popup.open(anchor, Start::First, document().active_element());
        }
    };
    let on_context_menu = move |event: MouseEvent| {
        if is_ours(&event) {
            event.prevent_default();
            open(point_of(&event));
        }
    };
    let on_key = move |key: KeyboardEvent| {
        let is_request = key.key() == "ContextMenu" || (key.key() == "F10" && key.shift_key());
        let Some(focused) = target_of(&key).filter(|_| is_request && is_ours(&key)) else { return };
        key.prevent_default();
        let row =
            focused.get_attribute("aria-activedescendant").and_then(|id| document().get_element_by_id(&id));
        open(Anchor::Below(row.unwrap_or(focused)));
    };
    let on_press = move |event: PointerEvent| {
        if event.pointer_type() == "touch" && is_ours(&event) {
            let anchor = point_of(&event);
            press.set_value(Some(SendWrapper::new(Timeout::new(LONG_PRESS_MS, move || open(anchor)))));
        }
    };
    view! {
        <div
            data-fw-context-menu=""
            style:display="contents"
            on:contextmenu=on_context_menu
            on:keydown=on_key
            on:pointerdown=on_press
            on:pointerup=move |_| press.set_value(None)
            on:pointercancel=move |_| press.set_value(None)
        >
            {children()}
        </div>
        {popup.view(label, move || items.run())}
    }
}

fn is_ours(event: &Event) -> bool {
    let has_own_menu = "input:not([type=checkbox], [type=radio]), textarea, [role=menu]";
    let Some(target) = target_of(event).filter(|_| !event.default_prevented()) else { return false };
    let nearest = target.closest("[data-fw-context-menu]").ok().flatten().map(Into::into);
    nearest == event.current_target() && target.closest(has_own_menu) == Ok(None)
}

fn point_of(event: &MouseEvent) -> Anchor {
    Anchor::Point { x: event.client_x().into(), y: event.client_y().into() }
}
