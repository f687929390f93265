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
    let on = |name, handle: fn(&Cursor<T>, &Event, Axis) -> Option<()>| {
        let cursor = cursor.clone();
        EventListener::new_with_options(
            element,
            name,
            EventListenerOptions::enable_prevent_default(),
            move |event| _ = untrack(|| handle(&cursor, event, axis)),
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
    fn on_focus(&self, _: &Event, _: Axis) -> Option<()> {
        let visible = self.list.visible();
        (self.index().is_none() && !visible.is_empty()).then(|| self.rest_on(visible.start))
    }

    fn on_click(&self, event: &Event, _: Axis) -> Option<()> {
        let (click, target) = (event.dyn_ref::<MouseEvent>()?, target_of(event)?);
        let index = self.list.ask(|engine| engine.index_at(&target))??;
        match event.type_().as_str() {
            "dblclick" => self.activate(index)?,
            _ if click.shift_key() => self.pick(index, Choice::Range),
            _ if click.ctrl_key() || click.meta_key() => self.pick(index, Choice::Toggle),
            _ => self.pick(index, Choice::Only),
        }
        Some(())
    }

    fn on_key(&self, event: &Event, axis: Axis) -> Option<()> {
        let press = event.dyn_ref::<KeyboardEvent>().filter(|_| event.target() == event.current_target())?;
        let (key, is_command) = (press.key(), press.ctrl_key() || press.meta_key());
        let len = self.list.ask(|engine| engine.len()).filter(|&len| len > 0)?;
        let index = self.index().unwrap_or(0);
        match (self.step_for(&key, axis), key.as_str()) {
            _ if press.alt_key() && !press.get_modifier_state("AltGraph") => return None,
            (Some(step), _) if press.shift_key() => self.move_to(step.from(index, len), Choice::Range),
            (Some(step), _) => {
                self.move_to(step.from(index, len), if is_command { Choice::Keep } else { Choice::Only })
            }
            (None, "Enter") => self.activate(index)?,
            (None, "a" | "A") if is_command && self.settings.is_multiple => self.select_all(),
            (None, " ") if !self.typed.read_value().is_typing(now()) => {
                self.move_to(index, if press.shift_key() { Choice::Range } else { Choice::Toggle })
            }
            (None, letter) if !is_command && letter.chars().count() == 1 => {
                self.type_ahead(letter, index, len)?
            }
            _ => return None,
        }
        event.prevent_default();
        Some(())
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

    fn activate(&self, index: usize) -> Option<()> {
        self.settings.activate?.try_run(self.source.get(index)?)
    }

    fn type_ahead(&self, letter: &str, from: usize, len: usize) -> Option<()> {
        let text = self.settings.text.as_ref()?;
        let (prefix, skip) = self.typed.try_update_value(|typed| typed.press(letter, now()))?;
        let matches = |&index: &usize| {
            self.source.get(index).is_some_and(|item| text.of(&item).to_lowercase().starts_with(&prefix))
        };
        (from + skip..len)
            .chain(0..from + skip)
            .take(SEARCHED)
            .find(matches)
            .inspect(|&index| self.move_to(index, Choice::Only));
        Some(())
    }
}
