//! A column's menu, the find bar, notices and progress. They stand beside the grid, which may hold only rows.

use super::{find, menu};
use crate::{
    browser::{focus_in_place, is_composing, keep_alive, select_all, target_of},
    grid::state::{
        controller::Grid,
        popup::{Popup, Progress},
        signals::{change, read},
    },
    markup::{fresh, live},
};
use gloo::events::EventListener;
use leptos::{html, prelude::*};
use send_wrapper::SendWrapper;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement, KeyboardEvent};

/// In px, as in grid.css.
const WIDTH: f64 = 264.0;
const MARGIN: f64 = 4.0;

/// Where a popup stands.
#[derive(Clone, Copy)]
enum Anchor {
    /// Below the header at this place in view.
    Column(usize),
    TopEnd,
    BottomEnd,
}

/// Until the current owner is cleaned up.
pub fn mount(grid: Grid, root: &HtmlElement) {
    let Some(parent) = root.parent_element() else { return };
    let typed = find::Typed::default();
    let popup =
        fresh(move || grid.shown.popup.get(), move |popup| popup.map(|it| view(grid, it, typed)).into_any());
    let is_reading = move || grid.shown.progress.read().is_some();
    let progress = fresh(is_reading, move |is_reading| is_reading.then(|| progress(grid)).into_any());
    let mut both = (popup, progress).into_any().build();
    both.mount(&parent, root.next_sibling().as_ref());
    let mut both = SendWrapper::new(both);
    on_cleanup(move || both.unmount());
}

fn view(grid: Grid, popup: Popup, typed: find::Typed) -> AnyView {
    let element = NodeRef::<html::Div>::new();
    let frame = |role, label, anchor, content| frame(grid, element, role, label, anchor, content);
    match popup {
        Popup::Menu(column) => {
            close_on_press_outside(grid, element);
            let anchor = grid.layout.place_of(&column).map_or(Anchor::TopEnd, Anchor::Column);
            frame("dialog", Some(grid.layout.title(&column)), anchor, menu::view(grid, &column).into_any())
        }
        Popup::Find { replaces, .. } => frame(
            "search",
            Some(grid.culture.text("Find")),
            Anchor::TopEnd,
            find::view(grid, typed, replaces),
        ),
        Popup::Notice(text) => frame("alert", None, Anchor::TopEnd, text.into_any()),
    }
}

fn close_on_press_outside(grid: Grid, element: NodeRef<html::Div>) {
    keep_alive(EventListener::new(&document(), "pointerdown", move |event| {
        let popup = element.try_get_untracked().flatten();
        if popup.is_some_and(|popup| !popup.contains(target_of(event).as_deref())) {
            change(grid.shown.popup, None);
        }
    }));
}

fn frame(
    grid: Grid,
    element: NodeRef<html::Div>,
    role: &'static str,
    label: Option<String>,
    anchor: Anchor,
    content: AnyView,
) -> AnyView {
    Effect::new(move || {
        if let Some(popup) = element.get() {
            untrack(|| open(grid, &popup, anchor));
        }
    });
    let on_key = move |key: KeyboardEvent| match &*key.key() {
        _ if is_composing(&key) => {}
        "Escape" => {
            key.prevent_default();
            grid.close_popup();
        }
        "ArrowDown" | "ArrowUp" if role == "dialog" => step_through_menu(&key),
        _ => {}
    };
    view! { <div class="fw-grid-popup" popover="manual" role=role aria-label=label node_ref=element on:keydown=on_key>{content}</div> }
        .into_any()
}

/// Up and Down go round a menu's controls. In a date or a list of choices they change the value.
fn step_through_menu(key: &KeyboardEvent) {
    let Some(from) = target_of(key).filter(|target| target.matches("[type=date], select") != Ok(true)) else {
        return;
    };
    let Ok(Some(menu)) = from.closest(".fw-grid-popup") else { return };
    let controls = select_all(&menu, "input, button, select");
    let Some(at) = controls.iter().position(|control| *control == from) else { return };
    let step = if key.key() == "ArrowUp" { controls.len() - 1 } else { 1 };
    key.prevent_default();
    _ = controls[(at + step) % controls.len()].unchecked_ref::<HtmlElement>().focus();
}

fn open(grid: Grid, popup: &HtmlElement, anchor: Anchor) {
    let Some(root) = grid.surface.root() else { return };
    let Some(body) = grid.surface.body() else { return };
    let Some(page) = document().document_element() else { return };
    let edges = root.get_bounding_client_rect();
    let header = match anchor {
        Anchor::Column(place) => grid.surface.header_element(place),
        Anchor::TopEnd | Anchor::BottomEnd => None,
    };
    let left = header.map_or(edges.right() - WIDTH - 20.0, |header| header.get_bounding_client_rect().left());
    let left = left.min(f64::from(page.client_width()) - WIDTH - MARGIN).max(MARGIN);
    _ = popup.show_popover();
    let height = f64::from(popup.offset_height());
    let top = if let Anchor::BottomEnd = anchor { body.bottom - height - 20.0 } else { body.top };
    let top = top.min(f64::from(page.client_height()) - height - MARGIN).max(MARGIN);
    popup.style().set_css_text(&format!("left:{}px;top:{}px", left as i32, top as i32));

    let first = if let Anchor::Column(_) = anchor { "input, button" } else { "input" };
    if let Ok(Some(first)) = popup.query_selector(first) {
        focus_in_place(first.unchecked_ref());
        if let Some(input) = first.dyn_ref::<HtmlInputElement>() {
            input.select();
        }
    }
}

fn progress(grid: Grid) -> AnyView {
    let culture = grid.culture;
    let now = move || read(grid.shown.progress, |progress| progress.unwrap_or_default());
    let text = move || {
        let Progress { done, total, is_waiting } = now();
        let done = culture.number(done as f64);
        Some(match total {
            _ if is_waiting => culture.text("Waiting for the rows that are still to come"),
            Some(total) => culture
                .fill("{done} of {total} rows", &[("done", &done), ("total", &culture.number(total as f64))]),
            None => culture.fill("{done} rows", &[("done", &done)]),
        })
    };
    let cancel = move |_| {
        grid.reading.cancel();
        change(grid.shown.progress, None);
        grid.take_focus();
    };
    let label = culture.text("Reading the rows");
    let content = view! {
        <progress
            aria-label=label.clone()
            max=live::attribute(move || Some(now().total?.to_string()))
            value=live::attribute(move || now().total.map(|_| now().done.to_string()))
        ></progress>
        <span>{live::text(text)}</span>
        <div><button type="button" class="fw-button" on:click=cancel>{culture.text("Cancel")}</button></div>
    };
    frame(grid, NodeRef::new(), "group", Some(label), Anchor::BottomEnd, content.into_any())
}
