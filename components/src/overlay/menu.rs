//! A menu's items, and the keys among them.

use crate::{
    browser::{Sheet, focus_in_place, now, select_all, target_of, use_stylesheet},
    markup::live,
};
use formwork_core::list::TypeAhead;
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, PointerEvent};

pub(super) const ITEMS: &str = "[role^=menuitem]";

/// Closes the nearest menu, and gives the focus back.
#[derive(Clone, Copy)]
struct Close(Callback<()>);

/// The items as an ARIA menu, with Home, End and the letters. Up and Down belong to what is around it.
pub(crate) fn menu(label: String, close: Callback<()>, items: impl FnOnce() -> AnyView) -> AnyView {
    use_stylesheet(Sheet::MENU);
    let mut typed = TypeAhead::default();
    let on_key = move |key: KeyboardEvent| {
        if let Some(item) = item_for_key(&key, &mut typed) {
            key.prevent_default();
            _ = item.unchecked_ref::<web_sys::HtmlElement>().focus();
        }
    };
    let items = Owner::new().with(|| {
        provide_context(Close(close));
        OwnedView::new(items())
    });
    view! { <div class="fw-menu-items" role="menu" aria-label=label on:keydown=on_key>{items}</div> }
        .into_any()
}

fn item_for_key(key: &KeyboardEvent, typed: &mut TypeAhead) -> Option<Element> {
    let from = target_of(key)?;
    let mut items = select_all(&from.closest("[role=menu]").ok()??, ITEMS);
    let is_plain = !key.ctrl_key() && !key.meta_key() && !key.alt_key();
    match key.key().as_str() {
        "Home" => items.into_iter().next(),
        "End" => items.pop(),
        letter if is_plain && letter.chars().count() == 1 && (letter != " " || typed.is_typing(now())) => {
            let (prefix, skipped) = typed.press(letter, now());
            let at = items.iter().position(|item| *item == from)?;
            items.rotate_left(at + skipped);
            let text = |item: &Element| item.text_content().unwrap_or_default().trim().to_lowercase();
            items.into_iter().find(|item| text(item).starts_with(&prefix)).or(Some(from))
        }
        _ => None,
    }
}

/// A command in a [`MenuButton`](fn@super::MenuButton) or a [`ContextMenu`](super::ContextMenu).
#[component]
pub fn MenuItem(
    /// Runs once the menu has closed and given the focus back.
    #[prop(into)]
    on_select: Callback<()>,
    /// It shows and takes the focus, but does nothing.
    #[prop(optional, into)]
    disabled: Signal<bool>,
    /// Makes it a setting, with a tick while this holds.
    #[prop(optional, into)]
    checked: Option<Signal<bool>>,
    children: Children,
) -> impl IntoView {
    let close = use_context::<Close>();
    let on_click = move |_| {
        if disabled.get_untracked() {
            return;
        }
        if let Some(Close(close)) = close {
            close.try_run(());
        }
        on_select.try_run(());
    };
    let on_pointer_move = |event: PointerEvent| {
        if let Some(item) = event.current_target() {
            focus_in_place(item.unchecked_ref());
        }
    };
    view! {
        <button
            type="button"
            role=if checked.is_some() { "menuitemcheckbox" } else { "menuitem" }
            aria-checked=live::attribute(move || Some(checked?.get().to_string()))
            aria-disabled=live::attribute(move || live::aria_flag(disabled.get()))
            on:click=on_click
            on:pointermove=on_pointer_move
        >
            {children()}
        </button>
    }
}

/// A line between groups of [`MenuItem`]s.
#[component]
pub fn MenuSeparator() -> impl IntoView {
    view! { <hr/> }
}
