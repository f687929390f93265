//! What keys and clicks do in a listbox.

use super::cursor::{Choice, Cursor};
use crate::{
    browser::{now, target_of},
    list::engine::Axis,
};
use formwork_core::list::Step;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent, MouseEvent};

const SEARCHED: usize = 100_000;

pub(super) fn listen<T: Clone + Send + Sync>(
    cursor: &Arc<Cursor<T>>,
    element: &HtmlElement,
    axis: Axis,
) -> [EventListener; 4] {
    let on = |name, handle: fn(&Cursor<T>, &Event, Axis)| {
        let cursor = cursor.clone();
        EventListener::new_with_options(
            element,
            name,
            EventListenerOptions::enable_prevent_default(),
            move |event| untrack(|| handle(&cursor, event, axis)),
        )
    };
    [
        on("keydown", Cursor::on_key),
        on("click", Cursor::on_click),
        on("dblclick", Cursor::on_click),
        on("focus", Cursor::on_focus),
    ]
}

impl<T: Clone + Send + Sync> Cursor<T> {
    fn on_focus(&self, _: &Event, _: Axis) {
        let visible = self.list.visible();
        if self.index().is_none() && !visible.is_empty() {
            self.rest_on(visible.start);
        }
    }

    fn on_click(&self, event: &Event, _: Axis) {
        let Some(click) = event.dyn_ref::<MouseEvent>() else { return };
        let Some(target) = target_of(event) else { return };
        let Some(index) = self.list.ask(|engine| engine.index_at(&target)).flatten() else { return };
        match event.type_().as_str() {
            "dblclick" => _ = self.activate(index),
            _ if click.shift_key() => self.pick(index, Choice::Range),
            _ if click.ctrl_key() || click.meta_key() => self.pick(index, Choice::Toggle),
            _ => self.pick(index, Choice::Only),
        }
    }

    fn on_key(&self, event: &Event, axis: Axis) {
        let Some(press) = event.dyn_ref::<KeyboardEvent>() else { return };
        if event.target() == event.current_target() && self.take_key(press, axis) {
            event.prevent_default();
        }
    }

    /// Does what the key asks for, and says whether it is one of the list's.
    fn take_key(&self, press: &KeyboardEvent, axis: Axis) -> bool {
        let len = self.list.ask(|engine| engine.len()).unwrap_or(0);
        if len == 0 || (press.alt_key() && !press.get_modifier_state("AltGraph")) {
            return false;
        }
        let key = press.key();
        let is_command = press.ctrl_key() || press.meta_key();
        let index = self.index().unwrap_or(0);
        match (self.step_for(&key, axis), key.as_str()) {
            (Some(step), _) if press.shift_key() => self.move_to(step.from(index, len), Choice::Range),
            (Some(step), _) if is_command => self.move_to(step.from(index, len), Choice::Keep),
            (Some(step), _) => self.move_to(step.from(index, len), Choice::Only),
            (None, "Enter") => return self.activate(index),
            (None, "a" | "A") if is_command && self.settings.is_multiple => self.select_all(),
            (None, " ") if !self.typed.read_value().is_typing(now()) => {
                self.move_to(index, if press.shift_key() { Choice::Range } else { Choice::Toggle });
            }
            (None, letter) if !is_command && letter.chars().count() == 1 => {
                return self.type_ahead(letter, index, len);
            }
            _ => return false,
        }
        true
    }

    fn step_for(&self, key: &str, axis: Axis) -> Option<Step> {
        let (lanes, in_view, is_right_to_left) =
            self.list.ask(|engine| (engine.lanes(), engine.visible().len(), engine.is_right_to_left()))?;
        let page = (in_view / lanes).saturating_sub(1).max(1) * lanes;
        Some(match key {
            "ArrowUp" if axis == Axis::Vertical => Step::Back(lanes),
            "ArrowDown" if axis == Axis::Vertical => Step::On(lanes),
            "ArrowLeft" | "ArrowRight" if axis == Axis::Vertical && lanes == 1 => return None,
            "ArrowLeft" | "ArrowRight" if (key == "ArrowLeft") == is_right_to_left => Step::On(1),
            "ArrowLeft" | "ArrowRight" => Step::Back(1),
            "PageUp" => Step::Back(page),
            "PageDown" => Step::On(page),
            "Home" => Step::Back(usize::MAX),
            "End" => Step::On(usize::MAX),
            _ => return None,
        })
    }

    /// Says whether the app was told.
    fn activate(&self, index: usize) -> bool {
        let Some(activate) = self.settings.activate else { return false };
        let Some(item) = self.source.get(index) else { return false };
        activate.try_run(item).is_some()
    }

    /// Says whether the list has type-ahead.
    fn type_ahead(&self, letter: &str, from: usize, len: usize) -> bool {
        let Some(text) = &self.settings.text else { return false };
        let Some((prefix, skip)) = self.typed.try_update_value(|typed| typed.press(letter, now())) else {
            return false;
        };
        let matches = |&index: &usize| {
            self.source.get(index).is_some_and(|item| text.of(&item).to_lowercase().starts_with(&prefix))
        };
        let start = from + skip;
        if let Some(index) = (start..len).chain(0..start).take(SEARCHED).find(matches) {
            self.move_to(index, Choice::Only);
        }
        true
    }
}
