//! A button that opens a menu.

use super::popup::{Anchor, Popup, Start};
use crate::{
    browser::{Sheet, use_stylesheet},
    markup::live,
    state::{expose, scoped},
};
use formwork_core::path::Id;
use leptos::{html, prelude::*};
use web_sys::{Element, KeyboardEvent};

/// A [`MenuButton`](fn@MenuButton) with an id, as lookups find it.
#[derive(Clone, Copy)]
pub struct MenuButton {
    popup: Popup,
    button: NodeRef<html::Button>,
}

impl MenuButton {
    /// Opens its menu.
    pub fn open(self) {
        self.open_at(Start::First);
    }

    /// Closes its menu.
    pub fn close(self) {
        self.popup.close();
    }

    /// Whether its menu is open. Reactive.
    pub fn is_open(self) -> bool {
        self.popup.is_open()
    }

    fn open_at(self, start: Start) {
        if let Some(button) = self.button.try_get_untracked().flatten().map(Element::from) {
            self.popup.open(Anchor::Below(button.clone()), start, Some(button));
        }
    }
}

/// A button with a menu of commands, by the ARIA menu button pattern. Its items are built while it is open.
///
/// | Key | Effect |
/// |---|---|
/// | Enter, Space, Down, Up | Open the menu. |
/// | Down, Up, Home, End, a letter | Move in it. |
/// | Enter, Space | Run the item. |
/// | Escape, Tab | Close it. |
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page(is_compact: RwSignal<bool>) -> impl IntoView {
/// view! {
///     <MenuButton label="View">
///         <MenuItem checked=is_compact on_select=move || is_compact.update(|it| *it = !*it)>"Compact"</MenuItem>
///         <MenuSeparator/>
///         <MenuItem on_select=|| _ = window().print()>"Print"</MenuItem>
///     </MenuButton>
/// }
/// # }
/// ```
#[component]
pub fn MenuButton(
    /// The button's text, and the menu's name.
    #[prop(into)]
    label: TextProp,
    /// Makes it a control with this id, which lookups find.
    #[prop(optional, into)]
    id: Option<Id>,
    /// It cannot be opened.
    #[prop(optional, into)]
    disabled: Signal<bool>,
    /// [`MenuItem`](super::MenuItem)s.
    children: ChildrenFn,
) -> impl IntoView {
    use_stylesheet(Sheet::MENU);
    let own = MenuButton { popup: Popup::new(), button: NodeRef::new() };
    let on_click = move |_| if untrack(|| own.is_open()) { own.close() } else { own.open() };
    let on_key = move |key: KeyboardEvent| {
        let start = match key.key().as_str() {
            "ArrowDown" => Start::First,
            "ArrowUp" => Start::Last,
            _ => return,
        };
        key.prevent_default();
        key.stop_propagation();
        own.open_at(start);
    };
    let text = label.clone();
    // The items stay outside this scope, so that they look things up as their neighbours do.
    let control = id.map(|id| scoped(id, move || expose(own)).into_any());
    view! {
        <button
            type="button"
            class="fw-button fw-menu-button"
            aria-haspopup="menu"
            aria-expanded=live::attribute(move || Some(own.is_open().to_string()))
            disabled=live::flag(move || disabled.get())
            node_ref=own.button
            on:click=on_click
            on:keydown=on_key
        >
            {live::text(move || Some(text.get().into()))}
        </button>
        {own.popup.view(label, move || children())}
        {control}
    }
}
